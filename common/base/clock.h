#ifndef WALRAS_CLOCK_H
#define WALRAS_CLOCK_H

#include <time.h>

/* Seconds from an arbitrary start. It times runs and checkpoints; no iterate depends on it. */
static inline double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif
