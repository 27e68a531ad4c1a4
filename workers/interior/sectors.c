#include "workers/interior/sectors.h"

#include "common/sum.h"

#include <stdio.h>

/* Prices beyond this are on their way to infinity. */
static const double RUNAWAY = 1e13;

typedef struct sector {
    piece piece;
    interior *solver;
    interior_answer found;
    bool unbounded;
} sector;

typedef struct group {
    sectors *problem;
    block_range blocks;
    sector members[];
} group;

static failure *open_sector(sectors *s, int number, sector *own)
{
    TRY(piece_cut(&own->piece, &s->partition, number));
    TRY(formulas_allow_hessian(&own->piece.formulas));
    return interior_open(&own->piece.formulas.program, &own->solver);
}

static void close_sector(sector *own)
{
    interior_close(own->solver);
    piece_free(&own->piece);
}

static failure *open_group(void *problem, int number, block_range blocks, void **state)
{
    (void)number;
    group *g = *state = calloc(1, sizeof *g + (size_t)blocks.count * sizeof(sector));
    NEED(g);
    g->problem = problem;
    g->blocks = blocks;
    for (int k = 0; k < blocks.count; k++)
        TRY(open_sector(problem, blocks.first + k, &g->members[k]));
    return NULL;
}

static void close_group(void *state)
{
    group *g = state;
    for (int k = 0; k < g->blocks.count; k++)
        close_sector(&g->members[k]);
    free(g);
}

static failure *price_rows(sectors *s, const double *price)
{
    for (int k = 0; k < s->engine.price_count; k++)
        s->row_price[s->row_of_price.at[k]] = 0;
    for (int k = 0; k < s->engine.price_count; k++) {
        if (fabs(price[k]) > RUNAWAY)
            return failure_new(WALRAS_UNBOUNDED, "the prices grow without limit");
        s->row_price[s->row_of_price.at[k]] += price[k];
    }
    return NULL;
}

static failure *prepare(void *problem, const market *call, bool exact)
{
    (void)exact;
    return price_rows(problem, call->price);
}

/* What term k of a sector is in the whole. */
static const curved_term *original(const sectors *s, const piece *p, int k)
{
    return &s->partition.whole->terms->all.at[p->term_numbers.at[k]];
}

static bool is_link(const sectors *s, const curved_term *one)
{
    return one->row != OBJECTIVE_ROW && s->partition.of_row[one->row] == LINKING_ROW;
}

static failure *solve_sector(const sectors *s, sector *own)
{
    piece *p = &own->piece;
    double *cost = p->formulas.program.cost;
    for (size_t j = 0; j < p->variables.count; j++)
        cost[j] = p->whole->cost[p->variables.at[j]];
    for (const linear_entry *e = p->links.at; e < p->links.at + p->links.count; e++)
        cost[e->column] += s->row_price[e->row] * e->value;
    for (int k = 0; k < terms_count(&p->terms); k++)
        if (is_link(s, original(s, p, k)))
            p->terms.all.at[k].weight =
                s->row_price[original(s, p, k)->row] * original(s, p, k)->weight;
    panels_reweigh(&p->formulas.panels, &p->terms);
    failure *failed = interior_solve(own->solver, s->goal, &own->found);
    own->unbounded = failed && failed->status == WALRAS_UNBOUNDED;
    if (own->unbounded) {
        failure_free(failed);
        return NULL;
    }
    if (!failed && isinf(own->found.verdict.upper_bound))
        return failure_new(WALRAS_STALLED, "no feasible point was found in the block of %s",
                           smooth_variable_label(&p->formulas.program, 0).text);
    return failed;
}

/* Adds `share` of the sector's part in the linking rows at x to `row_value`, and returns that share
 * of its own objective. */
static double add_values(sectors *s, piece *p, const double *x, double share)
{
    precise_sum objective = {p->formulas.program.constant, 0};
    for (size_t j = 0; j < p->variables.count; j++)
        sum_add(&objective, p->whole->cost[p->variables.at[j]] * x[j]);
    for (const linear_entry *e = p->links.at; e < p->links.at + p->links.count; e++)
        s->row_value[e->row] += share * e->value * x[e->column];
    for (int k = 0; k < terms_count(&p->terms) && p->terms.all.at[k].row == OBJECTIVE_ROW; k++) {
        const curved_term *one = original(s, p, k);
        tape_load(&p->formulas.tape, &p->terms.all.at[k], x);
        double value = one->weight * tape_value(&p->formulas.tape, &p->terms.all.at[k]);
        if (one->row == OBJECTIVE_ROW)
            sum_add(&objective, value);
        else
            s->row_value[one->row] += share * value;
    }
    return share * sum_value(objective);
}

/* Its slope is `row_value`, which it clears. */
static failure *add_cut(sectors *s, cut shape, cut_list *to)
{
    for (int k = 0; k < s->engine.price_count; k++)
        s->slope[k] = s->row_value[s->row_of_price.at[k]];
    for (int k = 0; k < s->engine.price_count; k++)
        s->row_value[s->row_of_price.at[k]] = 0;
    return cuts_add_dense(to, shape, s->slope, s->engine.price_count);
}

/* The ray is the way from the solver's first point to its last, which is very far. */
static failure *add_ray(sectors *s, sector *own, int number, cut_list *to)
{
    const double *near = own->found.origin, *far = own->found.at->x;
    const int_list *variables = &own->piece.variables;
    double length = 0;
    for (size_t j = 0; j < variables->count; j++)
        length = fmax(length, fabs(far[j] - near[j]));
    double rise =
        add_values(s, &own->piece, far, 1 / length) + add_values(s, &own->piece, near, -1 / length);
    TRY(add_cut(s, (cut){.group = number, .feasibility = true, .constant = rise}, to));
    for (size_t j = 0; j < variables->count; j++)
        TRY(cuts_add_ancestor(to, variables->at[j], (far[j] - near[j]) / length));
    return NULL;
}

static failure *add_solutions(group *g, answer *out)
{
    sector *end = g->members + g->blocks.count;
    double cost = 0;
    out->value = 0;
    for (sector *own = g->members; own < end; own++) {
        const smooth_verdict *v = &own->found.verdict;
        cost += add_values(g->problem, &own->piece, own->found.at->x, 1);
        /* A solve that has stalled without a bound gives an inexact value. */
        out->value += isfinite(v->lower_bound) ? v->lower_bound : v->objective;
        out->excess += isfinite(v->lower_bound) ? 0 : g->problem->goal.gap;
    }
    TRY(add_cut(g->problem, (cut){.group = out->group, .constant = cost}, out->cuts));
    for (const sector *own = g->members; own < end; own++)
        for (size_t j = 0; j < own->piece.variables.count; j++)
            TRY(cuts_add_ancestor(out->cuts, own->piece.variables.at[j], own->found.at->x[j]));
    return NULL;
}

static failure *evaluate(void *state, const market *call, answer *out)
{
    (void)call;
    group *g = state;
    bool bounded = true;
    for (sector *own = g->members; own < g->members + g->blocks.count; own++) {
        TRY(solve_sector(g->problem, own));
        if (own->unbounded)
            TRY(add_ray(g->problem, own, out->group, out->cuts));
        bounded &= !own->unbounded;
    }
    out->value = -INFINITY;
    return bounded ? add_solutions(g, out) : NULL;
}

/* Each solver's record is one field of the group's. */
static failure *save_group(void *state, record *to)
{
    const group *g = state;
    record own = {0};
    failure *failed = NULL;
    for (int k = 0; k < g->blocks.count && !failed; k++, own.count = 0) {
        char name[FIELD_NAME_SIZE];
        snprintf(name, sizeof name, "sector_%d", g->blocks.first + k);
        failed = interior_save(g->members[k].solver, &own);
        failed = failed ? failed : record_put(to, name, FIELD_TEXT, own.at, own.count);
    }
    record_free(&own);
    return failed;
}

static failure *load_sector(const group *g, int k, const record *from, record *own)
{
    char name[FIELD_NAME_SIZE];
    snprintf(name, sizeof name, "sector_%d", g->blocks.first + k);
    RECORD_GET_LIST(from, name, *own);
    return interior_load(g->members[k].solver, own, g->problem->goal, NULL);
}

static failure *load_group(void *state, const record *from)
{
    const group *g = state;
    record own = {0};
    failure *failed = NULL;
    for (int k = 0; k < g->blocks.count && !failed; k++)
        failed = load_sector(g, k, from, &own);
    record_free(&own);
    return failed;
}

static failure *add_price(sectors *s, int row, double side, double lower, double upper)
{
    APPEND(s->row_of_price, row);
    APPEND(s->demand, -side);
    APPEND(s->lower, lower);
    APPEND(s->upper, upper);
    return NULL;
}

/* A curved row gets only the price under which the sectors stay convex. */
static failure *add_prices(sectors *s, int row, double lower, double upper, double bend)
{
    if (lower == upper && bend == 0)
        return add_price(s, row, lower, -INFINITY, INFINITY);
    if (isfinite(upper) && bend >= 0)
        TRY(add_price(s, row, upper, 0, INFINITY));
    return isfinite(lower) && bend <= 0 ? add_price(s, row, lower, -INFINITY, 0) : NULL;
}

failure *sectors_open(sectors *s, const double *bend, interior_goal goal)
{
    static const oracle SECTORS = {.open = open_group,
                                   .close = close_group,
                                   .prepare = prepare,
                                   .evaluate = evaluate,
                                   .save = save_group,
                                   .load = load_group};
    const smooth_program *w = &s->partition.whole->program;
    TRY(partition_sort(&s->partition));
    for (int i = 0, k = w->variables; i < w->rows; i++, k++)
        if (s->partition.of_row[i] == LINKING_ROW)
            TRY(add_prices(s, i, w->lower[k], w->upper[k], bend[i]));
    NEW(&s->memory, s->row_price, w->rows);
    NEW(&s->memory, s->row_value, w->rows);
    NEW(&s->memory, s->slope, s->demand.count);
    s->goal = goal;
    s->model.problem = &s->engine;
    s->engine = (decomposition){.price_count = (int)s->demand.count,
                                .block_count = s->partition.count,
                                .lower = s->lower.at,
                                .upper = s->upper.at,
                                .smooth = smooth_linear(s->demand.at),
                                .whole_cuts = true,
                                .vertices = {cut_model_solve, &s->model, false},
                                .default_groups = s->partition.count,
                                .oracle = &SECTORS,
                                .problem = s};
    return NULL;
}

void sectors_close(sectors *s)
{
    partition_free(&s->partition);
    cut_model_free(&s->model);
    free(s->row_of_price.at);
    free(s->lower.at);
    free(s->upper.at);
    free(s->demand.at);
    arena_free(&s->memory);
}

failure *sectors_answer(sectors *s, const double *price, block_range which, double *x, double *y)
{
    TRY(price_rows(s, price));
    if (which.first == 0 && which.count > 0)
        COPY(y, s->row_price, s->partition.whole->program.rows);
    for (int number = which.first; number < which.first + which.count; number++) {
        sector own = {0};
        failure *failed = open_sector(s, number, &own);
        failed = failed ? failed : solve_sector(s, &own);
        if (!failed)
            piece_put_back(&own.piece, own.found.at->x, own.found.y, x, y);
        close_sector(&own);
        TRY(failed);
    }
    return NULL;
}
