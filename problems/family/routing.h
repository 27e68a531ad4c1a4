/* Brings a routing problem from rank 0 to all ranks, for the families that have one. The network
 * goes first, so that the last rank can order it while rank 0 reads the demand. */
#ifndef WALRAS_ROUTING_H
#define WALRAS_ROUTING_H

#include "problems/family/job.h"
#include "workers/solvers/paths/demand.h"

/* For a family's own table of options. */
#define ROUTING_OPTIONS                                                                \
    {"paths",        OPTION_CHOICE,                                                    \
     OPTION_DEFINES, "hierarchy|dijkstra",                                             \
     "hierarchy",    "how shortest paths are found; dijkstra is the plain reference"}, \
    {                                                                                  \
        "kernel", OPTION_CHOICE, OPTION_STEERS, "auto|avx512|avx2|portable", "auto",   \
            "instruction set for shortest paths; all give the same bits"               \
    }

/* Links and pairs are in the input's order in the records, and sorted in `graph` and `demand`. */
typedef struct routing {
    record network; /* node_count, tail and head, and whatever the family adds */
    record pairs;   /* from, to and volume; emptied once `demand` is made */
    graph graph;
    demand demand;
    path_method method;
    arena memory;
} routing;

failure *routing_put_network(routing *r, int node_count, int link_count, const int *tail,
                             const int *head);
failure *routing_put_pairs(routing *r, int count, const int *from, const int *to,
                           const double *volume);

typedef struct routing_options {
    const char *kernel; /* as for lanes_kernels */
    bool dijkstra;
    record *saved; /* holds the node order of a resumed run; if it is empty, it gets a new one */
} routing_options;

routing_options routing_options_of(job *j);

/* Collective. Rank 0 calls the two readers, which call the functions above. */
typedef failure *routing_reader(void *state);
failure *routing_share(routing *r, const comm *t, routing_options asked,
                       routing_reader *read_network, routing_reader *read_pairs, void *state);
void routing_free(routing *r);

#endif
