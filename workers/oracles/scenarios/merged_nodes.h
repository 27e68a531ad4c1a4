/* The nodes of one stage that a sweep of nested Benders reaches. Nodes with the same branching and
 * the same state have the same future, and are merged. Often only a few are left of thousands. */
#ifndef WALRAS_MERGED_NODES_H
#define WALRAS_MERGED_NODES_H

#include "common/data/event_tree.h"

typedef struct merged_node {
    int branching;
    int first_event;    /* of one path that leads here */
    double probability; /* of all that do */
    /* The LPs of the node's events give this cut. Its slope is stored beside the state. */
    enum { NODE_NO_CUT, NODE_OPTIMALITY_CUT, NODE_FEASIBILITY_CUT } cut_kind;
    double value;
} merged_node;

typedef struct node_set {
    int state_size;
    LIST(merged_node) all;
    double_list numbers; /* by node: its state, then its slope */
    int_list slots;      /* a hash table of nodes, with -1 for none */
} node_set;

static inline double *node_state(const node_set *v, int k)
{
    return v->numbers.at + 2 * (size_t)k * (size_t)v->state_size;
}

static inline double *node_slope(const node_set *v, int k)
{
    return node_state(v, k) + v->state_size;
}

failure *node_set_add(node_set *v, merged_node arriving, const double *state);
void node_set_clear(node_set *v);
void node_set_free(node_set *v);

#endif
