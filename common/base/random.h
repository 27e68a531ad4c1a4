/* Seeded random numbers that are the same on every machine (the SplitMix64 generator). */
#ifndef WALRAS_RANDOM_H
#define WALRAS_RANDOM_H

#include <stdint.h>

typedef struct random_stream {
    uint64_t state;
} random_stream;

/* Also a good hash of one integer. */
static inline uint64_t random_scramble(uint64_t x)
{
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9U;
    x = (x ^ x >> 27) * 0x94d049bb133111ebU;
    return x ^ x >> 31;
}

static inline uint64_t random_bits(random_stream *stream)
{
    stream->state += 0x9e3779b97f4a7c15U;
    return random_scramble(stream->state);
}

/* In 0 .. count - 1. */
static inline int random_below(random_stream *stream, int count)
{
    return (int)(random_bits(stream) % (uint64_t)count);
}

static inline double random_between(random_stream *stream, double low, double high)
{
    return low + (high - low) * (double)(random_bits(stream) >> 11) * 0x1p-53;
}

static inline void random_shuffle(random_stream *stream, int *values, int count)
{
    for (int i = count - 1; i > 0; i--) {
        int j = random_below(stream, i + 1), kept = values[i];
        values[i] = values[j];
        values[j] = kept;
    }
}

#endif
