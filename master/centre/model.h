/* The cutting-plane model in the form that centring works on.
 *
 * Each group's heaviest cut is its reference. The references add up to one linear function,
 * offset + base . u, and the other cuts are kept as differences from them: dense, but only on the
 * prices where they differ. A group with one cut leaves nothing, and nor does a price held fixed.
 *
 * The groups may be spread over a communicator. What is by price is then the same on every rank. */
#ifndef WALRAS_MODEL_H
#define WALRAS_MODEL_H

#include "common/base/marks.h"
#include "common/comm/reproducible_sum.h"
#include "common/data/cuts.h"

/* The cuts of one group, or one feasibility cut. */
typedef struct bundle {
    bool feasibility;
    int first_cut, cut_count;       /* a group's first is its reference, whose difference is zero */
    int first_column, column_count; /* the cuts that have a difference */
    int row_count;
    size_t first_row, first_entry; /* in the model's `rows` and `entries` */
    double largest;                /* of its entries' sizes */
} bundle;

#define FOR_BUNDLES(b, m)                                                                       \
    for (const bundle *b = (m)->bundles.at, *end_ = b ? b + (m)->bundles.count : b; (b) < end_; \
         (b)++)

typedef struct model {
    const comm *comm;
    int price_count; /* of those that may move */
    int *price_id;   /* their numbers in the problem */
    double *base;
    double offset;

    LIST(bundle) bundles;
    int_list rows;       /* model prices, rising within a bundle */
    double_list entries; /* column after column */
    int column_count;

    double_list constant; /* by model cut */
    double_list weight;
    int_list source; /* its number in the list that the model was built from */

    reproducible_sum reproducible_sum; /* for a sum per problem price, and one more */
    double *dense_rows;
    double_list by_group;
    int *position;             /* problem price -> model price, or -1 */
    double *dense, *reference; /* the first is zero between uses */
    int *support;
    marks touched;
    arena memory;
} model;

failure *model_create(model *m, const comm *t, int price_count);
void model_free(model *m);

/* Empties the model. Only the prices in `moving`, a rising list, will move. */
void model_reset(model *m, const int *moving, int count);

/* Collective. Takes in cuts that are sorted by group. Other prices stay at their value in `price`.
 */
failure *model_add(model *m, const cut_list *cuts, const double *price, bool feasibility_only);

/* Adds `sign` times the moving part of cut j to `y`, and returns its constant with the rest. */
double model_restrict(const model *m, const cut_list *cuts, int j, const double *price, double sign,
                      double *y);

/* Adds a feasibility cut on all prices, for the caller to fill in. Its source is -1. */
failure *model_add_blank(model *m);

static inline int model_cut_count(const model *m)
{
    return (int)m->constant.count;
}

/* The cut that column 0 of the bundle belongs to. */
static inline int bundle_first_differing(const bundle *b)
{
    return b->first_cut + !b->feasibility;
}

/* by_cut = A^T u, for the differences A. */
void model_price_cuts(const model *m, const double *u, double *by_cut);
/* Collective: y += A by_cut. */
void model_add_quantities(model *m, const double *by_cut, double *y);

#endif
