/* Checks a result with Clp and Cbc alone, on pieces of the deterministic equivalent. */
#include "problems/stochastic/verify.h"

#include "common/base/sum.h"
#include "problems/family/claims.h"
#include "problems/family/result.h"
#include "problems/stochastic/io.h"
#include "workers/dispatch/partition.h"
#include "workers/oracles/scenarios/equivalent.h"

/* The error that is allowed, as a share of the objective. It includes the solvers' own
 * tolerances. */
static const double TOLERANCE = 1e-7;
/* The rounding error of a sum, as a share of its terms. */
static const double ROUNDING = 1e-14;
/* A group with more rows than this would take Clp minutes, and the bound is then not followed. */
static const double MOST_ROWS = 3e4;

/* A scenario's rows may give way by this share of their terms, and its reduced costs are allowed so
 * many times what the solve allows them. */
static const double ROW_TOLERANCE = 1e-7, LENIENCE = 10;

typedef struct verifier {
    stochastic_state state;
    tree_walk walk;
    linear_program piece, loaded;
    linear_solver solver;
    linear_basis basis;
    double *x;         /* the decisions, scaled; NULL without a solution */
    double least_cost; /* of the piece, before any slopes were added to its costs */
    double slope_term; /* the largest that was added */
} verifier;

/* Scenarios often share a matrix, which is then loaded once. */
static failure *solve_piece(verifier *v, bool whole_numbers, double *cost)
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
    linear_inherit(&v->solver, v->least_cost / scale, 0, NULL);
    v->solver.certificate.inherited_cost =
        LENIENCE * v->solver.certificate.inherited_cost + v->slope_term / scale;
    TRY(whole_numbers && program_has_integers(p)
            ? linear_solve_integer(&v->solver, p, NO_INTEGER_LIMITS, &found)
            : linear_solve(&v->solver, p, &v->basis, &found));
    *cost = scale * (found.x ? found.value : found.bound);
    return NULL;
}

/* Lets each row give way by a share of its side and of the decisions' terms in it, or of 1. */
static void widen_rows(verifier *v, double share)
{
    linear_program *p = &v->piece;
    for (linear_row *row = p->rows.at; row < p->rows.at + p->rows.count; row++)
        *row = (linear_row){row->lower - share * (1 + fabs(row->lower)),
                            row->upper + share * (1 + fabs(row->upper))};
    for (const linear_entry *e = p->entries.at, *end = e + p->entries.count; e < end; e++) {
        double room = e->column < v->state.columns ? share * fabs(e->value * v->x[e->column]) : 0;
        p->rows.at[e->row].lower -= room;
        p->rows.at[e->row].upper += room;
    }
}

/* The cost is infinite if a scenario has no optimum, and `failed` then says which scenario that
 * is. */
static failure *cost_of_decisions_within(verifier *v, double share, sized_sum *cost, int *failed)
{
    const stochastic_state *t = &v->state;
    const linear_program *first = &t->model.tree.stages.at[0].program;
    double own = 0;
    *cost = (sized_sum){0};
    sized_add(cost, program_cost(first, v->x) + t->model.core.constant);
    for (int e = 0; isfinite(own) && e < events_count(&t->model.tree, FIRST_BRANCHING); e++) {
        TRY(equivalent_of_events(&v->walk, *failed = e, 1, 0, &v->piece));
        for (int j = 0; j < t->columns; j++)
            v->piece.columns.at[j].lower = v->piece.columns.at[j].upper = v->x[j];
        if (share > 0)
            widen_rows(v, share);
        for (int i = 0; i < program_rows(first); i++)
            v->piece.rows.at[i] = (linear_row){-INFINITY, INFINITY};
        v->least_cost = program_least_cost(&v->piece);
        TRY(solve_piece(v, true, &own));
        sized_add(cost, own);
    }
    return NULL;
}

/* The saddle-point method's multipliers are feasible only to a tolerance. As in certificate.h, its
 * bound allows for a move of 1 + |x| towards a bound that is missing. */
static void keep_near(verifier *v)
{
    for (int j = 0; v->state.by_saddle && v->x && j < v->state.columns; j++) {
        linear_column *c = &v->piece.columns.at[j];
        c->lower = isfinite(c->lower) ? c->lower : v->x[j] - 1 - fabs(v->x[j]);
        c->upper = isfinite(c->upper) ? c->upper : v->x[j] + 1 + fabs(v->x[j]);
    }
}

/* The first stage, which pays all slopes. Where its rows have prices, those take the rows' place.
 */
static failure *add_first_stage(verifier *v, const double *slopes, int groups,
                                const double *row_prices, sized_sum *bound)
{
    stochastic_state *t = &v->state;
    linear_program *p = &v->piece;
    double own = 0, *size = NULL;
    NEW(&t->memory, size, t->columns);
    TRY(program_copy(p, &t->model.tree.stages.at[0].program));
    v->least_cost = program_least_cost(p);
    for (int k = 0; k < groups * t->columns; k++) {
        p->columns.at[k % t->columns].cost += slopes[k];
        size[k % t->columns] += fabs(slopes[k]);
    }
    for (size_t k = 0; row_prices && k < p->entries.count; k++) {
        linear_entry e = p->entries.at[k];
        p->columns.at[e.column].cost -= e.value * row_prices[e.row];
        size[e.column] += fabs(e.value * row_prices[e.row]);
    }
    for (int i = 0; row_prices && i < program_rows(p); i++) {
        linear_row *row = &p->rows.at[i];
        if (row_prices[i] != 0)
            sized_add(bound, row_prices[i] * (row_prices[i] > 0 ? row->lower : row->upper));
        *row = (linear_row){-INFINITY, INFINITY};
    }
    for (int j = 0; j < t->columns; j++) {
        linear_column *c = &p->columns.at[j];
        bool open = isinf(c->cost > 0 ? c->lower : c->upper);
        c->cost =
            fabs(c->cost) > (open ? LENIENCE * PROOF_TOLERANCE : ROUNDING) * size[j] ? c->cost : 0;
    }
    keep_near(v);
    TRY(solve_piece(v, false, &own));
    sized_add(bound, own);
    return NULL;
}

static failure *add_groups(verifier *v, const double *slopes, int groups, sized_sum *bound)
{
    stochastic_state *t = &v->state;
    int *first = NULL;
    double own = 0;
    NEW(&t->memory, first, groups + 1);
    partition_into_runs(NULL, (int)events_count(&t->model.tree, FIRST_BRANCHING), groups, first);
    for (int k = 0; k < groups * t->columns; k++)
        v->slope_term = fmax(v->slope_term, fabs(slopes[k]));
    for (int g = 0; g < groups; g++) {
        TRY(equivalent_of_events(&v->walk, first[g], first[g + 1] - first[g], 0, &v->piece));
        v->least_cost = program_least_cost(&v->piece);
        for (int j = 0; j < t->columns; j++)
            v->piece.columns.at[j].cost = -slopes[g * t->columns + j];
        keep_near(v);
        TRY(solve_piece(v, t->by_dual, &own));
        sized_add(bound, own);
    }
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

/* Reads the prices and scales them. They stay NULL if the table has none, as in results of
 * earlier versions. */
static failure *read_prices(verifier *v, const stored_result *result, bool proven, double **prices)
{
    stochastic_state *t = &v->state;
    name_table table = stochastic_price_table(t);
    const double *stored =
        record_view(&result->solution, "row_prices", FIELD_DOUBLE, (size_t)table.count);
    bool expected = proven && !t->by_dual && !t->integer_first;
    if (stored || !expected)
        TRY(name_table_confirm(result->folder, table, stored, t->model.core.sense));
    if (!stored && !expected)
        return NULL;
    NEW(&t->memory, *prices, table.count);
    TRY(name_table_read(result->folder, table, *prices));
    for (int i = 0; i < table.count; i++)
        (*prices)[i] *= t->model.core.sense / t->units.row[i];
    return NULL;
}

static failure *follow_slopes(verifier *v, const double *stored, int groups,
                              const double *row_prices, double claimed, json_t *findings)
{
    stochastic_state *t = &v->state;
    double *slopes = NULL, sense = t->model.core.sense;
    sized_sum sum = {0};
    NEW(&t->memory, slopes, groups * t->columns);
    for (int k = 0; k < groups * t->columns; k++)
        slopes[k] = stored[k] * t->units.column[k % t->columns];
    sized_add(&sum, t->model.core.constant);
    TRY(add_groups(v, slopes, groups, &sum));
    TRY(add_first_stage(v, slopes, groups, row_prices, &sum));
    double bound = (double)sum.value;
    summary_set(findings, "bound", sense * bound);
    if (isfinite(bound) &&
        bound + ROUNDING * sum.size >= claimed - TOLERANCE * fmax(1, fabs(claimed)))
        return NULL;
    return failure_new(WALRAS_BAD_INPUT, "found the bound %.17g, but the slopes%s prove only %.17g",
                       sense * claimed, row_prices ? " and the prices" : "", sense * bound);
}

/* What a search or an integer master added to the slopes' bound is taken as it was stored. */
static failure *check_bound(const job *j, verifier *v, const stored_result *result, double stated,
                            json_t *findings)
{
    const stochastic_state *t = &v->state;
    const double *slopes = NULL;
    double stored = 0, claimed = 0, *row_prices = NULL, sense = t->model.core.sense;
    bool integer = t->integer_first || t->integer_later;
    int groups = (int)record_count(&result->solution, "slopes") / t->columns;
    RECORD_VIEW(&result->solution, "slopes", slopes, groups * t->columns);
    RECORD_GET(&result->solution, "bound", &stored, 1);
    RECORD_GET(&result->solution, "proven_by_slopes", &claimed, 1);
    if (isnan(stated) ? isfinite(stored) : stated != stored)
        return failure_new(WALRAS_BAD_INPUT, "the summary's bound is not the stored one");
    TRY(result_confirm_or_null(result, "relaxation", integer ? sense * claimed : NAN, 0));
    TRY(read_prices(v, result, groups > 0, &row_prices));
    if (!integer && !t->by_dual)
        claimed = stated;
    if (stated > claimed)
        claims_note_unchecked(findings, "what branching added to the bound");
    if (!isfinite(claimed) || !groups)
        return NULL;
    if (rows_below_the_first_stage(&t->model.tree) / groups <= MOST_ROWS)
        return follow_slopes(v, slopes, groups, row_prices, claimed, findings);
    notify(&j->warnings, "the groups are too large for the bound to be computed again");
    claims_note_unchecked(findings, "the bound");
    return NULL;
}

static failure *read_decisions(verifier *v, const stored_result *result)
{
    stochastic_state *t = &v->state;
    NEW(&t->memory, v->x, t->columns);
    TRY(name_table_read(result->folder, stochastic_decision_table(t), v->x));
    TRY(name_table_check(&t->model.core, stochastic_decision_table(t), &t->first_stage,
                         t->model.first_rows.at, v->x));
    for (int j = 0; j < t->columns; j++)
        v->x[j] /= t->units.column[j];
    return NULL;
}

/* The stated cost lies between those with the rows as they are and as their tolerance lets them be.
 * It may be above them by the gap, and by more where later stages are solved only to that. */
static failure *check_decisions(verifier *v, const stored_result *result, double bound, double gap,
                                json_t *findings)
{
    stochastic_state *t = &v->state;
    const double *stored = NULL;
    sized_sum sum;
    double sense = t->model.core.sense;
    double stated = sense * summary_number(result->summary, "objective");
    int culprit = 0;
    TRY(read_decisions(v, result));
    TRY(cost_of_decisions_within(v, 0, &sum, &culprit));
    double cost = (double)sum.value, size = fmax(1, fabs(stated));
    double tolerance = TOLERANCE * size + (isfinite(cost) ? ROUNDING * sum.size : 0);
    if (cost > stated + tolerance) {
        TRY(cost_of_decisions_within(v, ROW_TOLERANCE, &sum, &culprit));
        cost = isfinite(sum.size) ? fmax((double)sum.value, stated) : (double)sum.value;
    }
    if (!isfinite(cost))
        return failure_new(WALRAS_BAD_INPUT, "with these decisions, %s is %s",
                           smps_event_name(&t->model, culprit).text,
                           cost > 0 ? "infeasible" : "unbounded");
    summary_set(findings, "objective", sense * cost);
    if (cost < bound - tolerance)
        return failure_new(WALRAS_BAD_INPUT, "the decisions' objective %.17g is beyond the bound",
                           sense * cost);
    bool to_the_gap = events_stages(&t->model.tree) > 2 || t->integer_later;
    if (cost > stated || (!to_the_gap && stated - cost > gap * size))
        TRY(result_confirm(result, "objective", sense * cost, tolerance));
    RECORD_VIEW(&result->solution, "decisions", stored, t->columns);
    return name_table_confirm(result->folder, stochastic_decision_table(t), stored, 1);
}

static failure *find_wait_and_see(verifier *v, double *cost)
{
    const event_tree *future = &v->state.model.tree;
    tree_walk *w = &v->walk;
    precise_sum sum = {v->state.model.core.constant, 0};
    for (walk_start(w, 0, (int)events_count(future, FIRST_BRANCHING)); walk_next(w);) {
        if (w->stage + 1 < events_stages(future))
            continue;
        TRY(equivalent_of_path(w, &v->piece));
        v->least_cost = program_least_cost(&v->piece);
        TRY(solve_piece(v, true, cost));
        sum_add(&sum, w->path[w->stage].probability * *cost);
    }
    *cost = sum_value(sum);
    return NULL;
}

static failure *check_values(verifier *v, const stored_result *result)
{
    double sense = v->state.model.core.sense, known = 0;
    double cost = sense * summary_number(result->summary, "objective");
    double of_mean = sense * summary_number(result->summary, "eev");
    TRY(find_wait_and_see(v, &known));
    known = isfinite(known) ? known : NAN;
    double tolerance = TOLERANCE * fmax(1, fmax(fabs(cost), fabs(known)));
    TRY(result_confirm_or_null(result, "wait_and_see", sense * known, tolerance));
    TRY(result_confirm_or_null(result, "evpi", cost - known, tolerance));
    return result_confirm_or_null(result, "vss", of_mean - cost, 0);
}

static failure *check_figures(verifier *v, const stored_result *result, json_t *findings)
{
    const event_tree *future = &v->state.model.tree;
    TRY(result_confirm(result, "stages", events_stages(future), 0));
    TRY(result_confirm(result, "scenarios", events_scenarios(future), 0));
    for (const char *const *key = STORED_FIGURES; *key; key++) {
        const double *stored = record_view(&result->solution, *key, FIELD_DOUBLE, 1);
        if (stored)
            TRY(result_confirm_or_null(result, *key, *stored, 0));
        if (isfinite(summary_number(result->summary, *key)))
            claims_note_unchecked(findings, *key);
    }
    return json_object_get(result->summary, "evpi") ? check_values(v, result) : NULL;
}

static failure *check(job *j, const stored_result *result, verifier *v, json_t *findings)
{
    static const char *const KEYS[][2] = {{"lower_bound", "upper_bound"},
                                          {"sample_lower_bound", "sample_upper_bound"}};
    stochastic_state *t = &v->state;
    TRY(stochastic_read(j, t, false));
    TRY(walk_open(&v->walk, &t->model.tree));
    v->solver.save_memory = true;
    double sense = t->model.core.sense;
    double bound = sense * summary_number(result->summary, KEYS[t->sampled][sense < 0]);
    TRY(result_confirm_or_null(result, KEYS[t->sampled][sense > 0],
                               summary_number(result->summary, "objective"), 0));
    TRY(search_claims_solution(result)
            ? check_decisions(v, result, bound, options_number(&j->options, "gap"), findings)
            : name_table_confirm(result->folder, stochastic_decision_table(t), NULL, 1));
    TRY(check_figures(v, result, findings));
    return check_bound(j, v, result, bound, findings);
}

failure *stochastic_verify(job *j, const stored_result *result, json_t *findings)
{
    verifier v = {0};
    const comm *all = j->comm;
    j->comm = &COMM_SELF;
    failure *failed = check(j, result, &v, findings);
    j->comm = all;
    walk_close(&v.walk);
    program_free(&v.piece);
    program_free(&v.loaded);
    linear_close(&v.solver);
    free(v.basis.at);
    stochastic_free(&v.state);
    return failed;
}
