#include "workers/solvers/presolve/repair.h"

#include "common/data/packed_matrix.h"

/* Proofs excuse a share of 1e-9 or more of the terms. This leaves them a margin. */
static const double HARMLESS_SHARE = 5e-10;
/* Each stray column walks its rows, and a long row seldom suits all of its columns. */
enum { LONGEST_ROW = 200 };

typedef struct repair {
    const linear_program *program;
    const bound_source *sources;
    term_sum *reduced_cost;
    double *price;
    /* The rows that the stray columns are in, numbered afresh, with all of their entries. */
    int_list rows;
    entry_list entries, stray_entries;
    packed_matrix by_rows;
    arena memory;
} repair;

static bool is_stray(const repair *r, int j, term_sum reduced_cost)
{
    if (fabs(reduced_cost.value) <= HARMLESS_SHARE * reduced_cost.size)
        return false;
    const linear_column *column = &r->program->columns.at[j];
    return reduced_cost.value > 0 ? r->sources[j].lower < 0 && isinf(column->lower)
                                  : r->sources[j].upper < 0 && isinf(column->upper);
}

static failure *gather_rows(repair *r, const bool *stray)
{
    const linear_program *p = r->program;
    int *place = NULL; /* from 1 */
    NEW(&r->memory, place, program_rows(p));
    for (size_t e = 0; e < p->entries.count; e++) {
        linear_entry entry = p->entries.at[e];
        if (!stray[entry.column] || entry.value == 0)
            continue;
        if (!place[entry.row]) {
            APPEND(r->rows, entry.row);
            place[entry.row] = (int)r->rows.count;
        }
        APPEND(r->stray_entries, (linear_entry){place[entry.row] - 1, entry.column, entry.value});
    }
    for (size_t e = 0; e < p->entries.count; e++) {
        linear_entry entry = p->entries.at[e];
        if (place[entry.row])
            APPEND(r->entries, (linear_entry){place[entry.row] - 1, entry.column, entry.value});
    }
    linear_program part = {.rows.count = r->rows.count, .entries = r->entries};
    return packed_fill(&r->by_rows, &part, true);
}

static term_sum repriced(term_sum reduced_cost, double entry, double old_price, double new_price)
{
    return (term_sum){reduced_cost.value - entry * (new_price - old_price),
                      reduced_cost.size + fabs(entry) * (fabs(new_price) - fabs(old_price))};
}

/* Lets the entry's row take its column's reduced cost, unless another column would stray more. */
static void pass_to_row(repair *r, linear_entry entry)
{
    const int *column = r->by_rows.index.at;
    const double *value = r->by_rows.value.at;
    int i = r->rows.at[entry.row];
    int first = r->by_rows.first.at[entry.row], end = r->by_rows.first.at[entry.row + 1];
    double old = r->price[i], price = old + r->reduced_cost[entry.column].value / entry.value;
    if (end - first < 2 || end - first > LONGEST_ROW ||
        side_pressed_by(price) & ~finite_sides(r->program->rows.at[i]))
        return;
    for (int e = first; e < end; e++) {
        term_sum before = r->reduced_cost[column[e]],
                 after = repriced(before, value[e], old, price);
        if (column[e] != entry.column && is_stray(r, column[e], after) &&
            !(is_stray(r, column[e], before) && fabs(after.value) < fabs(before.value)))
            return;
    }
    for (int e = first; e < end; e++)
        r->reduced_cost[column[e]] = repriced(r->reduced_cost[column[e]], value[e], old, price);
    r->reduced_cost[entry.column].value = 0;
    r->price[i] = price;
}

static failure *pass_strays(repair *r)
{
    bool *stray = NULL, any = false;
    NEW(&r->memory, stray, program_columns(r->program));
    for (int j = 0; j < program_columns(r->program); j++)
        any |= stray[j] = is_stray(r, j, r->reduced_cost[j]);
    if (!any)
        return NULL;
    TRY(gather_rows(r, stray));
    for (size_t e = 0; e < r->stray_entries.count; e++) {
        linear_entry entry = r->stray_entries.at[e];
        if (is_stray(r, entry.column, r->reduced_cost[entry.column]))
            pass_to_row(r, entry);
    }
    return NULL;
}

failure *repair_reduced_costs(const linear_program *p, const bound_source *sources,
                              term_sum *reduced_cost, double *price)
{
    repair r = {.program = p, .sources = sources, .reduced_cost = reduced_cost, .price = price};
    failure *failed = pass_strays(&r);
    free(r.rows.at);
    free(r.entries.at);
    free(r.stray_entries.at);
    packed_free(&r.by_rows);
    arena_free(&r.memory);
    return failed;
}
