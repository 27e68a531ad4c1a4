#include "problems/svm/solve.h"

#include "common/base/sum.h"

#include <math.h>

/* More shards take fewer passes over the data, and more work in the master. */
enum { DEFAULT_SHARDS = 32 };

/* Passes grow with the features, unless each sample is a shard: then a dozen do. That pays for
 * wide data with few samples to a feature, while a Newton step takes no more than this work. */
enum { WIDE = 200, FEW_PER_FEATURE = 10 };

static const double MOST_NEWTON_WORK = 1e10;

static double side_of(const svm_solver *t, int i)
{
    return t->model->training.label.at[i] == t->model->classes[0] ? 1 : -1;
}

static double hinge(const svm_solver *t, int i, const double *w)
{
    return 1 - side_of(t, i) * svm_score(t->model, &t->model->training, i, w);
}

static failure *evaluate(void *state, const query *m, answer *out)
{
    const block_run *s = state;
    svm_solver *t = s->problem;
    int count = t->model->training.feature_count + 1;
    precise_sum loss = {0};
    cut shape = {.group = out->group};
    ZERO(t->slope, count);
    for (int i = s->blocks.first; i < s->blocks.first + s->blocks.count; i++) {
        double own = hinge(t, i, m->price);
        if (own <= 0)
            continue;
        sum_add(&loss, own);
        samples_add(&t->model->training, i, t->model->c * side_of(t, i), t->slope, t->model->bias);
        shape.constant--;
    }
    shape.constant *= t->model->c;
    out->value = -t->model->c * sum_value(loss);
    return cuts_add_dense(out->cuts, shape, t->slope, count);
}

static failure *recover(void *state, const query *m, double share)
{
    const block_run *s = state;
    svm_solver *t = s->problem;
    for (int i = s->blocks.first; i < s->blocks.first + s->blocks.count; i++)
        t->multiplier[i] += hinge(t, i, m->price) > 0 ? share * t->model->c : 0;
    return NULL;
}

/* The function w^2 / 2 is its own conjugate. */
static curve_point half_square(const void *context, int index, double w)
{
    (void)context, (void)index;
    return (curve_point){w * w / 2, w, 1};
}

static int default_shards(const samples *s)
{
    double count = samples_count(s), features = s->feature_count;
    bool pays = features >= WIDE && count <= FEW_PER_FEATURE * features &&
                count * features * fmin(count, features) <= MOST_NEWTON_WORK;
    return pays ? samples_count(s) : DEFAULT_SHARDS;
}

failure *svm_solver_create(svm_solver *t, const svm_model *m, decomposition *d)
{
    static const oracle SHARDS = {
        .open = block_run_open, .close = free, .evaluate = evaluate, .recover = recover};
    t->model = m;
    int count = t->model->training.feature_count + 1;
    NEW(&t->memory, t->slope, count);
    NEW(&t->memory, t->multiplier, samples_count(&t->model->training));
    *d = (decomposition){.price_count = count,
                         .block_count = samples_count(&t->model->training),
                         .default_groups = default_shards(&t->model->training),
                         .smooth = {SMOOTH_OF_PRICE, half_square, .least_curvature = 1},
                         .prices_are_solution = true,
                         .oracle = &SHARDS,
                         .problem = t};
    return NULL;
}

void svm_solver_free(svm_solver *t)
{
    arena_free(&t->memory);
}

/* As a function of the prices, the smooth term comes with a proximal term, which saves most of the
 * passes. The masters that have none take it as a cost. */
void svm_prepare(const settings *s, decomposition *d)
{
    if (s->method == &frank_wolfe_method || s->method == &kelley_method)
        d->smooth = (smooth_term){SMOOTH_OF_QUANTITY, .at = half_square};
}

void svm_conclude(svm_solver *t, const comm *all)
{
    comm_sum(all, t->multiplier, (size_t)samples_count(&t->model->training));
}
