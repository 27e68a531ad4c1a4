/* A set of small integers that is cheap to fill, and to empty in rising order. */
#ifndef WALRAS_MARKS_H
#define WALRAS_MARKS_H

#include "common/base/memory.h"

#include <stdint.h>

typedef struct marks {
    uint64_t *words;
    int word_count;
} marks;

static inline int marks_words_for(int limit)
{
    return limit / 64 + 1;
}

static inline failure *marks_create(marks *set, arena *owner, int limit)
{
    set->word_count = marks_words_for(limit);
    NEW(owner, set->words, set->word_count);
    return NULL;
}

static inline void marks_add(marks *set, int member)
{
    set->words[member >> 6] |= (uint64_t)1 << (member & 63);
}

/* Both sets have one limit. */
static inline void marks_join(marks to, marks from)
{
    for (int w = 0; w < to.word_count; w++)
        to.words[w] |= from.words[w];
}

/* Moves the members to `list`, and returns how many there were. */
static inline int marks_drain(marks *set, int *list)
{
    int count = 0;
    for (int w = 0; w < set->word_count; w++) {
        for (uint64_t word = set->words[w]; word; word &= word - 1)
            list[count++] = 64 * w + __builtin_ctzll(word);
        set->words[w] = 0;
    }
    return count;
}

#endif
