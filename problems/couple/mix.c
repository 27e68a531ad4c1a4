/* The mix, as an LP. Its columns are the totals, the plans' weights and the rows' violations; its
 * rows are the tangents, then one per good that adds up the plans, then one per block. Plans enter
 * as differences from their block's last, since those that matter lie close together. */
#include "common/base/sum.h"
#include "problems/couple/state.h"
#include "workers/solvers/linear/linear.h"

/* The LP's sizes and costs are scaled to this value, which is far above the solver's absolute
 * tolerances. */
static const double SCALE = 1e3;
/* No cost in the LP exceeds SCALE by more than this factor. */
static const double COST_RANGE = 1e5;
/* The least violation and the least entry that count, as shares of a size. */
static const double LEAST_VIOLATION = 1e-10, LEAST_ENTRY = 1e-14;
/* No margin is wider than this share of a row's size, however cheap. */
static const double WIDEST_MARGIN = 1e-6;

typedef struct mixing {
    linear_program lp;
    linear_solver solver;
    double_list centre; /* the totals of the blocks' last plans */
    double base, unit;  /* the cost of those, and money per unit of the LP's cost */
    int first_violation;
} mixing;

static const double *last_plan(const couple_state *t, int block)
{
    size_t size = plan_size(&t->coupling, block);
    const double *plan = t->outer.plans[block].at + t->outer.plans[block].count - size;
    while (plan[PLAN_KIND] == RAY)
        plan -= size;
    return plan;
}

static failure *add_entry(mixing *m, int place, double value)
{
    return fabs(value) > LEAST_ENTRY * SCALE
               ? program_add_entry(&m->lp, place, program_columns(&m->lp) - 1, value)
               : NULL;
}

static failure *add_plans(const couple_state *t, mixing *m, int block)
{
    const coupling *c = &t->coupling;
    const double_list *plans = &t->outer.plans[block];
    const double *last = last_plan(t, block);
    int n = goods_count(c), first_good = (int)t->rows.all.count, own_row = program_rows(&m->lp);
    TRY(program_add_row(&m->lp, SCALE, SCALE));
    for (size_t at = 0; at < plans->count; at += plan_size(c, block)) {
        const double *plan = plans->at + at;
        double is_point = plan[PLAN_KIND] != RAY;
        double cost = (plan[PLAN_COST] - is_point * last[PLAN_COST]) / m->unit;
        TRY(program_add_column(&m->lp, (linear_column){cost, 0, INFINITY, false}));
        TRY(add_entry(m, own_row, SCALE * is_point));
        for (int i = 0, q = plan_quantities(c); i < n; i++, q++)
            TRY(add_entry(m, first_good + i,
                          SCALE * (plan[q] - is_point * last[q]) / t->outer.sizes.at[i]));
    }
    return NULL;
}

static failure *measure(const couple_state *t, mixing *m)
{
    const coupling *c = &t->coupling;
    RESIZE(m->centre, goods_count(c));
    ZERO(m->centre.at, m->centre.count);
    for (int k = 0; k < (int)c->blocks.count; k++) {
        m->base += last_plan(t, k)[PLAN_COST];
        for (int i = 0; i < goods_count(c); i++)
            m->centre.at[i] += last_plan(t, k)[plan_quantities(c) + i];
    }
    m->unit = fmax(fmax(1, fabs(m->base)), t->outer.now.price_limit / COST_RANGE) / SCALE;
    return NULL;
}

static failure *build_lp(const couple_state *t, mixing *m)
{
    int n = goods_count(&t->coupling), count = (int)t->rows.all.count;
    const double *slopes = t->rows.slopes.at;
    TRY(measure(t, m));
    for (int r = 0; r < count; r++) {
        const row *each = &t->rows.all.at[r];
        double side =
            SCALE * (each->side - sum_of_products(slopes + (size_t)(r * n), m->centre.at, n));
        TRY(program_add_row(&m->lp, each->equality ? side : -INFINITY, side));
    }
    for (int i = 0; i < n; i++) {
        TRY(program_add_row(&m->lp, 0, 0));
        TRY(program_add_column(&m->lp, (linear_column){0, -INFINITY, INFINITY, false}));
        TRY(add_entry(m, count + i, -SCALE));
        for (int r = 0; r < count; r++)
            TRY(add_entry(m, r, SCALE * slopes[r * n + i] * t->outer.sizes.at[i]));
    }
    for (int k = 0; k < (int)t->coupling.blocks.count; k++)
        TRY(add_plans(t, m, k));
    m->first_violation = program_columns(&m->lp);
    linear_column violation = {t->outer.now.price_limit / m->unit / SCALE, 0, INFINITY, false};
    for (int r = 0; r < count; r++)
        for (int way = -1; way <= t->rows.all.at[r].equality; way += 2) {
            TRY(program_add_column(&m->lp, violation));
            TRY(add_entry(m, r, way));
        }
    /* Each mix is checked against the limits at its simulation, so it needs no proof here. */
    m->solver.bound_suffices = true;
    linear_inherit(&m->solver, 1, SCALE, NULL);
    m->solver.certificate.inherited_cost = SCALE;
    return linear_load(&m->solver, &m->lp);
}

/* `share` has a weight for each of the block's plans. */
static failure *blend(couple_state *t, int block, const double *share, size_t count)
{
    const coupling *c = &t->coupling;
    mix *m = &t->mix;
    size_t size = plan_size(c, block), first = m->plans.count;
    const double *plans = t->outer.plans[block].at;
    double sum = 0;
    RESIZE(m->plans, first + size);
    double *mixed = m->plans.at + first;
    ZERO(mixed, size);
    for (size_t p = 0; p < count; p++)
        sum += plans[p * size + PLAN_KIND] == RAY ? 0 : fmax(share[p], 0);
    APPEND(m->weights, (double)count);
    for (size_t p = 0; p < count; p++) {
        double weight = fmax(share[p], 0) / sum;
        APPEND(m->weights, weight);
        mixed[PLAN_COST] += weight * plans[p * size + PLAN_COST];
        for (size_t e = (size_t)plan_quantities(c); e < size; e++)
            mixed[e] += weight * plans[p * size + e];
        for (int i = 0; i < goods_count(c); i++)
            m->gross.at[i] += weight * fabs(plans[p * size + (size_t)(plan_quantities(c) + i)]);
    }
    if (c->blocks.at[block].model.path)
        TRY(model_evaluate_plan(c, block, mixed));
    m->cost += mixed[PLAN_COST];
    for (int i = 0; i < goods_count(c); i++)
        m->total.at[i] += mixed[plan_quantities(c) + i];
    return NULL;
}

static failure *clear(couple_state *t)
{
    mix *m = &t->mix;
    m->weights.count = m->plans.count = 0;
    m->cost = 0;
    RESIZE(m->total, goods_count(&t->coupling));
    ZERO(m->total.at, m->total.count);
    RESIZE(m->gross, m->total.count);
    ZERO(m->gross.at, m->gross.count);
    return NULL;
}

static failure *blend_all(couple_state *t, const double *share)
{
    TRY(clear(t));
    for (int k = 0; k < (int)t->coupling.blocks.count; k++) {
        size_t count = t->outer.plans[k].count / plan_size(&t->coupling, k);
        TRY(blend(t, k, share, count));
        share += count;
    }
    return NULL;
}

/* Kelley's points approach a convex limit from outside, and reach its inside only with a margin. */
static failure *solve_with_margin(const couple_state *t, mixing *m, double margin,
                                  linear_answer *found)
{
    double prices = 0;
    for (size_t r = 0; r < t->rows.all.count; r++)
        prices += t->rows.all.at[r].of_goods ? 0 : t->rows.all.at[r].price;
    double width = margin < WIDEST_MARGIN * prices ? margin / prices : WIDEST_MARGIN;
    for (size_t r = 0; r < t->rows.all.count; r++)
        m->lp.rows.at[r].upper -= t->rows.all.at[r].of_goods ? 0 : SCALE * width;
    return linear_solve(&m->solver, &m->lp, NULL, found);
}

static failure *solve(couple_state *t, mixing *m, double margin)
{
    linear_answer found;
    TRY(build_lp(t, m));
    TRY(linear_solve(&m->solver, &m->lp, NULL, &found));
    t->mix.value = -INFINITY;
    t->mix.violation = 0;
    t->mix.broken = found.status == LINEAR_UNBOUNDED;
    if (t->mix.broken)
        return NULL;
    if (found.x) {
        t->mix.value = m->base + m->unit * found.value;
        for (int j = m->first_violation; j < program_columns(&m->lp); j++) {
            t->mix.broken |= found.x[j] > SCALE * LEAST_VIOLATION;
            t->mix.violation += found.x[j] / SCALE;
        }
        for (size_t r = 0; r < t->rows.all.count; r++) {
            double price = -found.price[r] * SCALE * m->unit;
            t->rows.all.at[r].price = t->rows.all.at[r].equality ? price : fmax(price, 0);
        }
        if (margin > 0)
            TRY(solve_with_margin(t, m, margin * fmax(1, fabs(t->mix.value)), &found));
    }
    return found.x ? blend_all(t, found.x + goods_count(&t->coupling))
                   : failure_new(WALRAS_STALLED, "the plans could not be mixed");
}

static void mixing_free(mixing *m)
{
    linear_close(&m->solver);
    program_free(&m->lp);
    free(m->centre.at);
}

failure *mix_find(couple_state *t, double margin)
{
    mixing m = {0};
    failure *failed = solve(t, &m, margin);
    mixing_free(&m);
    return failed;
}

static failure *seek_fall(const couple_state *t, mixing *m, bool *falls)
{
    int n = goods_count(&t->coupling);
    const double *best = t->outer.points.at + (size_t)t->outer.now.best_simulation * (size_t)n;
    linear_answer found;
    TRY(build_lp(t, m));
    m->solver.bound_suffices = false;
    for (int j = m->first_violation; j < program_columns(&m->lp); j++)
        m->lp.columns.at[j] = (linear_column){0};
    for (int i = 0; i < n && t->coupling.simulators.count; i++)
        m->lp.columns.at[i].lower = m->lp.columns.at[i].upper =
            (best[i] - m->centre.at[i]) / t->outer.sizes.at[i];
    for (size_t r = 0; r < t->rows.all.count && t->coupling.simulators.count; r++)
        m->lp.rows.at[r] = (linear_row){-INFINITY, INFINITY};
    TRY(linear_solve(&m->solver, &m->lp, NULL, &found));
    *falls = found.status == LINEAR_UNBOUNDED;
    return NULL;
}

failure *mix_falls_for_ever(couple_state *t, bool *falls)
{
    mixing m = {0};
    failure *failed = seek_fall(t, &m, falls);
    mixing_free(&m);
    return failed;
}

failure *mix_take_columns(couple_state *t, const double *x)
{
    const coupling *c = &t->coupling;
    mix *m = &t->mix;
    TRY(clear(t));
    for (int k = 0; k < (int)c->blocks.count; k++) {
        size_t first = m->plans.count;
        TRY(plan_append(c, k, t->outer.prices.at, x, SOME_PLAN, &m->plans));
        APPEND(m->weights, 0);
        x += plan_size(c, k) - (size_t)plan_columns(c);
        m->cost += m->plans.at[first + PLAN_COST];
        for (int i = 0; i < goods_count(c); i++)
            m->total.at[i] += m->plans.at[first + (size_t)(plan_quantities(c) + i)];
    }
    return NULL;
}

static failure *list_points(const couple_state *t, double_list *share)
{
    for (int k = 0; k < (int)t->coupling.blocks.count; k++)
        for (size_t at = 0; at < t->outer.plans[k].count; at += plan_size(&t->coupling, k))
            APPEND(*share, t->outer.plans[k].at[at + PLAN_KIND] != RAY);
    return NULL;
}

failure *mix_first_plans(couple_state *t)
{
    double_list share = {0};
    failure *failed = list_points(t, &share);
    failed = failed || !share.at ? failed : blend_all(t, share.at);
    free(share.at);
    return failed;
}
