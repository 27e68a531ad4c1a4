/* A multifrontal factorisation  M = L S L'  of a quasi-definite matrix, made for many small fronts.
 *
 * Such a matrix needs no pivoting, so the analysis fixes the whole schedule: where each entry goes,
 * and where each update is kept. Only the first `interior` nodes are eliminated. The caller gets
 * the Schur complement on the others, the boundary, and solves for them between the two halves of
 * a solve. */
#ifndef WALRAS_MULTIFRONTAL_H
#define WALRAS_MULTIFRONTAL_H

#include "workers/solvers/multifrontal/elimination.h"

typedef struct multifrontal {
    int nodes, interior;
    assembly_tree tree;
    int *children;     /* by front: how many */
    int *rest;         /* of each front in turn: its rows, as places in the tree's order ... */
    int *place;        /* ... and as rows of its parent */
    int *entries;      /* by front, and then for the boundary: how many of M's entries it has */
    int *source;       /* for each of those in turn: which value it is ... */
    int *target;       /* ... and its place in the panel, or in the Schur complement */
    size_t *update_at; /* by front: the place of its update in the workspace */
    size_t rest_size, factor_size, workspace_size;
    double entry_count, work; /* L's entries, and the multiplications that make them */

    double *factor, *diagonal, *permuted, *vector;
    child_update *waiting;
} multifrontal;

/* `negative` tells by node whether its pivot is. */
failure *multifrontal_analyse(multifrontal *m, arena *owner, edge_list edges, int interior,
                              const char *negative);
/* `factor` has room for `factor_size` numbers, and QUAD more may be read. */
failure *multifrontal_allocate(multifrontal *m, arena *owner, double *factor);

/* Writes the Schur complement as the update of a front. */
void multifrontal_factor(multifrontal *m, const double *values, double *workspace, double *schur);

/* The first half reduces the right-hand side to one on the boundary. The second takes the
 * boundary's solution from the same place, and fills in the interior's. */
void multifrontal_forward(multifrontal *m, double *x);
void multifrontal_backward(multifrontal *m, double *x);

#endif
