/* Checks the tables against the models, and asks the programs again: the blocks about the answers
 * that are mixed, and the simulators about the totals. A lower bound is found again from the
 * stored multipliers. */
#include "problems/couple/verify.h"

#include "common/base/sum.h"
#include "problems/couple/tables.h"
#include "problems/family/claims.h"
#include "problems/family/result.h"
#include "problems/family/written_table.h"

#include <float.h>

/* The error that is allowed, as a share of the terms. It includes the solvers' own tolerances. */
static const double TOLERANCE = 1e-7;

/* The rounding error of a sum, as a share of the sizes of its terms. */
static const double ROUNDING = 1e-12;

typedef struct verifier {
    coupling coupling;
    const stored_result *result;
    double **plans;               /* by block: the solution */
    double *total, *size, *price; /* by good; the size adds up the blocks' absolute quantities */
    double bound_size;            /* of the terms in the bound */
    const double *prices, *multipliers, *points, *mixture; /* as stored */
    size_t multiplier_count, point_count, mixture_count;
    double_list answer, hint;
} verifier;

static expected_cell near(double value, double size)
{
    return CELL_NEAR(value, TOLERANCE * fmax(size, fabs(value)));
}

static failure *read_decisions(written_table *w, void *context)
{
    verifier *v = context;
    for (size_t k = 0; k < v->coupling.blocks.count; k++) {
        const part *p = &v->coupling.blocks.at[k];
        const names *columns = &p->model.written.linear.columns;
        for (int j = 0; j < names_count(columns); j++) {
            TRY(written_row(w));
            EXPECT_CELLS(w, CELL_TEXT(p->name), CELL_TEXT(names_at(columns, j)));
            TRY(written_within(w, -DBL_MAX, DBL_MAX, v->plans[k] + plan_columns(&v->coupling) + j));
        }
    }
    return NULL;
}

static failure *check_model(verifier *v, int block, double *plan)
{
    const part *p = &v->coupling.blocks.at[block];
    TRY(failure_prefix(model_check(&p->model, plan + plan_columns(&v->coupling)),
                       "block %s: ", p->name));
    return model_evaluate_plan(&v->coupling, block, plan);
}

/* Finds the value of the block's best plan at these prices, or -INFINITY if the block is
 * unbounded there. */
static failure *least_value(verifier *v, int block, const double *price, double *value)
{
    coupling *c = &v->coupling;
    v->hint.count = 0;
    TRY(ask_block(c, block, price, &v->hint, &v->answer));
    const double *plan = v->answer.at;
    *value =
        plan[PLAN_KIND] != BEST_PLAN
            ? -INFINITY
            : plan[PLAN_COST] + sum_of_products(price, plan + plan_quantities(c), goods_count(c));
    v->bound_size += fabs(plan[PLAN_COST]);
    for (int i = 0; i < goods_count(c); i++)
        v->bound_size += fabs(price[i] * plan[plan_quantities(c) + i]);
    return NULL;
}

/* Where plans tie, a program need not give the same one again, only the same value. */
static failure *check_program(verifier *v, int block, double *mixed)
{
    const coupling *c = &v->coupling;
    const char *name = c->blocks.at[block].name;
    size_t size = MIXTURE_PLAN + plan_size(c, block);
    const double *mixture = v->mixture;
    double weights = 0;
    for (size_t at = 0; at + size <= v->mixture_count; at += size) {
        const double *plan = mixture + at + MIXTURE_PLAN;
        double weight = mixture[at + MIXTURE_WEIGHT], value = 0;
        if (mixture[at + MIXTURE_BLOCK] != block || !(weight > 0))
            continue;
        TRY(least_value(v, block, plan + PLAN_PRICES, &value));
        double paid =
            sum_of_products(plan + PLAN_PRICES, plan + plan_quantities(c), goods_count(c));
        if (!(fabs(plan[PLAN_COST] + paid - value) <=
              TOLERANCE * fmax(1, fabs(plan[PLAN_COST]) + fabs(paid))))
            return failure_new(WALRAS_BAD_INPUT,
                               "block %s now answers with the value %.12g, not %.12g", name, value,
                               plan[PLAN_COST] + paid);
        weights += weight;
        for (int e = PLAN_COST; e < plan_columns(c); e++)
            mixed[e] += weight * plan[e];
    }
    return fabs(weights - 1) <= TOLERANCE
               ? NULL
               : failure_new(WALRAS_BAD_INPUT, "the weights of block %s add up to %g", name,
                             weights);
}

static failure *check_costs(written_table *w, void *context)
{
    const verifier *v = context;
    for (size_t k = 0; k < v->coupling.blocks.count; k++) {
        TRY(written_row(w));
        EXPECT_CELLS(w, CELL_TEXT(v->coupling.blocks.at[k].name), near(v->plans[k][PLAN_COST], 0));
    }
    return NULL;
}

static failure *check_quantities(written_table *w, void *context)
{
    verifier *v = context;
    const coupling *c = &v->coupling;
    for (size_t k = 0; k < c->blocks.count; k++)
        for (int i = 0; i < goods_count(c); i++) {
            double quantity = v->plans[k][plan_quantities(c) + i];
            TRY(written_row(w));
            EXPECT_CELLS(w, CELL_TEXT(c->blocks.at[k].name), CELL_TEXT(names_at(&c->goods, i)),
                         near(quantity, 0));
            v->total[i] += quantity;
            v->size[i] += fabs(quantity);
        }
    return NULL;
}

static failure *check_goods(written_table *w, void *context)
{
    const verifier *v = context;
    for (int i = 0; i < goods_count(&v->coupling); i++) {
        TRY(written_row(w));
        EXPECT_CELLS(w, CELL_TEXT(names_at(&v->coupling.goods, i)), near(v->total[i], v->size[i]),
                     near(v->prices[i], 0));
    }
    return NULL;
}

static failure *check_limits(written_table *w, void *context)
{
    verifier *v = context;
    coupling *c = &v->coupling;
    int asked = -1;
    for (size_t k = 0; k < c->limits.count; k++) {
        const limit *l = &c->limits.at[k];
        if (l->good < 0 && l->simulator != asked)
            TRY(ask_simulator(c, asked = l->simulator, v->total, &v->answer));
        double value = l->good < 0 ? v->answer.at[k] : v->total[l->good], price = 0;
        double size = fmax(l->bound != 0 ? fabs(l->bound) : 1, l->good < 0 ? 0 : v->size[l->good]);
        double excess = l->equality ? fabs(value - l->bound) : l->sign * (value - l->bound);
        if (excess > TOLERANCE * size)
            return failure_new(WALRAS_BAD_INPUT, "%s is %.12g, against a limit of %.12g", l->name,
                               value, l->bound);
        for (size_t tangent = k; tangent < v->multiplier_count; tangent += c->limits.count)
            price += v->multipliers[tangent];
        TRY(written_row(w));
        EXPECT_CELLS(w, CELL_TEXT(l->name), CELL_TEXT(limit_relation(l)), near(l->bound, 0),
                     near(value, size), near(price, 0));
    }
    return NULL;
}

static failure *check_mixture(written_table *w, void *context)
{
    const verifier *v = context;
    const coupling *c = &v->coupling;
    size_t size = MIXTURE_PLAN + (size_t)plan_columns(c);
    for (size_t k = 0; k < v->mixture_count / size; k++) {
        const double *entry = v->mixture + k * size, *plan = entry + MIXTURE_PLAN;
        if (!(entry[MIXTURE_BLOCK] >= 0 && entry[MIXTURE_BLOCK] < (double)c->blocks.count))
            return record_lacks("mixture");
        for (int i = 0; i < goods_count(c); i++) {
            TRY(written_row(w));
            EXPECT_CELLS(w, CELL_TEXT(c->blocks.at[(int)entry[MIXTURE_BLOCK]].name),
                         CELL_TEXT(names_at(&c->goods, i)), CELL_EXACT(k + 1),
                         CELL_EXACT(entry[MIXTURE_WEIGHT]), CELL_EXACT(plan[PLAN_PRICES + i]),
                         CELL_EXACT(plan[plan_quantities(c) + i]));
        }
    }
    return NULL;
}

/* Adds a limit's tangent at `point`, times its multiplier, to the prices and the bound. */
static failure *add_tangent(verifier *v, size_t which, const double *point, double multiplier,
                            precise_sum *bound)
{
    coupling *c = &v->coupling;
    const limit *l = &c->limits.at[which];
    size_t n = (size_t)goods_count(c), limits = c->limits.count;
    double worth = l->sign * multiplier;
    if (multiplier < 0 && !l->equality)
        return failure_new(WALRAS_BAD_INPUT, "the limit on %s has a negative price", l->name);
    sum_add(bound, -worth * l->bound);
    if (l->good >= 0) {
        v->price[l->good] += worth;
        return NULL;
    }
    TRY(ask_simulator(c, l->simulator, point, &v->answer));
    if (!c->simulators.at[l->simulator].convex || v->answer.count == limits)
        return failure_new(WALRAS_BAD_INPUT,
                           "found a lower_bound, but simulator %s is not convex with gradients",
                           c->simulators.at[l->simulator].name);
    const double *slope = v->answer.at + limits + which * n;
    sum_add(bound, worth * (v->answer.at[which] - sum_of_products(slope, point, (int)n)));
    for (size_t i = 0; i < n; i++)
        v->price[i] += worth * slope[i];
    return NULL;
}

static failure *bound_by_prices(verifier *v, double *found)
{
    const coupling *c = &v->coupling;
    size_t n = (size_t)goods_count(c), limits = c->limits.count;
    precise_sum bound = {0};
    for (size_t k = 0; k < v->multiplier_count && (k / limits + 1) * n <= v->point_count; k++)
        if (v->multipliers[k] != 0)
            TRY(add_tangent(v, k % limits, v->points + k / limits * n, v->multipliers[k], &bound));
    v->bound_size = 0;
    for (int k = 0; k < (int)c->blocks.count; k++) {
        double value = 0;
        TRY(least_value(v, k, v->price, &value));
        if (isinf(value))
            return NULL;
        sum_add(&bound, value);
    }
    *found = sum_value(bound);
    return NULL;
}

/* At exactly the prices at which a ray gains nothing, rounding may leave a block unbounded. */
static failure *check_bound(verifier *v, double stated, json_t *findings)
{
    const coupling *c = &v->coupling;
    double bound = -INFINITY;
    failure *failed = bound_by_prices(v, &bound);
    if (isinf(bound) && (!failed || failed->status == WALRAS_STALLED) && !c->simulators.count &&
        joint_lp_is_possible(c)) {
        failure_free(failed);
        failed = joint_lp_optimum(c, &bound);
    }
    TRY(failed);
    summary_set(findings, "bound", bound);
    if (stated <= bound + TOLERANCE * fmax(1, fabs(stated)) + ROUNDING * v->bound_size)
        return NULL;
    return failure_new(WALRAS_BAD_INPUT, "found lower_bound %.17g, but the prices prove only %.17g",
                       stated, bound);
}

/* Older results do not store their doubts. */
static failure *check_figures(const verifier *v)
{
    const stored_result *r = v->result;
    double doubts = 0, shifts = 0, estimated_gap = 0;
    bool simulated = v->coupling.simulators.count;
    TRY(result_confirm_or_null(r, "relaxation", NAN, 0));
    if (simulated)
        TRY(result_confirm(r, "simulations", (double)v->point_count / goods_count(&v->coupling),
                           0));
    if (!record_count(&r->solution, "doubts"))
        return NULL;
    RECORD_GET(&r->solution, "doubts", &doubts, 1);
    RECORD_GET(&r->solution, "shifted_cuts", &shifts, 1);
    RECORD_GET(&r->solution, "estimated_gap", &estimated_gap, 1);
    TRY(simulated ? result_confirm(r, "shifted_cuts", shifts, 0) : NULL);
    TRY(claims_confirm_text(r, "optimum", doubts > 0 ? "local" : NULL));
    TRY(claims_confirm_text(r, "unproven", doubts > 0 ? doubt_in_words((int)doubts) : NULL));
    if (!(doubts > 0))
        return NULL;
    return result_confirm_or_null(r, "estimated_gap", isinf(estimated_gap) ? NAN : estimated_gap,
                                  0);
}

static failure *open_stored(verifier *v)
{
    coupling *c = &v->coupling;
    const record *stored = &v->result->solution;
    v->multiplier_count = record_count(stored, "multipliers");
    v->point_count = record_count(stored, "points");
    v->mixture_count = record_count(stored, "mixture");
    RECORD_VIEW(stored, "prices", v->prices, goods_count(c));
    RECORD_VIEW(stored, "multipliers", v->multipliers, v->multiplier_count);
    RECORD_VIEW(stored, "points", v->points, v->point_count);
    RECORD_VIEW(stored, "mixture", v->mixture, v->mixture_count);
    NEW(&c->memory, v->total, goods_count(c));
    NEW(&c->memory, v->size, goods_count(c));
    NEW(&c->memory, v->price, goods_count(c));
    NEW(&c->memory, v->plans, c->blocks.count);
    for (int k = 0; k < (int)c->blocks.count; k++)
        NEW(&c->memory, v->plans[k], plan_size(c, k));
    return NULL;
}

static failure *check(verifier *v, job *j, json_t *findings)
{
    coupling *c = &v->coupling;
    const char *folder = v->result->folder;
    precise_sum cost = {0};
    double size = 0;
    TRY(coupling_read(c, j));
    TRY(open_stored(v));
    TRY(written_check(folder, DECISIONS_FILE, DECISIONS_HEADER, read_decisions, v));
    for (int k = 0; k < (int)c->blocks.count; k++) {
        TRY((c->blocks.at[k].model.path ? check_model : check_program)(v, k, v->plans[k]));
        sum_add(&cost, v->plans[k][PLAN_COST]);
        size += fabs(v->plans[k][PLAN_COST]);
    }
    TRY(written_check(folder, COSTS_FILE, COSTS_HEADER, check_costs, v));
    TRY(written_check(folder, QUANTITIES_FILE, QUANTITIES_HEADER, check_quantities, v));
    TRY(written_check(folder, GOODS_FILE, GOODS_HEADER, check_goods, v));
    TRY(written_check(folder, LIMITS_FILE, LIMITS_HEADER, check_limits, v));
    TRY(written_check(folder, MIXTURE_FILE, MIXTURE_HEADER, check_mixture, v));
    double objective = sum_value(cost), bound = summary_number(v->result->summary, "lower_bound");
    summary_set(findings, "objective", objective);
    TRY(result_confirm(v->result, "objective", objective, 1e3 * ROUNDING * size));
    TRY(result_confirm(v->result, "upper_bound", objective, 1e3 * ROUNDING * size));
    TRY(check_figures(v));
    return isnan(bound) ? NULL : check_bound(v, bound, findings);
}

failure *couple_verify(job *j, const stored_result *result, json_t *findings)
{
    verifier v = {.result = result};
    const comm *all = j->comm;
    j->comm = &COMM_SELF;
    failure *failed = check(&v, j, findings);
    j->comm = all;
    free(v.answer.at);
    free(v.hint.at);
    coupling_free(&v.coupling);
    return failed;
}
