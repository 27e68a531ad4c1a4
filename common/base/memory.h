/* Two kinds of storage: arrays of fixed size, freed together with their arena, and lists that
 * grow. A zeroed arena or list is empty and ready. */
#ifndef WALRAS_MEMORY_H
#define WALRAS_MEMORY_H

#include "common/base/failure.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

typedef struct arena {
    struct arena_piece *pieces;
} arena;

/* Zeroed and aligned to a cache line; NULL when memory is out. */
void *arena_take(arena *owner, size_t count, size_t size);
PRINTF_LIKE(2) char *arena_format(arena *owner, const char *format, ...);
void arena_free(arena *owner);

#define NEED(pointer)                   \
    do {                                \
        if (!(pointer))                 \
            return failure_no_memory(); \
    } while (0)

/* Points `array` at `count` zeroed elements, or returns from the calling function. */
#define NEW(owner, array, count) NEED((array) = arena_take(owner, (size_t)(count), sizeof *(array)))

#define COPY(to, from, count) memcpy(to, from, (size_t)(count) * sizeof *(to))
#define ZERO(array, count) memset(array, 0, (size_t)(count) * sizeof *(array))
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

#define LIST(type)              \
    struct {                    \
        type *at;               \
        size_t count, capacity; \
    }

typedef LIST(int) int_list;
typedef LIST(double) double_list;

/* `items` is the address of a list's `at`. New elements are not zeroed. */
bool list_grow(void *items, size_t *capacity, size_t wanted, size_t size);

/* Makes room for `wanted` elements in all, or returns from the calling function. */
#define RESERVE(list, wanted)                  \
    NEED((size_t)(wanted) < (list).capacity || \
         list_grow(&(list).at, &(list).capacity, (size_t)(wanted), sizeof *(list).at))

#define RESIZE(list, wanted)             \
    do {                                 \
        RESERVE(list, wanted);           \
        (list).count = (size_t)(wanted); \
    } while (0)

#define APPEND(list, ...)                          \
    do {                                           \
        RESERVE(list, (list).count + 1);           \
        (list).at[(list).count++] = (__VA_ARGS__); \
    } while (0)

void sort_ints(int *values, size_t count);
/* Also drops repeats, and returns how many values are left. */
size_t sort_distinct_ints(int *values, size_t count);
/* The value's index, or -1. */
int find_sorted_int(const int *values, size_t count, int value);

#endif
