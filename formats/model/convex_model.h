/* A smooth model as its file states it: a linear model, and the nonlinear terms of its rows and
 * its objective. The terms include those of linear.quadratic. */
#ifndef WALRAS_MODEL_CONVEX_MODEL_H
#define WALRAS_MODEL_CONVEX_MODEL_H

#include "common/data/terms.h"
#include "formats/model/linear_model.h"

typedef struct convex_model {
    linear_model linear;
    term_list terms;          /* the objective's are to be minimised, like its costs */
    double_list start;        /* NaN where there is none; or empty */
    int_list block;           /* each variable's suffix of that name, or 0; or empty */
    double_list row_constant; /* on rank 0: what was moved from each row to its bounds; or empty */
} convex_model;

/* Whether it has no curvature but that of linear.quadratic. A linear model has none at all. */
static inline bool convex_model_is_quadratic(const convex_model *m)
{
    return m->terms.all.count == m->linear.quadratic.count;
}

void convex_model_free(convex_model *m);
/* For messages between ranks. */
failure *convex_model_pack(const convex_model *m, record *to);
failure *convex_model_unpack(convex_model *m, const record *from);
/* `index` counts the variables and then the rows. */
const char *convex_model_name(const void *of, int index);

#endif
