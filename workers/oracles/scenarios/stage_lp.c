#include "workers/oracles/scenarios/stage_lp.h"

#include <float.h>

/* A state on the edge of the feasible ones may miss it by rounding. Rows then give way by up to
 * this much in all. */
static const double VIOLATION_ALLOWED = 1e-8;
/* A cut is lowered by this share of its terms, for their rounding wherever it is evaluated. */
static const double CUT_ROUNDING = 8 * DBL_EPSILON;

static bool is_last(const stage_lp *s)
{
    return s->number + 1 == events_stages(s->tree);
}

failure *stage_lp_open(stage_lp *s, const event_tree *t, int number)
{
    const stage *own = &t->stages.at[number], *next = own + 1;
    *s = (stage_lp){t, number, .state_size = (int)own->state.count};
    s->own_rows = program_rows(&own->program);
    s->least_cost = program_least_cost(&own->program);
    NEW(&s->memory, s->slope, s->state_size);
    TRY(stage_copy(&s->copy, t, number));
    if (is_last(s))
        return NULL;
    NEW(&s->memory, s->source, next->state.count);
    for (size_t k = 0, here = 0; k < next->state.count; k++) {
        column_place wanted = next->state.at[k];
        while (wanted.stage < number && memcmp(&own->state.at[here], &wanted, sizeof wanted) != 0)
            here++;
        s->source[k] = wanted.stage == number ? wanted.column : -1 - (int)here;
    }
    return program_add_column(&s->copy.program, (linear_column){.cost = 1});
}

void stage_lp_close(stage_lp *s)
{
    stage_free(&s->copy);
    free(s->at_state.rows.at);
    free(s->at_state.columns.at);
    program_free(&s->elastic);
    linear_close(&s->solver);
    linear_close(&s->elastic_solver);
    arena_free(&s->memory);
}

failure *stage_lp_rest(stage_lp *s)
{
    linear_close(&s->elastic_solver);
    return linear_rest(&s->solver);
}

failure *stage_lp_archive(stage_lp *s, archive *a)
{
    TRY(program_archive(&s->copy.program, a));
    ARCHIVE_LIST(a, s->copy.links);
    ARCHIVE_ONE(a, s->loaded);
    ARCHIVE_ONE(a, s->cut_count);
    return linear_archive(&s->solver, a);
}

void stage_lp_set_event(stage_lp *s, const double *value)
{
    s->loaded &= !stage_set(&s->copy, s->tree, s->number, value);
}

static failure *add_cut(stage_lp *s, const cut_list *cuts, int j)
{
    linear_program *p = &s->copy.program;
    const cut *c = &cuts->cuts.at[j];
    int row = program_rows(p), theta = program_columns(p) - 1;
    for (size_t e = c->first; e < c->first + (size_t)c->length; e++) {
        int source = s->source[cuts->index.at[e]];
        if (source >= 0)
            TRY(program_add_entry(p, row, source, -cuts->value.at[e]));
        else
            APPEND(s->copy.links, (linear_entry){row, -1 - source, -cuts->value.at[e]});
    }
    if (!c->feasibility) {
        TRY(program_add_entry(p, row, theta, 1));
        p->columns.at[theta] = (linear_column){1, -INFINITY, INFINITY, false};
    }
    return program_add_row(p, c->constant, INFINITY);
}

failure *stage_lp_set_cuts(stage_lp *s, const cut_list *cuts)
{
    const stage *core = &s->tree->stages.at[s->number];
    linear_program *p = &s->copy.program;
    if (cuts != s->cuts) {
        p->rows.count = core->program.rows.count;
        p->entries.count = core->program.entries.count;
        s->copy.links.count = core->links.count;
        p->columns.at[p->columns.count - 1] = (linear_column){.cost = 1};
        s->loaded = false;
        s->cuts = cuts;
        s->cut_count = 0;
    }
    for (; s->cut_count < cuts_count(cuts); s->cut_count++) {
        TRY(add_cut(s, cuts, s->cut_count));
        s->loaded = false;
    }
    return NULL;
}

/* Moves the state to the right-hand side. */
static failure *build_at_state(stage_lp *s, const double *state)
{
    const linear_program *p = &s->copy.program;
    RESIZE(s->at_state.rows, p->rows.count);
    RESIZE(s->at_state.columns, p->columns.count);
    if (p->rows.count)
        COPY(s->at_state.rows.at, p->rows.at, p->rows.count);
    if (p->columns.count)
        COPY(s->at_state.columns.at, p->columns.at, p->columns.count);
    s->at_state.entries = p->entries;
    double largest = 0;
    for (size_t k = 0; k < s->copy.links.count; k++) {
        const linear_entry *e = &s->copy.links.at[k];
        double term = e->value * state[e->column];
        s->at_state.rows.at[e->row].lower -= term;
        s->at_state.rows.at[e->row].upper -= term;
        largest = e->row < s->own_rows && fabs(term) > largest ? fabs(term) : largest;
    }
    linear_inherit(&s->solver, s->least_cost, largest, NULL);
    if (!s->loaded)
        TRY(linear_load(&s->solver, &s->at_state));
    s->loaded = true;
    return NULL;
}

/* Sets the slope, and returns the cut's value at the state. */
static double find_cut(stage_lp *s, const double *state, const linear_answer *lp)
{
    double terms = 0;
    ZERO(s->slope, s->state_size);
    for (size_t k = 0; k < s->copy.links.count; k++) {
        const linear_entry *e = &s->copy.links.at[k];
        s->slope[e->column] -= e->value * lp->price[e->row];
        terms += fabs(e->value * lp->price[e->row] * state[e->column]);
    }
    return lp->dual_value - CUT_ROUNDING * terms;
}

static failure *find_least_violation(stage_lp *s, linear_answer *out)
{
    linear_program *p = &s->elastic;
    TRY(program_copy(p, &s->at_state));
    TRY(program_make_elastic(p));
    TRY(linear_load(&s->elastic_solver, p));
    s->elastic_solver.certificate.inherited_side = s->solver.certificate.inherited_side;
    s->elastic_solver.certificate.inherited_cost = 1;
    return linear_solve(&s->elastic_solver, p, NULL, out);
}

/* Sets `widening` if the rows had to give way. */
static failure *examine_infeasibility(stage_lp *s, const double *state, linear_basis *basis,
                                      double *widening, stage_answer *out)
{
    linear_answer least;
    TRY(find_least_violation(s, &least));
    double unit = s->solver.certificate.inherited_side;
    if (least.value <= VIOLATION_ALLOWED * fmax(1, unit)) {
        *widening = 2 * least.value + PROOF_TOLERANCE * unit;
        for (int i = 0; i < program_rows(&s->at_state); i++) {
            s->at_state.rows.at[i].lower -= *widening;
            s->at_state.rows.at[i].upper += *widening;
        }
        TRY(linear_solve(&s->solver, &s->at_state, basis, &out->lp));
        if (out->lp.status != LINEAR_INFEASIBLE)
            return NULL;
    }
    /* Without a least violation, a column's bounds have crossed, whatever the state. */
    ZERO(s->slope, s->state_size);
    out->value = least.x ? find_cut(s, state, &least) : 1;
    return NULL;
}

/* The state may be so far out that the box has to grow before it holds a solution. */
static failure *solve_in_box(stage_lp *s, double box, linear_basis *basis, linear_answer *out)
{
    for (; !out->x && box < LARGEST_BOX * BOX_GROWTH; box *= BOX_GROWTH) {
        for (int j = 0; j < program_columns(&s->at_state) - 1; j++) {
            linear_column own = s->copy.program.columns.at[j], *column = &s->at_state.columns.at[j];
            column->lower = fmax(own.lower, fmin(own.upper, 0) - box);
            column->upper = fmin(own.upper, fmax(own.lower, 0) + box);
        }
        TRY(linear_solve(&s->solver, &s->at_state, basis, out));
    }
    return NULL;
}

failure *stage_lp_solve(stage_lp *s, const double *state, double box, linear_basis *basis,
                        stage_answer *out)
{
    linear_program *p = &s->at_state;
    double widening = 0, violation_cost = 0;
    TRY(build_at_state(s, state));
    *out = (stage_answer){.gives_cut = true};
    TRY(linear_solve(&s->solver, p, basis, &out->lp));
    if (out->lp.status == LINEAR_INFEASIBLE)
        TRY(examine_infeasibility(s, state, basis, &widening, out));
    int theta = program_columns(p) - 1;
    if (out->lp.status == LINEAR_UNBOUNDED && !is_last(s)) {
        TRY(solve_in_box(s, box, basis, &out->lp));
        out->lp.status = LINEAR_UNBOUNDED;
        out->gives_cut = false;
    }
    if (!out->lp.x)
        return NULL;
    /* The cost that the widened rows have saved is added back. */
    for (int i = 0; widening > 0 && i < program_rows(p); i++)
        violation_cost += widening * fabs(out->lp.price[i]);
    out->value = find_cut(s, state, &out->lp) + violation_cost;
    linear_program own = {.columns = {p->columns.at, p->columns.count - !is_last(s), 0}};
    out->own_cost = program_cost(&own, out->lp.x) + violation_cost +
                    2 * DBL_EPSILON * s->solver.certificate.cost.size;
    out->gives_cut &= is_last(s) || isinf(p->columns.at[theta].lower);
    return NULL;
}

void stage_lp_next_state(const stage_lp *s, const double *state, const double *y, double *next)
{
    for (size_t k = 0; k < s->tree->stages.at[s->number + 1].state.count; k++)
        next[k] = s->source[k] >= 0 ? y[s->source[k]] : state[-1 - s->source[k]];
}
