/* The state of the saddle-point method. It seeks a saddle point w = (x, y) of
 *
 *     L(x, y) = f(x) + y . g(x) - sum_i y_i side_i,     x within its bounds,
 *
 * where side_i is the bound that y_i presses on. Each entry of w has a step size of its own, and
 * lengths are measured in the norm  |w|^2 = sum w^2 / step_size. */
#ifndef WALRAS_SADDLE_STATE_H
#define WALRAS_SADDLE_STATE_H

#include "common/base/processor.h"
#include "workers/saddle/goal.h"

enum { MOST_SUMS = 8 };

/* The vectors before KEPT_VECTORS go into checkpoints. */
typedef enum vector_name {
    POINT,
    MEAN,          /* of the perturbed points since the last restart */
    MEAN_ROWS,     /* g there */
    RESTART_POINT, /* the point at that restart */
    BEST,
    UNIT,      /* sizes that equilibrate the Jacobian */
    REFERENCE, /* sizes that suit the iterates */
    STEP_SIZE,
    FIRST_STEP_SIZE, /* since the restart */
    MOST_STEP_SIZE,  /* of the variables: what curvature allows without inertia */
    KEPT_VECTORS,
    WEIGHT = KEPT_VECTORS, /* 1 / step size, or 0 for a borrowed variable */
    LOWER,
    UPPER, /* a curved row has only the bound that its multiplier may press on */
    SLOPE, /* (gradient of f + y . g, g) at the point last evaluated */
    PERTURBED,
    CHANGE, /* of that slope, on the way to the perturbed point */
    MIXED,
    SPARE,
    OTHER_SPARE,
    VECTORS
} vector_name;

/* A member is a part with its vectors. Each vector has the variables and then the rows, both padded
 * to a multiple of four. */
typedef struct member {
    const saddle_part *part;
    int n, length;
    double *vector[VECTORS];
    double objective;
    double sums[MOST_SUMS];
    size_t first_slot; /* of its shared variables, in the exchange */
} member;

/* The numbers that a checkpoint keeps. */
typedef struct saddle_progress {
    double iterations, restarted_at;
    double balance; /* multiplies the variables' step sizes, and divides the rows' */
    double restart_error, last_error, low_error;
    double least_error, least_error_at;
    double first_level[2], level[2]; /* how large x and y are, in their units */
} saddle_progress;

struct saddle {
    saddle_layout layout;
    saddle_goal goal;
    member *members, *end;
    bool curved;
    double all_length;
    double *lengths; /* by part */

    double *exchange, *shared_sum; /* each part's sums and then its slots; by shared number */
    int *slot_number;
    size_t slots;

    saddle_progress progress;
    saddle_answer answer;
    arena memory;
};

/* The next perturbed point enters the mean with a weight of 1 over the inertia. For a linear
 * program the mean is then unweighted. For a curved one, each point is weighted by the cube of its
 * number. */
static inline double saddle_inertia(const saddle *s)
{
    return 1 + (s->progress.iterations - s->progress.restarted_at) / (s->curved ? 4 : 1);
}

#define FOR_MEMBERS(m, s) for (member *m = (s)->members; (m) < (s)->end; (m)++)

#endif
