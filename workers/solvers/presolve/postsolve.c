/* Undoes the steps, last first. After each, x and the prices solve the program as it was before
 * that step, and the reduced costs that the earlier steps need are known. */
#include "workers/solvers/presolve/presolve.h"

#include "workers/solvers/presolve/repair.h"

typedef struct undoing {
    double *x, *price;
    term_sum *reduced_cost;
    double row_size; /* of the terms of the last row that a column was moved to meet, in its unit */
    const postsolve_stack *stack;
    size_t first_term, first_range; /* of the step in hand */
} undoing;

static void add_term(term_sum *sum, double term)
{
    sum->value += term;
    sum->size += fabs(term);
}

static int term_index(const undoing *u, int t)
{
    return u->stack->term_index.at[u->first_term + (size_t)t];
}

static double term_value(const undoing *u, int t)
{
    return u->stack->term_value.at[u->first_term + (size_t)t];
}

static const linear_row *pop_two_ranges(undoing *u)
{
    u->first_range -= 2;
    return &u->stack->ranges.at[u->first_range];
}

static term_sum sum_terms(const undoing *u, const presolve_step *step, const double *factors)
{
    term_sum sum = {0};
    for (int t = 0; t < step->terms; t++)
        add_term(&sum, term_value(u, t) * factors[term_index(u, t)]);
    return sum;
}

static void add_price(undoing *u, const presolve_step *step, double change)
{
    u->price[step->row] += change;
    for (int t = 0; t < step->terms; t++)
        u->reduced_cost[term_index(u, t)].value -= term_value(u, t) * change;
}

static void undo_bound(undoing *u, const presolve_step *step)
{
    double *reduced_cost = &u->reduced_cost[step->column].value;
    if (!(side_pressed_by(*reduced_cost) & step->sides))
        return;
    add_price(u, step, *reduced_cost / step->value);
    *reduced_cost = 0;
}

/* The least price at which every column presses on the bound that it was fixed at. */
static void undo_forcing(undoing *u, const presolve_step *step)
{
    double price = 0;
    for (int t = 0; t < step->terms; t++) {
        double needed = u->reduced_cost[term_index(u, t)].value / term_value(u, t);
        price = step->sides == LOWER_SIDE ? fmax(price, needed) : fmin(price, needed);
    }
    add_price(u, step, price);
}

/* Any value that meets the row will do: what it adds to the duality gap in the row, it takes from
 * the gap at its bound.
 *
 * A column in two equations can leave their joint residual in either. The one with the larger terms
 * can bear more: a balance of power must not get the rounding error of a season's stored energy. */
static void undo_slack(undoing *u, const presolve_step *step)
{
    const linear_row *ranges = pop_two_ranges(u);
    term_sum rest = sum_terms(u, step, u->x);
    double size = rest.size / fabs(step->value);
    if (step->kind == STEP_SECOND_EQUATION && size >= u->row_size)
        return;
    u->row_size = size;
    linear_row allowed = range_solve(ranges[0], rest.value, step->value);
    u->x[step->column] = range_nearest(ranges[1], range_nearest(allowed, u->x[step->column]));
}

static void undo_parallel_row(undoing *u, const presolve_step *step)
{
    if (!(side_pressed_by(u->price[step->other]) & step->sides))
        return;
    u->price[step->row] = u->price[step->other] / step->value;
    u->price[step->other] = 0;
}

/* Every split within the bounds leaves the same gap, so the column takes as little as it can. */
static void undo_parallel_column(undoing *u, const presolve_step *step)
{
    const linear_row *ranges = pop_two_ranges(u);
    double both = u->x[step->other];
    linear_row allowed = range_solve(ranges[0], both, -step->value);
    double own = range_nearest(ranges[1], range_nearest(allowed, 0));
    u->x[step->column] = own;
    u->x[step->other] = range_nearest(ranges[0], both - step->value * own);
}

static void undo(undoing *u, const presolve_step *step)
{
    u->first_term -= (size_t)step->terms;
    switch ((step_kind)step->kind) {
    case STEP_COLUMN:
        u->x[step->column] = step->value;
        /* fall through */
    case STEP_KEPT_COLUMN:
        u->reduced_cost[step->column].value += step->cost - sum_terms(u, step, u->price).value;
        break;
    case STEP_BOUND:
        undo_bound(u, step);
        break;
    case STEP_FORCING:
        undo_forcing(u, step);
        break;
    case STEP_SUBSTITUTION:
        /* The other columns' reduced costs had this price in them already. */
        u->price[step->row] = u->reduced_cost[step->column].value / step->value;
        u->reduced_cost[step->column].value = 0;
        /* fall through */
    case STEP_SLACK:
    case STEP_SECOND_EQUATION:
        undo_slack(u, step);
        break;
    case STEP_PARALLEL_ROW:
        undo_parallel_row(u, step);
        break;
    case STEP_PARALLEL_COLUMN:
        undo_parallel_column(u, step);
        break;
    }
}

static void add_curvature(const entry_list *quadratic, const double *x, term_sum *reduced_cost)
{
    for (size_t e = 0; e < quadratic->count; e++) {
        linear_entry q = quadratic->at[e];
        add_term(&reduced_cost[q.row], q.value * x[q.column]);
        if (q.row != q.column)
            add_term(&reduced_cost[q.column], q.value * x[q.row]);
    }
}

static void undo_steps(const entry_list *quadratic, undoing u)
{
    const postsolve_stack *stack = u.stack;
    u.first_term = stack->term_index.count;
    u.first_range = stack->ranges.count;
    /* A column of Q was either kept or fixed, so Qx is known from the start. */
    for (size_t s = 0; quadratic->count > 0 && s < stack->steps.count; s++)
        if (stack->steps.at[s].kind == STEP_COLUMN)
            u.x[stack->steps.at[s].column] = stack->steps.at[s].value;
    add_curvature(quadratic, u.x, u.reduced_cost);
    for (size_t s = stack->steps.count; s-- > 0;)
        undo(&u, &stack->steps.at[s]);
}

/* The reduced costs are computed afresh from the original, so that those which a singleton row
 * takes over vanish to rounding. */
static void price_columns(const linear_program *original, const entry_list *quadratic, undoing u)
{
    for (int j = 0; j < program_columns(original); j++) {
        const linear_column *column = &original->columns.at[j];
        u.x[j] = range_nearest(column_range(column), u.x[j]);
        u.reduced_cost[j] = (term_sum){column->cost, fabs(column->cost)};
    }
    add_curvature(quadratic, u.x, u.reduced_cost);
    for (size_t e = 0; e < original->entries.count; e++) {
        linear_entry entry = original->entries.at[e];
        add_term(&u.reduced_cost[entry.column], -entry.value * u.price[entry.row]);
    }
}

static void price_singleton_rows(const linear_program *original, undoing u)
{
    for (int j = 0; j < program_columns(original); j++) {
        double reduced_cost = u.reduced_cost[j].value;
        int e = reduced_cost > 0 ? u.stack->sources.at[j].lower : u.stack->sources.at[j].upper;
        if (e >= 0 && reduced_cost != 0)
            u.price[original->entries.at[e].row] = reduced_cost / original->entries.at[e].value;
    }
}

static failure *restore(const linear_program *original, const entry_list *quadratic, undoing u,
                        arena *scratch)
{
    NEW(scratch, u.reduced_cost, program_columns(original));
    undo_steps(quadratic, u);
    price_columns(original, quadratic, u);
    TRY(repair_reduced_costs(original, u.stack->sources.at, u.reduced_cost, u.price));
    price_singleton_rows(original, u);
    return NULL;
}

failure *postsolve(const presolved *p, const linear_program *original, const entry_list *quadratic,
                   const double *x, const double *price, double *original_x, double *original_price)
{
    const postsolve_stack *stack = &p->stack;
    for (int i = 0; i < program_rows(original); i++)
        original_price[i] = 0;
    for (size_t i = 0; i < stack->kept_rows.count; i++)
        if (side_pressed_by(price[i]) & stack->kept_sides.at[i])
            original_price[stack->kept_rows.at[i]] = price[i];
    for (size_t j = 0; j < stack->kept_columns.count; j++)
        original_x[stack->kept_columns.at[j]] = x[j];
    arena scratch = {0};
    failure *failed =
        restore(original, quadratic,
                (undoing){.stack = stack, .x = original_x, .price = original_price}, &scratch);
    arena_free(&scratch);
    return failed;
}
