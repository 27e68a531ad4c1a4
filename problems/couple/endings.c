/* How a run ends when the prices cannot bring it to an optimum. */
#include "problems/couple/joint_lp.h"
#include "problems/couple/state.h"
#include "problems/linear_support/diagnosis.h"

static failure *conflict(couple_state *t, name_list *limits, const char *proviso)
{
    t->estimated_verdict = *proviso;
    if (!limits->count)
        return failure_new(WALRAS_INFEASIBLE, "a block has no solution");
    return failure_new(WALRAS_INFEASIBLE, "no prices bring the blocks within the limits on %s%s",
                       name_list_text(limits), proviso);
}

static const char LOCAL_PROVISO[] = ", as far as a local search can tell";

static failure *joint_lp_conflict(couple_state *t, const joint_lp *whole)
{
    const double *multiplier = whole->solver.certificate.price.at + whole->first_limit;
    name_list limits = {0};
    bool local = false;
    for (size_t r = 0; r < whole->limit.count; r++) {
        const limit *l = &t->coupling.limits.at[whole->limit.at[r]];
        if (multiplier[r] != 0)
            name_list_add(&limits, l->name);
        local |= multiplier[r] != 0 && l->good < 0 && outer_has_doubts(t);
    }
    return conflict(t, &limits, local ? LOCAL_PROVISO : "");
}

static failure *joint_lp_ray(const couple_state *t, const joint_lp *whole)
{
    name_list blocks = {0};
    for (size_t k = 0; k < t->coupling.blocks.count; k++)
        for (int j = whole->first_column.at[k]; j < whole->first_column.at[k + 1]; j++)
            if (whole->solver.certificate.ray.at[j] != 0)
                name_list_add(&blocks, t->coupling.blocks.at[k].name);
    return failure_new(WALRAS_UNBOUNDED, "the cost falls without limit in %s",
                       name_list_text(&blocks));
}

static failure *adopt(couple_state *t, const joint_lp *whole, const linear_answer *found)
{
    const coupling *c = &t->coupling;
    outer_state *b = &t->outer;
    notify(t->warnings, "the prices do not settle; the simplex method solves the blocks as one LP");
    t->result->method = "simplex";
    TRY(mix_take_columns(t, found->x));
    TRY(simulation_run(t));
    b->now.simulated_cost = t->mix.cost;
    b->now.best_cost = INFINITY;
    TRY(outer_keep_if_best(t));
    b->now.model_bound = fmin(whole->constant + found->bound, t->mix.cost);
    RESIZE(b->multipliers, b->values.count);
    ZERO(b->multipliers.at, b->multipliers.count);
    ZERO(b->prices.at, b->prices.count);
    for (size_t k = 0; k < c->limits.count; k++) {
        const limit *l = &c->limits.at[k];
        b->multipliers.at[k] = -found->price[(size_t)whole->first_limit + k];
        b->prices.at[l->good] += l->sign * b->multipliers.at[k];
    }
    for (size_t at = 0; at < b->history.count; at += HISTORY) {
        double *noted = b->history.at + at;
        noted[HISTORY_BOUND] = fmin(noted[HISTORY_BOUND], b->now.model_bound);
        noted[HISTORY_COST] = fmax(noted[HISTORY_COST], b->now.best_cost);
    }
    return history_note_pass(t, b->now.model_bound, b->now.newton_steps);
}

static failure *solve_joint_lp(couple_state *t, joint_lp *whole)
{
    const coupling *c = &t->coupling;
    linear_answer found;
    TRY(joint_lp_open(whole, c));
    for (size_t r = 0; r < t->rows.all.count; r++) {
        const row *each = &t->rows.all.at[r];
        if (!each->of_goods)
            TRY(joint_lp_add_tangent(whole, each->tangent % (int)c->limits.count,
                                     t->rows.slopes.at + r * (size_t)goods_count(c), each->side));
    }
    TRY(joint_lp_solve(whole, &found));
    if (found.status == LINEAR_INFEASIBLE)
        return joint_lp_conflict(t, whole);
    if (c->simulators.count)
        return NULL;
    return found.status == LINEAR_UNBOUNDED ? joint_lp_ray(t, whole) : adopt(t, whole, &found);
}

failure *endings_joint_lp(couple_state *t)
{
    joint_lp whole = {0};
    if (!joint_lp_is_possible(&t->coupling))
        return NULL;
    failure *failed = solve_joint_lp(t, &whole);
    joint_lp_close(&whole);
    return failed;
}

/* A program or a nonlinear model shows only its answers to the prices that it was given, so this
 * verdict is an estimate. */
failure *endings_infeasible(couple_state *t)
{
    const coupling *c = &t->coupling;
    name_list limits = {0};
    for (const row *r = t->rows.all.at; r < t->rows.all.at + t->rows.all.count; r++)
        if (fabs(r->price) >= t->outer.now.price_limit / 2)
            name_list_add(&limits, c->limits.at[(size_t)r->tangent % c->limits.count].name);
    if (joint_lp_is_possible(c) || isinf(t->outer.now.model_bound) || !limits.count)
        return failure_new(WALRAS_STALLED, "the highest prices leave a limit broken");
    return conflict(t, &limits,
                    outer_has_doubts(t) ? LOCAL_PROVISO : ", as far as the highest prices tell");
}

failure *endings_unbounded(couple_state *t)
{
    const coupling *c = &t->coupling;
    name_list blocks = {0};
    bool proven = false;
    for (int k = 0; k < (int)c->blocks.count; k++)
        for (size_t at = 0; at < t->outer.plans[k].count; at += plan_size(c, k))
            if (t->outer.plans[k].at[at + PLAN_KIND] == RAY)
                name_list_add(&blocks, c->blocks.at[k].name);
    if (c->simulators.count ? isfinite(t->outer.now.best_cost) : !joint_lp_is_possible(c))
        TRY(mix_falls_for_ever(t, &proven));
    return failure_new(proven ? WALRAS_UNBOUNDED : WALRAS_STALLED,
                       "the cost falls without limit in %s%s", name_list_text(&blocks),
                       proven ? ""
                       : c->simulators.count
                           ? ", as far as the simulators' slopes tell; bound the quantities"
                           : ", if the limits can be met at all");
}
