/* Sixteen origins are handled at once, each in one lane of a vector. The kernels here are compiled
 * for several instruction sets from one source. They do the same operations in the same order in
 * each, so the choice among them never changes a bit of the result. */
#ifndef WALRAS_LANES_H
#define WALRAS_LANES_H

#include "workers/solvers/paths/graph.h"

enum { LANES = 16 };

typedef struct lanes {
    _Alignas(64) double at[LANES];
} lanes;

/* Bit l stands for lane l. */
typedef unsigned lane_set;

enum { ALL_LANES = (1 << LANES) - 1 };
/* With a table in place of a shift, the compiler can test all lanes at once. */
static const lane_set LANE_BIT[LANES] = {1,   2,   4,    8,    16,   32,   64,    128,
                                         256, 512, 1024, 2048, 4096, 8192, 16384, 32768};

/* Weighted arcs grouped by node: those of v are first[v] .. first[v + 1] - 1. */
typedef struct arc_list {
    int *first, *other;
    double *weight;
} arc_list;

/* A link that carries flow off the shortest paths. */
typedef struct costly_link {
    int link;
    lane_set lanes;
} costly_link;

/* A link is costly if going over it makes the way to its head longer by more than this share. */
#define LANES_TIE 1e-14

/* `flow` below points, for each link, at its flows by origin, or at `empty`, which stays zero. */
typedef struct lane_kernels {
    const char *name;

    /* For each of `nodes` in turn, shortens the distances at the far ends of its arcs. */
    void (*push)(lanes *distance, const arc_list *arcs, const int *nodes, int count);

    /* For v = count - 1 .. 0, takes the distance from the far ends of v's arcs. What v had before
     * counts only if it is `seeded`; those flags are cleared. */
    void (*pull)(lanes *distance, const arc_list *arcs, bool *seeded, int count);

    /* For the nodes from `first` on that have links into them, takes the distance over those. */
    void (*arrive)(const graph *g, const double *price, lanes *distance, int first);

    /* For each node and lane, the first link into it that gives the least distance, or -1. */
    void (*choose_links)(const graph *g, const double *price, const lanes *distance,
                         int (*link)[LANES]);

    /* Adds each link's flows to `total`, and lists the costly links. Returns their number, and sets
     * `excess` to the sum of flow times extra length. */
    int (*measure_excess)(const graph *g, const double *price, const lanes *distance,
                          lanes *const *flow, const lanes *empty, double *total,
                          costly_link *costly, double *excess);

    /* Only adds each link's flows to `total`. */
    void (*add_up)(lanes *const *flow, const lanes *empty, int link_count, double *total);

    /* Sets `least` to each lane's least flow over one or more links, and returns its sum over the
     * lanes. */
    double (*least)(lanes *const *flow, const int *links, int count, lanes *least);

    void (*add)(lanes *const *flow, const int *links, int count, const lanes *amount);

    /* A remainder that is only rounding is set to zero. */
    void (*subtract)(lanes *const *flow, const int *links, int count, const lanes *amount);
} lane_kernels;

/* Returns the kernels of this name: avx512, avx2, portable, or auto for the best. It returns NULL
 * if this processor cannot run them. */
const lane_kernels *lanes_kernels(const char *name);

#endif
