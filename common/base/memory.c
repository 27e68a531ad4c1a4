#include "common/base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

struct arena_piece {
    struct arena_piece *next;
};

/* Huge pages spare a large array most of its page faults and TLB misses. The advice covers whole
 * pages on both sides: split in two, a mapping could no longer grow in place. */
static void prefer_huge_pages(void *start, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    if (bytes < HUGE_PAGE)
        return;
    size_t before = (uintptr_t)start % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)start - before, before + bytes, MADV_HUGEPAGE);
#endif
}

void *arena_take(arena *owner, size_t count, size_t size)
{
    if (size && count > SIZE_MAX / 2 / size)
        return NULL;
    size_t bytes = count * size;
    size_t alignment = bytes >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE;
    struct arena_piece *piece = calloc(1, sizeof *piece + alignment + bytes);
    if (!piece)
        return NULL;
    piece->next = owner->pieces;
    owner->pieces = piece;

    char *start = (char *)(piece + 1);
    start += -(uintptr_t)start & (alignment - 1);
    prefer_huge_pages(start, bytes);
    return start;
}

char *arena_format(arena *owner, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = arena_take(owner, size, 1);
    if (!text)
        return NULL;
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void arena_free(arena *owner)
{
    while (owner->pieces) {
        struct arena_piece *piece = owner->pieces;
        owner->pieces = piece->next;
        free(piece);
    }
}

bool list_grow(void *items, size_t *capacity, size_t wanted, size_t size)
{
    if (wanted > SIZE_MAX / 4 / size)
        return false;
    size_t roomy = wanted + wanted / 2 + 8;
    void *old = NULL;
    memcpy(&old, items, sizeof old);
    void *grown = realloc(old, roomy * size);
    if (!grown)
        return false;
    memcpy(items, &grown, sizeof grown);
    prefer_huge_pages(grown, roomy * size);
    *capacity = roomy;
    return true;
}

static int compare_ints(const void *left, const void *right)
{
    int a = *(const int *)left, b = *(const int *)right;
    return (a > b) - (a < b);
}

void sort_ints(int *values, size_t count)
{
    if (count > 1)
        qsort(values, count, sizeof *values, compare_ints);
}

size_t sort_distinct_ints(int *values, size_t count)
{
    size_t distinct = 0;
    sort_ints(values, count);
    for (size_t i = 0; i < count; i++)
        if (!distinct || values[i] != values[distinct - 1])
            values[distinct++] = values[i];
    return distinct;
}

int find_sorted_int(const int *values, size_t count, int value)
{
    const int *found = count ? bsearch(&value, values, count, sizeof value, compare_ints) : NULL;
    return found ? (int)(found - values) : -1;
}
