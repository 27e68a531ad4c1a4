#include "workers/oracles/lagrangian/lagrangian.h"

#include "common/base/sum.h"

#include <float.h>

/* A block remembers this many last solutions. The best of them at the new prices is the one that a
 * search must beat. */
enum { REMEMBERED = 16 };
/* Prices are taken to diverge at RUNAWAY times the largest cost. Beyond DROWNING_PRICE the costs
 * are lost in their rounding and they grow only slowly, so the factor LEAST_RUNAWAY is enough
 * there. */
static const double RUNAWAY = 1e9, DROWNING_PRICE = 1e15, LEAST_RUNAWAY = 1e4;
/* A ray's entries are at most 1. Its use of a linking row below this is rounding, which huge prices
 * would magnify. */
static const double RAY_NOISE = 1e-12;
/* A block's value is lowered by this share for rounding, since the values of other blocks may
 * cancel it. */
static const double ROUNDING = 4 * DBL_EPSILON;
/* The dense matrices of all blocks' solvers together may take this many bytes. */
static const double DENSE_MEMORY = 5e8;

typedef struct member {
    priced_block block;
    bool integer;
    double *cost, least_cost; /* without prices */
    double *terms;            /* by column: see priced_block_charge */
    linear_solver solver;
    double *known;
    int64_t solutions; /* found so far */
    linear_answer found;
} member;

typedef struct group {
    lagrangian *problem;
    block_range blocks;
    member *members;
    arena memory;
} group;

static failure *open_member(group *g, int number, member *m)
{
    const lagrangian *l = g->problem;
    const linear_program *p = &m->block.program;
    TRY(l->source.make(l->source.names.context, number, &m->block));
    m->integer = program_has_integers(p);
    NEW(&g->memory, m->cost, p->columns.count);
    NEW(&g->memory, m->terms, p->columns.count);
    NEW(&g->memory, m->known, m->integer ? REMEMBERED * p->columns.count : 0);
    for (int j = 0; !l->without_costs && j < program_columns(p); j++)
        m->cost[j] = p->columns.at[j].cost;
    m->least_cost = l->without_costs ? 1 : program_least_cost(p);
    m->solver.save_memory =
        sizeof(double) * pow(program_rows(p), 2) * l->engine.block_count > DENSE_MEMORY;
    return linear_load(&m->solver, p);
}

static failure *open_group(void *problem, int number, block_range blocks, void **state)
{
    (void)number;
    group *g = *state = calloc(1, sizeof *g);
    NEED(g);
    *g = (group){problem, blocks, .members = NULL};
    NEW(&g->memory, g->members, blocks.count);
    for (int k = 0; k < blocks.count; k++)
        TRY(open_member(g, blocks.first + k, &g->members[k]));
    return NULL;
}

static void close_group(void *state)
{
    group *g = state;
    for (member *m = g->members; m && m < g->members + g->blocks.count; m++) {
        g->problem->work += m->solver.work;
        program_free(&m->block.program);
        free(m->block.links.at);
        linear_close(&m->solver);
    }
    arena_free(&g->memory);
    free(g);
}

static failure *check_prices(void *problem, const query *m, bool exact)
{
    (void)exact;
    const lagrangian *l = problem;
    double scale = l->source.cost_scale;
    double most = fmax(fmin(RUNAWAY * scale, DROWNING_PRICE), LEAST_RUNAWAY * scale);
    for (int i = 0; i < l->engine.price_count; i++)
        if (fabs(m->price[i]) > most)
            return failure_new(WALRAS_UNBOUNDED, "the prices grow without limit");
    return NULL;
}

static failure *solve_integer(member *m, double gap)
{
    const linear_program *p = &m->block.program;
    linear_answer best = {LINEAR_OPTIMAL, .value = INFINITY};
    for (int k = 0; k < m->solutions && k < REMEMBERED; k++) {
        const double *x = m->known + (size_t)k * p->columns.count;
        double value = program_cost(p, x);
        best.x = value < best.value ? x : best.x;
        best.value = fmin(value, best.value);
    }
    integer_limits limits = NO_INTEGER_LIMITS;
    limits.gap = gap;
    limits.cutoff = best.x ? best.value - fmax(gap, 1e-11 * fabs(best.value)) : INFINITY;
    TRY(linear_solve_integer(&m->solver, p, limits, &m->found));
    if (m->found.x) {
        size_t slot = (size_t)(m->solutions++ % REMEMBERED);
        /* NOLINTNEXTLINE(*.NonNullParamChecker): an integer block has these slots. */
        COPY(m->known + slot * p->columns.count, m->found.x, p->columns.count);
    } else if (best.x && m->found.status == LINEAR_INFEASIBLE) {
        best.bound = fmin(m->found.bound, best.value);
        m->found = best;
    }
    return NULL;
}

void priced_block_charge(priced_block *b, const double *price, double *terms)
{
    /* Beside the price of a huge penalty, a cost is allowed little more than its rounding. */
    static const double ORDINARY_TERM = 1e4, SHARE_BEYOND = 2e-6;
    ZERO(terms, b->program.columns.count);
    for (const linear_entry *e = b->links.at, *end = e + b->links.count; e < end; e++) {
        double term = price[e->row] * e->value, size = fabs(term);
        b->program.columns.at[e->column].cost -= term;
        terms[e->column] += (size < ORDINARY_TERM ? size : ORDINARY_TERM) + SHARE_BEYOND * size;
    }
}

/* Leaves a solution in `found` or, if it is unbounded, a ray. */
static failure *solve_member(member *m, const double *price, double gap)
{
    linear_program *p = &m->block.program;
    for (int j = 0; j < program_columns(p); j++)
        p->columns.at[j].cost = m->cost[j];
    priced_block_charge(&m->block, price, m->terms);
    linear_inherit(&m->solver, m->least_cost, 0, m->terms);
    TRY(m->integer ? solve_integer(m, gap) : linear_solve(&m->solver, p, NULL, &m->found));
    if (m->found.status == LINEAR_UNBOUNDED) {
        TRY(linear_find_ray(&m->solver, p, &m->found));
        m->found.status = LINEAR_UNBOUNDED;
    }
    return NULL;
}

/* Adds one cut for the solutions that these members have found. */
static failure *add_cut(lagrangian *l, const member *members, int count, cut shape, cut_list *to)
{
    for (const member *m = members; m < members + count; m++) {
        const double *x = m->found.x;
        shape.constant +=
            m->block.weight * sum_of_products(m->cost, x, program_columns(&m->block.program));
        for (size_t k = 0; k < m->block.links.count; k++) {
            const linear_entry *e = &m->block.links.at[k];
            l->slope[e->row] -= m->block.weight * e->value * x[e->column];
            marks_add(&l->marked, e->row);
        }
    }
    /* The rows rise, so their values can be packed in place. */
    for (int k = 0, marked = marks_drain(&l->marked, l->touched); k < marked; k++) {
        double value = l->slope[l->touched[k]];
        l->slope[l->touched[k]] = 0;
        l->touched[shape.length] = l->touched[k];
        l->slope[shape.length] = value;
        shape.length += fabs(value) > (shape.feasibility ? RAY_NOISE * members->block.weight : 0);
    }
    failure *failed = cuts_add(to, shape, l->touched, l->slope);
    ZERO(l->slope, shape.length);
    TRY(failed);
    /* A cut from a ray always records some column, so that its block can be told. */
    for (const member *m = members; m < members + count; m++)
        for (int j = 0; j < m->block.recorded; j++)
            if (m->found.x[j] != 0 || (shape.feasibility && j == 0))
                TRY(cuts_extend_combination(to, m->block.first_recorded + j, m->found.x[j]));
    return NULL;
}

static failure *evaluate(void *state, const query *call, answer *out)
{
    group *g = state;
    lagrangian *l = g->problem;
    double constant = out->group == 0 && !l->without_costs ? l->source.constant : 0;
    double gap = isfinite(call->accuracy) ? fmax(call->accuracy, 0) / l->engine.block_count : 0;
    precise_sum value = {constant, 0};
    bool bounded = true;
    for (int k = 0; k < g->blocks.count; k++) {
        member *m = &g->members[k];
        TRY(solve_member(m, call->price, gap / m->block.weight));
        if (!m->found.x)
            return failure_new(WALRAS_INFEASIBLE, "%s is infeasible",
                               label_of(l->source.names, g->blocks.first + k).text);
        sum_add(&value, m->block.weight * (m->found.bound - ROUNDING * fabs(m->found.bound)));
        if (m->found.status == LINEAR_UNBOUNDED) {
            TRY(add_cut(l, m, 1, (cut){.group = out->group, .feasibility = true}, out->cuts));
            bounded = false;
        }
    }
    out->value = bounded ? sum_value(value) : -INFINITY;
    if (bounded)
        TRY(add_cut(l, g->members, g->blocks.count,
                    (cut){.group = out->group, .constant = constant}, out->cuts));
    for (int k = 0; k < g->blocks.count; k++)
        TRY(linear_rest(&g->members[k].solver));
    return NULL;
}

static failure *archive_group(void *state, archive *a)
{
    group *g = state;
    for (member *m = g->members; m < g->members + g->blocks.count; m++) {
        ARCHIVE_ONE(a, m->solutions);
        TRY(archive_sparse(a, m->known,
                           m->integer ? REMEMBERED * m->block.program.columns.count : 0));
        TRY(linear_archive(&m->solver, a));
    }
    return NULL;
}

failure *lagrangian_open(lagrangian *l, block_source source, int price_count, int block_count)
{
    static const oracle BLOCKS = {.open = open_group,
                                  .close = close_group,
                                  .prepare = check_prices,
                                  .evaluate = evaluate,
                                  .cache = archive_group};
    *l = (lagrangian){source, .model.problem = &l->engine};
    l->engine = (decomposition){.price_count = price_count,
                                .block_count = block_count,
                                .default_groups = block_count,
                                .primal = PRIMAL_IN_CUTS,
                                .steps = &MANY_CUTS_STEPS,
                                .model_lp = {cut_model_solve, &l->model, .only = false},
                                .oracle = &BLOCKS,
                                .problem = l};
    NEW(&l->memory, l->slope, price_count);
    NEW(&l->memory, l->touched, price_count);
    return marks_create(&l->marked, &l->memory, price_count);
}

void lagrangian_close(lagrangian *l)
{
    cut_model_free(&l->model);
    arena_free(&l->memory);
}

void lagrangian_mix(const cut_list *cuts, double *recorded)
{
    for (int j = 0; j < cuts_count(cuts); j++) {
        const cut *c = &cuts->cuts.at[j];
        size_t first = c->first + (size_t)c->length;
        for (size_t e = first; e < first + (size_t)c->combination_length; e++)
            recorded[cuts->index.at[e]] += c->weight * cuts->value.at[e];
    }
}
