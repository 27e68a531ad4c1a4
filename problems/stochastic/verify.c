/* Checks a result with Clp and Cbc alone, on pieces of the deterministic equivalent. */
#include "common/sum.h"
#include "problems/result.h"
#include "problems/stochastic/study.h"
#include "workers/deal.h"
#include "workers/scenarios/equivalent.h"

/* As a share of the objective. The solvers' own tolerances are in it. */
static const double TOLERANCE = 1e-7;
/* A group with more rows than this would take Clp minutes, and the bound is then not followed. */
static const double MOST_ROWS = 3e4;

typedef struct audit {
    stochastic_study study;
    tree_walk walk;
    linear_program piece, loaded;
    linear_solver solver;
    linear_basis basis;
    const double *near; /* the saddle-point method's decisions */
} audit;

/* Scenarios often share a matrix, which is then loaded once. */
static failure *solve_piece(audit *v, bool whole_numbers, double *cost)
{
    linear_program *p = &v->piece;
    const linear_program *last = &v->loaded;
    linear_answer found;
    double largest = 0;
    if (p->rows.count != last->rows.count || p->columns.count != last->columns.count ||
        p->entries.count != last->entries.count ||
        !entries_equal(p->entries.at, last->entries.at, p->entries.count)) {
        TRY(linear_load(&v->solver, p));
        TRY(program_copy(&v->loaded, p));
    }
    for (int j = 0; j < program_columns(p); j++)
        largest = fmax(largest, fabs(p->columns.at[j].cost));
    double scale = largest > 0 && largest < 1 ? largest : 1;
    for (int j = 0; j < program_columns(p); j++)
        p->columns.at[j].cost /= scale;
    TRY(whole_numbers && program_has_integers(p)
            ? linear_solve_integer(&v->solver, p, NO_INTEGER_LIMITS, &found)
            : linear_solve(&v->solver, p, &v->basis, &found));
    *cost = scale * (found.x ? found.value : found.bound);
    return NULL;
}

static failure *cost_of(audit *v, const double *x, double *cost)
{
    const stochastic_study *t = &v->study;
    const linear_program *first = &t->model.tree.stages.at[0].program;
    precise_sum sum = {program_cost(first, x) + t->model.core.constant, 0};
    for (int e = 0; e < events_count(&t->model.tree, FIRST_BRANCHING); e++) {
        double own = 0;
        TRY(equivalent_of_events(&v->walk, e, 1, 0, &v->piece));
        for (int j = 0; j < t->columns; j++)
            v->piece.columns.at[j].lower = v->piece.columns.at[j].upper = x[j];
        for (int i = 0; i < program_rows(first); i++)
            v->piece.rows.at[i] = (linear_row){-INFINITY, INFINITY};
        TRY(solve_piece(v, true, &own));
        if (!isfinite(own))
            return failure_new(WALRAS_BAD_INPUT, "with these decisions, %s is %s",
                               smps_event_name(&t->model, e).text,
                               own > 0 ? "infeasible" : "unbounded");
        sum_add(&sum, own);
    }
    *cost = sum_value(sum);
    return NULL;
}

/* The saddle-point method's multipliers are feasible only to a tolerance. As in certificate.h, its
 * bound allows for a move of 1 + |x| towards a bound that is missing. */
static void keep_near(audit *v)
{
    for (int j = 0; v->near && j < v->study.columns; j++) {
        linear_column *c = &v->piece.columns.at[j];
        c->lower = isfinite(c->lower) ? c->lower : v->near[j] - 1 - fabs(v->near[j]);
        c->upper = isfinite(c->upper) ? c->upper : v->near[j] + 1 + fabs(v->near[j]);
    }
}

static failure *bound_from(audit *v, const double *slopes, int groups, double *bound)
{
    stochastic_study *t = &v->study;
    int *first = NULL;
    double own = 0;
    precise_sum sum = {t->model.core.constant, 0};
    NEW(&t->memory, first, groups + 1);
    deal_runs(NULL, (int)events_count(&t->model.tree, FIRST_BRANCHING), groups, first);
    for (int g = 0; g < groups; g++) {
        TRY(equivalent_of_events(&v->walk, first[g], first[g + 1] - first[g], 0, &v->piece));
        for (int j = 0; j < t->columns; j++)
            v->piece.columns.at[j].cost = -slopes[g * t->columns + j];
        keep_near(v);
        TRY(solve_piece(v, t->by_dual, &own));
        sum_add(&sum, own);
    }
    TRY(program_copy(&v->piece, &t->model.tree.stages.at[0].program));
    for (int j = 0; j < t->columns; j++) {
        double *cost = &v->piece.columns.at[j].cost, size = fabs(*cost);
        for (int g = 0; g < groups; g++) {
            *cost += slopes[g * t->columns + j];
            size += fabs(slopes[g * t->columns + j]);
        }
        *cost = fabs(*cost) > 1e-9 * size ? *cost : 0;
    }
    keep_near(v);
    TRY(solve_piece(v, false, &own));
    *bound = sum_value(sum) + own;
    return NULL;
}

static double rows_below_the_first_stage(const event_tree *future)
{
    double rows = 0, nodes = 1;
    for (int s = 1; s < events_stages(future); s++) {
        nodes *= events_count(future, (branching){s, 0});
        rows = fmax(rows, program_rows(&future->stages.at[s].program));
    }
    return rows * (future->is_explicit ? events_scenarios(future) : nodes);
}

/* What a search or an integer master added to the slopes' bound is taken as it was stored. */
static failure *check_bound(const job *j, audit *v, const stored_result *result, double stated,
                            json_t *findings)
{
    const stochastic_study *t = &v->study;
    const double *slopes = NULL;
    double stored = 0, claimed = 0, bound = 0, sense = t->model.core.sense;
    int groups = (int)record_count(&result->solution, "slopes") / t->columns;
    RECORD_VIEW(&result->solution, "slopes", slopes, groups * t->columns);
    RECORD_GET(&result->solution, "bound", &stored, 1);
    RECORD_GET(&result->solution, "proven_by_slopes", &claimed, 1);
    if (isnan(stated) ? isfinite(stored) : stated != stored)
        return failure_new(WALRAS_BAD_INPUT, "the summary's bound is not the stored one");
    if (t->integer_first || t->integer_later)
        TRY(result_confirm_or_null(result, "relaxation", sense * claimed, 0));
    else if (!t->by_dual)
        claimed = stated;
    if (!isfinite(claimed) || !groups)
        return NULL;
    if (rows_below_the_first_stage(&t->model.tree) / groups > MOST_ROWS) {
        notify(&j->warnings, "the groups are too large for the bound to be computed again");
        return NULL;
    }
    if (t->by_saddle)
        RECORD_VIEW(&result->solution, "decisions", v->near, t->columns);
    TRY(bound_from(v, slopes, groups, &bound));
    summary_set(findings, "bound", sense * bound);
    if (bound >= claimed - TOLERANCE * fmax(1, fabs(claimed)))
        return NULL;
    return failure_new(WALRAS_BAD_INPUT, "found the bound %.17g, but the slopes prove only %.17g",
                       sense * claimed, sense * bound);
}

/* Later stages that are solved to the gap may cost a little less than was stated. */
static failure *check_decisions(audit *v, const stored_result *result, double bound,
                                json_t *findings)
{
    stochastic_study *t = &v->study;
    double *x = NULL, cost = 0, sense = t->model.core.sense;
    double stated = sense * summary_number(result->summary, "objective");
    NEW(&t->memory, x, t->columns);
    TRY(table_read(result->folder, study_decision_table(t), x));
    TRY(table_check(&t->model.core, study_decision_table(t), &t->model.tree.stages.at[0].program,
                    t->model.first_rows.at, x));
    TRY(cost_of(v, x, &cost));
    summary_set(findings, "objective", sense * cost);
    double tolerance = TOLERANCE * fmax(1, fabs(cost));
    if (cost < bound - tolerance)
        return failure_new(WALRAS_BAD_INPUT, "the decisions' objective %.17g is beyond the bound",
                           sense * cost);
    if ((events_stages(&t->model.tree) > 2 || t->integer_later) && cost < stated)
        return NULL;
    return result_confirm(result, "objective", sense * cost, tolerance);
}

static failure *check(job *j, const stored_result *result, audit *v, json_t *findings)
{
    static const char *const KEYS[][2] = {{"lower_bound", "upper_bound"},
                                          {"sample_lower_bound", "sample_upper_bound"}};
    stochastic_study *t = &v->study;
    TRY(study_read(j, t));
    TRY(walk_open(&v->walk, &t->model.tree));
    v->solver.only_clp = true;
    double sense = t->model.core.sense;
    double bound = sense * summary_number(result->summary, KEYS[t->sampled][sense < 0]);
    TRY(result_confirm_or_null(result, KEYS[t->sampled][sense > 0],
                               summary_number(result->summary, "objective"), 0));
    if (search_claims_solution(result))
        TRY(check_decisions(v, result, bound, findings));
    return check_bound(j, v, result, bound, findings);
}

failure *stochastic_verify(job *j, const stored_result *result, json_t *findings)
{
    audit v = {0};
    const team *all = j->team;
    j->team = &TEAM_OF_ONE;
    failure *failed = check(j, result, &v, findings);
    j->team = all;
    walk_close(&v.walk);
    program_free(&v.piece);
    program_free(&v.loaded);
    linear_close(&v.solver);
    free(v.basis.at);
    study_free(&v.study);
    return failed;
}
