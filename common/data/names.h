/* Names, numbered in the order of their arrival. A zeroed table is empty and ready. */
#ifndef WALRAS_NAMES_H
#define WALRAS_NAMES_H

#include "common/base/memory.h"

typedef struct names {
    LIST(char) text;
    LIST(size_t) start;
    int_list slots; /* a hash table of numbers, with -1 for none */
} names;

static inline int names_count(const names *n)
{
    return (int)n->start.count;
}

static inline const char *names_at(const names *n, int number)
{
    return n->text.at + n->start.at[number];
}

/* -1 if it is not there. */
int names_find(const names *n, const char *name);
/* Of two equal names, the first is found. */
failure *names_add(names *n, const char *name);
void names_free(names *n);

#endif
