/* A list of sparse cuts. With prices u, cut j of group k says
 *
 *     f_k(u) <= constant_j + a_j . u      (an optimality cut), or
 *          0 <= constant_j + a_j . u      (a feasibility cut).
 *
 * A zeroed list is empty and ready. */
#ifndef WALRAS_CUTS_H
#define WALRAS_CUTS_H

#include "common/data/record.h"

typedef struct cut {
    size_t first; /* its entries in the list's `index` and `value`, by rising index */
    int length;
    /* Further entries follow those: the primal combination, which says what solution the cut stands
     * for. As a rule they are shares of earlier passes. */
    int combination_length;
    int group;
    bool feasibility;
    double constant;
    double weight; /* its multiplier at the last centre; 0 for a new cut */
} cut;

typedef struct cut_list {
    LIST(cut) cuts;
    int_list index;
    double_list value;
} cut_list;

/* A run of blocks, or of groups. */
typedef struct block_range {
    int first, count;
} block_range;

static inline int cuts_count(const cut_list *list)
{
    return (int)list->cuts.count;
}

/* `shape` gives all but the position. */
failure *cuts_add(cut_list *list, cut shape, const int *index, const double *value);
failure *cuts_add_dense(cut_list *list, cut shape, const double *dense, int price_count);
failure *cuts_copy(cut_list *list, const cut_list *from, int j);
failure *cuts_copy_groups(cut_list *list, const cut_list *from, block_range groups);

/* Adds to the last cut's primal combination. */
failure *cuts_extend_combination(cut_list *list, int pass, double share);

/* a_j . u */
static inline double cut_dot(const cut_list *list, int j, const double *u)
{
    const cut *c = &list->cuts.at[j];
    const int *index = list->index.at + c->first;
    const double *value = list->value.at + c->first;
    double sum = 0;
    for (int e = 0; e < c->length; e++)
        sum += value[e] * u[index[e]];
    return sum;
}

/* y += weight a_j */
static inline void cut_add_to(const cut_list *list, int j, double weight, double *y)
{
    const cut *c = &list->cuts.at[j];
    const int *index = list->index.at + c->first;
    const double *value = list->value.at + c->first;
    for (int e = 0; e < c->length; e++)
        y[index[e]] += weight * value[e];
}

/* In size, primal combinations apart. */
double cut_largest_entry(const cut_list *list, int j);

void cuts_clear(cut_list *list);
void cuts_free(cut_list *list);

failure *cuts_save(const cut_list *list, record *to);
/* Appends the saved cuts, after checking that they fit a problem of this size. */
failure *cuts_load(cut_list *list, const record *from, int price_count, int group_count);

#endif
