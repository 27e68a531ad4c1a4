/* What the parts of the convex family share. Inside, the objective is always minimised. */
#ifndef WALRAS_CONVEX_STUDY_H
#define WALRAS_CONVEX_STUDY_H

#include "problems/convex/model.h"
#include "problems/models/tables.h"
#include "workers/interior/sectors.h"
#include "workers/smooth/curvature.h"

typedef struct convex_study {
    convex_model model;
    formulas whole;
    interior_goal goal;
    curvature curvature; /* once convex_enter has run */
    sectors sectors;
    enum { BY_INTERIOR, BY_SADDLE, BY_SECTORS } method;

    /* The answer, on rank 0. The lower bound comes from the tangents at `touching`. */
    smooth_point solution;
    double *y, *reduced, *touching;
    arena memory;
} convex_study;

/* The feasibility tolerance that the job's options imply. */
double convex_tolerance(const options *o, const convex_model *m);
/* Puts `solution` inside the functions' domains, and checks their curvature there. */
failure *convex_enter(convex_study *t);
failure *convex_find_sectors(convex_study *t);

/* Collective. Each leaves x and y in the study. */
failure *convex_by_interior(const job *j, convex_study *t, const settings *s, outcome *result);
failure *convex_by_saddle(const job *j, convex_study *t, const settings *s, outcome *result);
failure *convex_by_sectors(const job *j, convex_study *t, const decomposition *d,
                           const settings *given, outcome *result);
/* After one of the last two has failed. It names the cause, if there is one. */
failure *convex_by_interior_instead(const job *j, convex_study *t, const settings *given,
                                    outcome *result);

/* tables.c */
typedef enum convex_table {
    TABLE_DECISIONS,
    TABLE_REDUCED_COSTS,
    TABLE_ROWS,
    TABLE_PRICES
} convex_table;
name_table convex_table_of(const convex_model *m, convex_table which);
failure *convex_write(const void *study, const outcome *result, stored_result *to);
failure *convex_write_sol(const job *j, const convex_study *t, const outcome *result);

failure *convex_verify(job *j, const stored_result *result, json_t *findings);

#endif
