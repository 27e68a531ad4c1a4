#include "workers/oracles/convex_blocks/convex_blocks.h"

#include "common/base/sum.h"

#include <stdio.h>

/* Prices and artificial bounds beyond this are taken to diverge. */
static const double RUNAWAY = 1e13;

/* A block may be unbounded at some prices, so artificial bounds stand in for those that it lacks.
 * They begin FIRST_RADIUS from its start, in units of 1 + |start|. One that is active moves out by
 * the factor RADIUS_GROWTH. If they leave no feasible point, all move out by RADIUS_LEAP, a limited
 * number of times. */
static const double FIRST_RADIUS = 100, RADIUS_GROWTH = 3, RADIUS_LEAP = 1e3;
enum { MOST_LEAPS = 4 };
/* A block that is solved afresh may widen its artificial bounds this often, until none is
 * active. */
enum { MOST_MOVES = 25 };
/* An artificial bound counts as active once its variable has gone this share of the way to it. */
static const double PRESSING = 0.9;

typedef struct convex_block {
    piece piece;
    smooth_program boxed; /* the piece's, but for the bounds */
    double *artificial_radius, *centre, *reduced, *slope_size;
    interior *solver;
    interior_answer found;
    double bound; /* on its value without artificial bounds */
} convex_block;

typedef struct group {
    convex_blocks *problem;
    block_range blocks;
    convex_block members[];
} group;

static void place_artificial_bounds(convex_block *own)
{
    const smooth_program *p = &own->piece.formulas.program;
    for (int j = 0; j < p->variables; j++) {
        own->boxed.lower[j] =
            isfinite(p->lower[j]) ? p->lower[j] : own->centre[j] - own->artificial_radius[j];
        own->boxed.upper[j] =
            isfinite(p->upper[j]) ? p->upper[j] : own->centre[j] + own->artificial_radius[j];
    }
}

static failure *open_block(convex_blocks *s, int number, convex_block *own)
{
    const smooth_program *p = &own->piece.formulas.program;
    arena *memory = &own->piece.formulas.memory;
    TRY(piece_cut(&own->piece, &s->partition, number));
    TRY(formulas_allow_hessian(&own->piece.formulas));
    own->boxed = *p;
    NEW(memory, own->boxed.lower, p->variables + p->rows);
    NEW(memory, own->boxed.upper, p->variables + p->rows);
    NEW(memory, own->artificial_radius, p->variables);
    NEW(memory, own->centre, p->variables);
    NEW(memory, own->reduced, p->variables);
    NEW(memory, own->slope_size, p->variables);
    COPY(own->boxed.lower, p->lower, p->variables + p->rows);
    COPY(own->boxed.upper, p->upper, p->variables + p->rows);
    for (int j = 0; j < p->variables; j++) {
        own->centre[j] = clamped(isnan(p->start[j]) ? 0 : p->start[j], p->lower[j], p->upper[j]);
        own->artificial_radius[j] = FIRST_RADIUS * (1 + fabs(own->centre[j]));
    }
    place_artificial_bounds(own);
    return interior_open(&own->boxed, &own->solver);
}

static void close_block(convex_block *own)
{
    interior_close(own->solver);
    piece_free(&own->piece);
}

static failure *open_group(void *problem, int number, block_range blocks, void **state)
{
    (void)number;
    group *g = *state = calloc(1, sizeof *g + (size_t)blocks.count * sizeof(convex_block));
    NEED(g);
    g->problem = problem;
    g->blocks = blocks;
    for (int k = 0; k < blocks.count; k++)
        TRY(open_block(problem, blocks.first + k, &g->members[k]));
    return NULL;
}

static void close_group(void *state)
{
    group *g = state;
    for (int k = 0; k < g->blocks.count; k++)
        close_block(&g->members[k]);
    free(g);
}

static failure *price_rows(convex_blocks *s, const double *price)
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

static failure *prepare(void *problem, const query *call, bool exact)
{
    (void)exact;
    return price_rows(problem, call->price);
}

/* Returns the term of the whole program that is a block's term k. */
static const curved_term *original(const convex_blocks *s, const piece *p, int k)
{
    return &s->partition.whole->terms->all.at[p->term_numbers.at[k]];
}

static bool is_link(const convex_blocks *s, const curved_term *one)
{
    return one->row != OBJECTIVE_ROW && s->partition.of_row[one->row] == LINKING_ROW;
}

static void set_objective(const convex_blocks *s, piece *p)
{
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
}

static failure *solve_within_artificial_bounds(const convex_blocks *s, convex_block *own)
{
    for (int leaps = 0;; leaps++) {
        place_artificial_bounds(own);
        failure *failed = interior_solve(own->solver, s->goal, &own->found);
        if (!failed || failed->status != WALRAS_INFEASIBLE || leaps == MOST_LEAPS)
            return failed;
        failure_free(failed);
        for (int j = 0; j < own->boxed.variables; j++)
            own->artificial_radius[j] *= RADIUS_LEAP;
    }
}

/* At the optimum the prices cancel the block's own slopes. The remainder is therefore compared with
 * the size of the prices too, as it is in the whole model. */
static double shortfall_of(const convex_blocks *s, convex_block *own)
{
    const piece *part = &own->piece;
    const smooth_program *p = &part->formulas.program;
    smooth_point at = *own->found.at;
    smooth_reduce(p, &at, own->found.y, own->reduced);
    for (int j = 0; j < p->variables; j++)
        own->slope_size[j] = larger(fabs(at.gradient[j]),
                                    fabs(p->cost[j] - part->whole->cost[part->variables.at[j]]));
    at.gradient = own->slope_size;
    return evidence_gather(p, &at, own->found.y, own->reduced, s->goal.tolerance).shortfall;
}

static failure *solve_block(const convex_blocks *s, convex_block *own)
{
    const smooth_program *p = &own->piece.formulas.program;
    set_objective(s, &own->piece);
    TRY(solve_within_artificial_bounds(s, own));
    if (isinf(own->found.verdict.upper_bound))
        return failure_new(WALRAS_STALLED, "no feasible point was found in the block of %s",
                           smooth_variable_label(p, 0).text);
    const smooth_point *at = own->found.at;
    own->bound = at->objective - shortfall_of(s, own);
    for (int j = 0; j < p->variables; j++) {
        if (fabs(at->x[j] - own->centre[j]) <= PRESSING * own->artificial_radius[j])
            continue;
        own->artificial_radius[j] *= RADIUS_GROWTH;
        if (isinf(p->upper[j] - p->lower[j]) &&
            own->artificial_radius[j] > RUNAWAY * (1 + fabs(own->centre[j])))
            return failure_new(WALRAS_UNBOUNDED, "%s grows without limit",
                               smooth_variable_label(p, j).text);
    }
    return NULL;
}

/* Adds the block's part of the linking rows at x to `row_value`, and returns its own objective. */
static double add_values(convex_blocks *s, piece *p, const double *x)
{
    precise_sum objective = {p->formulas.program.constant, 0};
    for (size_t j = 0; j < p->variables.count; j++)
        sum_add(&objective, p->whole->cost[p->variables.at[j]] * x[j]);
    for (const linear_entry *e = p->links.at; e < p->links.at + p->links.count; e++)
        s->row_value[e->row] += e->value * x[e->column];
    for (int k = 0; k < terms_count(&p->terms) && p->terms.all.at[k].row == OBJECTIVE_ROW; k++) {
        const curved_term *one = original(s, p, k);
        tape_load(&p->formulas.tape, &p->terms.all.at[k], x);
        double value = one->weight * tape_value(&p->formulas.tape, &p->terms.all.at[k]);
        if (one->row == OBJECTIVE_ROW)
            sum_add(&objective, value);
        else
            s->row_value[one->row] += value;
    }
    return sum_value(objective);
}

static failure *evaluate(void *state, const query *call, answer *out)
{
    (void)call;
    group *g = state;
    convex_blocks *s = g->problem;
    convex_block *end = g->members + g->blocks.count;
    cut shape = {.group = out->group};
    out->value = 0;
    for (convex_block *own = g->members; own < end; own++) {
        TRY(solve_block(s, own));
        shape.constant += add_values(s, &own->piece, own->found.at->x);
        /* With an active artificial bound the cut still holds, but the value is inexact. */
        out->value += isfinite(own->bound) ? own->bound : own->found.verdict.objective;
        out->excess += !isfinite(own->bound);
    }
    for (int k = 0; k < s->engine.price_count; k++)
        s->slope[k] = s->row_value[s->row_of_price.at[k]];
    for (int k = 0; k < s->engine.price_count; k++)
        s->row_value[s->row_of_price.at[k]] = 0;
    TRY(cuts_add_dense(out->cuts, shape, s->slope, s->engine.price_count));
    for (const convex_block *own = g->members; own < end; own++)
        for (size_t j = 0; j < own->piece.variables.count; j++)
            TRY(cuts_extend_combination(out->cuts, own->piece.variables.at[j],
                                        own->found.at->x[j]));
    return NULL;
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
        failed = record_put(&own, "fences", FIELD_DOUBLE, g->members[k].artificial_radius,
                            g->members[k].piece.variables.count);
        failed = failed ? failed : interior_save(g->members[k].solver, &own);
        failed = failed ? failed : record_put(to, name, FIELD_TEXT, own.at, own.count);
    }
    record_free(&own);
    return failed;
}

static failure *load_block(group *g, int k, const record *from, record *own)
{
    char name[FIELD_NAME_SIZE];
    snprintf(name, sizeof name, "sector_%d", g->blocks.first + k);
    RECORD_GET_LIST(from, name, *own);
    RECORD_GET(own, "fences", g->members[k].artificial_radius, g->members[k].piece.variables.count);
    place_artificial_bounds(&g->members[k]);
    return interior_load(g->members[k].solver, own, g->problem->goal, NULL);
}

static failure *load_group(void *state, const record *from)
{
    group *g = state;
    record own = {0};
    failure *failed = NULL;
    for (int k = 0; k < g->blocks.count && !failed; k++)
        failed = load_block(g, k, from, &own);
    record_free(&own);
    return failed;
}

static failure *add_price(convex_blocks *s, int row, double side, double lower, double upper)
{
    APPEND(s->row_of_price, row);
    APPEND(s->demand, -side);
    APPEND(s->lower, lower);
    APPEND(s->upper, upper);
    return NULL;
}

/* A curved row gets only the price under which the blocks stay convex. */
static failure *add_prices(convex_blocks *s, int row, double lower, double upper, double bend)
{
    if (lower == upper && bend == 0)
        return add_price(s, row, lower, -INFINITY, INFINITY);
    if (isfinite(upper) && bend >= 0)
        TRY(add_price(s, row, upper, 0, INFINITY));
    return isfinite(lower) && bend <= 0 ? add_price(s, row, lower, -INFINITY, 0) : NULL;
}

failure *convex_blocks_open(convex_blocks *s, const double *bend, interior_goal goal)
{
    static const oracle CONVEX_BLOCKS = {.open = open_group,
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
                                .primal = PRIMAL_IN_CUTS,
                                .steps = &MANY_CUTS_STEPS,
                                .model_lp = {cut_model_solve, &s->model, .only = false},
                                .default_groups = s->partition.count,
                                .oracle = &CONVEX_BLOCKS,
                                .problem = s};
    return NULL;
}

void convex_blocks_close(convex_blocks *s)
{
    partition_free(&s->partition);
    cut_model_free(&s->model);
    free(s->row_of_price.at);
    free(s->lower.at);
    free(s->upper.at);
    free(s->demand.at);
    arena_free(&s->memory);
}

failure *convex_blocks_answer(convex_blocks *s, const double *price, block_range which, double *x,
                              double *y)
{
    TRY(price_rows(s, price));
    if (which.first == 0 && which.count > 0)
        COPY(y, s->row_price, s->partition.whole->program.rows);
    for (int number = which.first; number < which.first + which.count; number++) {
        convex_block own = {0};
        failure *failed = open_block(s, number, &own);
        failed = failed ? failed : solve_block(s, &own);
        for (int moves = 0; !failed && !isfinite(own.bound) && moves < MOST_MOVES; moves++)
            failed = solve_block(s, &own);
        if (!failed)
            piece_put_back(&own.piece, own.found.at->x, own.found.y, x, y);
        close_block(&own);
        TRY(failed);
    }
    return NULL;
}
