/* Names, numbered in the order of their arrival. A zeroed table is empty and ready. */
#ifndef WALRAS_NAMES_H
#define WALRAS_NAMES_H

#include "common/base/memory.h"

#include <stdint.h>

typedef struct names {
    LIST(char) text;
    LIST(size_t) start;
    LIST(uint32_t) slots; /* a hash table */
} names;

static inline int names_count(const names *n)
{
    return (int)n->start.count;
}

static inline const char *names_at(const names *n, int number)
{
    return n->text.at + n->start.at[number];
}

static inline size_t names_length(const names *n, int number)
{
    size_t next = (size_t)number + 1;
    return (next < n->start.count ? n->start.at[next] : n->text.count) - n->start.at[number] - 1;
}

/* A name that is given with its length need not end with a zero, and holds none. */
static inline bool names_is(const names *n, int number, const char *name, size_t length)
{
    const char *known = names_at(n, number);
    size_t same = 0;
    while (same < length && known[same] == name[same])
        same++;
    return same == length && !known[length];
}

/* -1 if it is not there. */
int names_find(const names *n, const char *name);
int names_find_span(const names *n, const char *name, size_t length);
failure *names_find_or_add(names *n, const char *name, size_t length, int *number);
/* Of two equal names, the first is found. */
failure *names_add(names *n, const char *name);
/* Quicker for many: append them all, and then index them, before any other call. */
failure *names_append(names *n, const char *name, size_t length);
failure *names_index(names *n);
void names_free(names *n);

#endif
