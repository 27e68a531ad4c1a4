/* Solves the scenarios of a group by bunching. One matrix product gives each scenario of a bunch
 * the best bound from the bases met so far. That basis is either shown to be optimal by its
 * basis_map, or is where the LP solver starts. When an estimate will do, the bounds stand in for
 * the scenarios that are left. */
#include "workers/oracles/scenarios/recourse.h"

#include "common/base/sum.h"
#include "workers/oracles/scenarios/duals.h"
#include "workers/oracles/scenarios/stage_lp.h"

#include <cblas.h>

enum { BUNCH = 64 };
/* The pool has room for this many bases per scenario, up to a limit. */
enum { VERTICES_PER_SCENARIO = 12, MOST_VERTICES = 1024 };
/* A group keeps its scenarios' numbers if they are no more than this, and else makes them anew. */
enum { MOST_KEPT_NUMBERS = 1 << 17 };
/* Bounds count as equal within this share. */
static const double TIE = 1e-10;

/* Over some scenarios, the sums of their costs and slopes, weighted by probability. */
typedef struct expectation {
    precise_sum cost;
    double *slope;
} expectation;

typedef struct bunching_group {
    const event_tree *tree;
    block_range events;
    int site_count, shift_count;
    int *shift_of; /* by site */
    stage_lp lp;
    dual_pool pool;
    linear_basis basis;

    /* Each x starts with the scenario after the last one solved, so that all get their turn. */
    double *x;
    int start, solved;
    expectation exact, estimated;
    double excess; /* of the solved scenarios' costs over their bounds */

    bool keeps_all;
    double *numbers;               /* by scenario: its sites' values, then its probability */
    double *shifts, *bounds;       /* by scenario of the bunch */
    double *weight;                /* by vertex: probability that is not yet in a slope */
    int fresh[BUNCH], fresh_count; /* the vertices that are newer than `bounds` */
    arena memory;
} bunching_group;

bool bunching_applies(const event_tree *t)
{
    bool apply = events_stages(t) == 2;
    for (size_t k = 0; k < t->sites.count; k++)
        apply &= t->sites.at[k].kind <= SITE_LINK || t->sites.at[k].stage == 0;
    return apply;
}

static failure *find_shifted_rows(bunching_group *b)
{
    const stage *core = b->pool.core;
    int *shift_of_row = NULL;
    NEW(&b->memory, shift_of_row, core->program.rows.count);
    NEW(&b->memory, b->shift_of, b->site_count);
    for (size_t k = 0; k < core->sites.count; k++) {
        const site *s = &b->tree->sites.at[core->sites.at[k]];
        int row = s->kind == SITE_LINK ? core->links.at[s->index].row : s->index;
        if (!shift_of_row[row]) {
            APPEND(b->pool.shifted_rows, row);
            shift_of_row[row] = ++b->shift_count;
        }
        b->shift_of[core->sites.at[k]] = shift_of_row[row] - 1;
    }
    return NULL;
}

static double *numbers_of(const bunching_group *b, int scenario)
{
    return b->numbers +
           (size_t)(b->keeps_all ? scenario : scenario % BUNCH) * (size_t)(b->site_count + 1);
}

static void make_scenario(bunching_group *b, int scenario)
{
    double *numbers = numbers_of(b, scenario);
    numbers[b->site_count] =
        events_make(b->tree, FIRST_BRANCHING, b->events.first + scenario, numbers).probability;
}

static failure *open_group(const event_tree *t, block_range events, void **state)
{
    bunching_group *b = *state = calloc(1, sizeof *b);
    NEED(b);
    int n = (int)t->stages.at[1].state.count;
    double most = fmin(VERTICES_PER_SCENARIO * (double)events.count, MOST_VERTICES);
    *b = (bunching_group){t, events, .site_count = (int)t->sites.count,
                          .pool = {&t->stages.at[1], n, .most = (int)most}};
    int bunch = events.count < BUNCH ? events.count : BUNCH;
    b->keeps_all = (b->site_count + 1.0) * events.count <= MOST_KEPT_NUMBERS;
    TRY(stage_lp_open(&b->lp, t, 1));
    TRY(find_shifted_rows(b));
    NEW(&b->memory, b->x, n);
    NEW(&b->memory, b->exact.slope, n);
    NEW(&b->memory, b->estimated.slope, n);
    NEW(&b->memory, b->numbers, (b->keeps_all ? events.count : BUNCH) * (b->site_count + 1));
    NEW(&b->memory, b->shifts, bunch * b->shift_count);
    NEW(&b->memory, b->bounds, bunch * b->pool.most);
    NEW(&b->memory, b->weight, b->pool.most);
    for (int s = 0; b->keeps_all && s < events.count; s++)
        make_scenario(b, s);
    b->x[0] = NAN;
    return NULL;
}

static void close_group(void *state)
{
    bunching_group *b = state;
    stage_lp_close(&b->lp);
    duals_free(&b->pool);
    free(b->basis.at);
    arena_free(&b->memory);
    free(b);
}

/* One scenario of the present bunch. */
typedef struct member {
    int scenario;
    const double *numbers;
    double *shift, *bounds;
    int best; /* -1 while the pool is empty */
} member;

static member member_at(const bunching_group *b, int first, int k)
{
    return (member){first + k, numbers_of(b, first + k),
                    b->shifts + (size_t)k * (size_t)b->shift_count,
                    b->bounds + (size_t)k * (size_t)b->pool.most, -1};
}

/* A random link shifts its row too, since x is given. */
static void bound_bunch(bunching_group *b, int first, int count)
{
    const stage *core = b->pool.core;
    ZERO(b->shifts, count * b->shift_count);
    for (int k = 0; k < count; k++) {
        if (!b->keeps_all)
            make_scenario(b, first + k);
        member m = member_at(b, first, k);
        for (const int *at = core->sites.at, *end = at + core->sites.count; at < end; at++) {
            const site *s = &b->tree->sites.at[*at];
            m.shift[b->shift_of[*at]] +=
                s->kind == SITE_SIDE
                    ? m.numbers[*at]
                    : (s->core - m.numbers[*at]) * b->x[core->links.at[s->index].column];
        }
    }
    duals_bound(&b->pool, b->shifts, count, b->bounds);
    b->fresh_count = 0;
    b->pool.clock++;
}

static void choose_vertex(const bunching_group *b, member *m)
{
    for (int k = 0; k < b->fresh_count; k++)
        m->bounds[b->fresh[k]] = duals_bound_one(&b->pool, b->fresh[k], m->shift);
    double most = -INFINITY;
    for (int v = 0; v < duals_count(&b->pool); v++)
        if (m->bounds[v] > most) {
            most = m->bounds[v];
            m->best = v;
        }
}

/* Several bases may share the best dual solution. */
static bool is_answered_by_a_map(bunching_group *b, member *m)
{
    double tied = m->best < 0 ? 0 : m->bounds[m->best] - TIE * (1 + fabs(m->bounds[m->best]));
    double cost = 0;
    for (int v = 0; v < duals_count(&b->pool); v++)
        if (m->bounds[v] >= tied &&
            basis_map_confirms(&b->pool.vertices.at[v].map, m->shift, m->bounds[v], &cost)) {
            b->excess += m->numbers[b->site_count] * (cost - m->bounds[v]);
            m->best = v;
            return true;
        }
    return false;
}

static failure *solve_member(bunching_group *b, member *m, recourse_answer *out)
{
    dual_pool *pool = &b->pool;
    stage_answer found;
    if (m->best >= 0)
        COPY(b->basis.at, pool->vertices.at[m->best].basis.at, b->basis.count);
    stage_lp_set_event(&b->lp, m->numbers);
    TRY(stage_lp_solve(&b->lp, b->x, 0, &b->basis, &found));
    if (found.lp.status != LINEAR_OPTIMAL) {
        out->kind = found.lp.status == LINEAR_INFEASIBLE ? RECOURSE_INFEASIBLE : RECOURSE_UNBOUNDED;
        out->culprit = b->events.first + m->scenario;
        out->at_x = found.value;
        COPY(out->slope, b->lp.slope, pool->state_size);
        return NULL;
    }
    b->excess += m->numbers[b->site_count] * (found.own_cost - found.value);
    for (m->best = 0; m->best < duals_count(pool); m->best++)
        if (fabs(m->bounds[m->best] - found.value) <= TIE * (1 + fabs(found.value)) &&
            memcmp(pool->vertices.at[m->best].basis.at, b->basis.at, b->basis.count) == 0)
            return duals_confirm(pool, m->best);
    TRY(duals_enter(pool, &found, &b->basis, m->shift, &m->best));
    b->fresh[b->fresh_count++] = m->best;
    m->bounds[m->best] = found.value;
    return NULL;
}

static void count_member(bunching_group *b, const member *m, expectation *in)
{
    const stage *core = b->pool.core;
    double probability = m->numbers[b->site_count];
    sum_add(&in->cost, probability * m->bounds[m->best]);
    b->weight[m->best] += probability;
    b->pool.vertices.at[m->best].last_used = b->pool.clock;
    for (const int *at = core->sites.at, *end = at + core->sites.count; at < end; at++) {
        const site *s = &b->tree->sites.at[*at];
        if (s->kind == SITE_LINK)
            in->slope[core->links.at[s->index].column] +=
                probability * (s->core - m->numbers[*at]) *
                duals_price(&b->pool, m->best)[b->shift_of[*at]];
    }
}

static void add_weighted_slopes(bunching_group *b, expectation *in)
{
    for (int v = 0; v < duals_count(&b->pool); v++)
        if (b->weight[v] != 0) {
            cblas_daxpy(b->pool.state_size, b->weight[v], duals_slope(&b->pool, v), 1, in->slope,
                        1);
            b->weight[v] = 0;
        }
}

/* The bunch that begins so many scenarios after the start. */
static block_range bunch_after(const bunching_group *b, int passed)
{
    int first = (int)(((int64_t)b->start + passed) % b->events.count);
    int left = b->events.count - (first > passed ? first : passed);
    return (block_range){first, left < BUNCH ? left : BUNCH};
}

/* Solves scenarios for as long as the maps answer them, and by LPs until those have raised the
 * bounds by the margin. */
static failure *solve_scenarios(bunching_group *b, double margin, recourse_answer *out)
{
    for (bool going = true; going && b->solved < b->events.count;) {
        block_range bunch = bunch_after(b, b->solved);
        bound_bunch(b, bunch.first, bunch.count);
        for (int k = 0; going && k < bunch.count; k++) {
            member m = member_at(b, bunch.first, k);
            choose_vertex(b, &m);
            if (!is_answered_by_a_map(b, &m)) {
                double before = m.best < 0 ? NAN : m.bounds[m.best];
                if (margin <= 0 && m.best >= 0) {
                    going = false;
                    break;
                }
                TRY(solve_member(b, &m, out));
                going = out->kind == RECOURSE_EXACT;
                if (!going)
                    break;
                margin -= m.numbers[b->site_count] * fmax(m.bounds[m.best] - before, 0);
            }
            count_member(b, &m, &b->exact);
            b->solved++;
        }
        add_weighted_slopes(b, &b->exact);
    }
    return NULL;
}

static void estimate_the_rest(bunching_group *b)
{
    b->estimated.cost = b->exact.cost;
    COPY(b->estimated.slope, b->exact.slope, b->pool.state_size);
    for (int passed = b->solved; passed < b->events.count;) {
        block_range bunch = bunch_after(b, passed);
        bound_bunch(b, bunch.first, bunch.count);
        for (int k = 0; k < bunch.count; k++) {
            member m = member_at(b, bunch.first, k);
            choose_vertex(b, &m);
            count_member(b, &m, &b->estimated);
        }
        passed += bunch.count;
    }
    add_weighted_slopes(b, &b->estimated);
}

static failure *evaluate(void *state, recourse_request asked, recourse_answer *out)
{
    bunching_group *b = state;
    int n = b->pool.state_size;
    if (!same_numbers(b->x, asked.x, n)) {
        COPY(b->x, asked.x, n);
        duals_move(&b->pool, b->x);
        b->start = bunch_after(b, b->solved).first;
        b->solved = 0;
        b->excess = 0;
        b->exact.cost = (precise_sum){0};
        ZERO(b->exact.slope, n);
    }
    out->kind = RECOURSE_EXACT;
    TRY(solve_scenarios(b, asked.margin, out));
    TRY(stage_lp_rest(&b->lp));
    if (out->kind != RECOURSE_EXACT)
        return NULL;
    estimate_the_rest(b);
    out->kind = b->solved < b->events.count ? RECOURSE_ESTIMATED : RECOURSE_EXACT;
    out->at_x = sum_value(b->estimated.cost);
    out->cost = out->at_x + b->excess;
    COPY(out->slope, b->estimated.slope, n);
    return NULL;
}

static failure *archive_group(void *state, archive *a)
{
    bunching_group *b = state;
    ARCHIVE(a, b->x, b->pool.state_size);
    ARCHIVE_ONE(a, b->start);
    ARCHIVE_ONE(a, b->solved);
    if (a->layout >= 2)
        ARCHIVE_ONE(a, b->excess);
    ARCHIVE_ONE(a, b->exact.cost);
    ARCHIVE(a, b->exact.slope, b->pool.state_size);
    ARCHIVE_LIST(a, b->basis);
    TRY(duals_archive(&b->pool, b->x, a));
    return stage_lp_archive(&b->lp, a);
}

const recourse_method BUNCHING = {open_group, evaluate, close_group, archive_group};
