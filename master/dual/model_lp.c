/* For a family that can solve the model as an LP. The optimum is a bound even where the prices have
 * none. It also stands in for the centre where that is in trouble, as it is in a domain without an
 * interior: Kelley's method is slow, but it ends. */
#include "master/state.h"

#include <math.h>

/* The LP is worth its time once the centre is within this many times the gap asked for. */
static const double NEAR_THE_END = 3;
enum { IDLE_ITERATIONS = 20 };

/* After each centring in a row that fails, the next waits this many times as long. */
static const double WAIT = 4, LONGEST_WAIT = 64;

void vertex_note_centring(master *m, bool converged)
{
    m->failed_centrings = converged ? 0 : m->failed_centrings + 1;
    m->next_centring =
        converged ? 0 : m->run.now.iteration + fmin(pow(WAIT, m->failed_centrings), LONGEST_WAIT);
}

static bool only_vertices(const master *m)
{
    return m->problem->vertices.only || m->run.now.iteration < m->next_centring;
}

static bool in_trouble(const master *m)
{
    const memory_of_run *run = &m->run;
    return isinf(run->level) || run->height <= bounds_asked(m) ||
           run->now.iteration - run->record_iteration > IDLE_ITERATIONS;
}

static failure *solve(master *m, model_vertex *found)
{
    const decomposition *d = m->problem;
    found->groups = m->workers.group_count;
    found->anchor = m->anchor;
    found->reach = m->run.reach;
    if (m->spread)
        TRY(master_collect(m, (block_range){0, m->workers.group_count}));
    failure *failed =
        d->vertices.solve(d->vertices.context, m->spread ? &m->gathered : &m->pool.cuts, found);
    if (failed && failed->status == WALRAS_INFEASIBLE && isfinite(m->run.level))
        failed->status = WALRAS_STALLED;
    return failed;
}

/* The run ends on the bound of the present cuts, so that the family can find it again. */
failure *vertex_tighten(master *m)
{
    if (!m->problem->vertices.solve || isinf(m->run.level))
        return NULL;
    if (!only_vertices(m) && !in_trouble(m) &&
        bounds_stopping_gap(m) > NEAR_THE_END * m->settings->gap)
        return NULL;
    model_vertex found = {.bound = INFINITY};
    failure *failed = solve(m, &found);
    if (failed && failed->status != WALRAS_STALLED)
        return failed;
    failure_free(failed);
    bounds_after_vertex(m, found.bound);
    return NULL;
}

/* Cuts that are light at the centre may be all that keeps the LP's optimum near it. */
bool vertex_needs_all_cuts(const master *m)
{
    return m->problem->vertices.solve && bounds_stopping_gap(m) <= NEAR_THE_END * m->settings->gap;
}

bool vertex_is_due(const master *m)
{
    return m->problem->vertices.solve &&
           (only_vertices(m) || (in_trouble(m) && fmod(m->run.now.iteration, 2) == 1));
}

failure *vertex_step(master *m)
{
    model_vertex found = {.price = m->argument};
    TRY(solve(m, &found));
    m->query = QUERY_VERTEX;
    region_measure_step(m);
    /* A model without an optimum is solved within the reach, and steps of one length would creep.
     */
    if (isinf(found.bound) && m->run.gain > 0)
        m->run.reach *= 2;
    return NULL;
}
