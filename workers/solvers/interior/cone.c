/* Seeks a ray of a linear program: the steepest descent within the recession cone, in a box of one
 * unit. The right-hand sides play no part, so neither do the penalties that they enforce. */
#include "workers/solvers/interior/cone.h"

#include "workers/solvers/interior/iteration.h"

/* The search ends at this share of the least cost. */
static const double GAP = 1e-9;

typedef struct cone {
    smooth_program program;
    interior *solver;
    arena memory;
} cone;

/* Returns false if no cost falls towards a missing bound. */
static bool build_program(smooth_program *q, const interior *s)
{
    const smooth_program *p = s->program;
    double least = INFINITY;
    bool may_fall = false;
    for (int k = 0; k < s->n + s->m; k++) {
        double far = k < s->n ? s->typical[k] : INFINITY;
        q->lower[k] = isinf(p->lower[k]) ? -far : 0;
        q->upper[k] = isinf(p->upper[k]) ? far : 0;
    }
    for (int j = 0; j < s->n; j++)
        if (p->cost[j] != 0 && q->lower[j] < q->upper[j]) {
            least = fmin(least, fabs(p->cost[j]) * s->typical[j]);
            may_fall |= (p->cost[j] > 0 ? q->lower[j] : q->upper[j]) != 0;
        }
    for (int j = 0; j < s->n; j++) {
        q->cost[j] = p->cost[j] / least;
        q->start[j] = NAN;
    }
    return may_fall;
}

static failure *search(cone *c, interior *s, bool *found)
{
    smooth_program *q = &c->program;
    interior_answer got = {0};
    *q = *s->program;
    q->constant = 0;
    NEW(&c->memory, q->lower, s->n + s->m);
    NEW(&c->memory, q->upper, s->n + s->m);
    NEW(&c->memory, q->cost, s->n);
    NEW(&c->memory, q->start, s->n);
    if (!build_program(q, s))
        return NULL;
    TRY(iteration_open(q, &c->solver));
    TRY(iteration_begin(c->solver, (interior_goal){GAP, CANCELLED, CORRECTORS_BY_COST}, &got));
    while (got.status == WALRAS_OK && !*found) {
        TRY(iteration_step(c->solver, NULL, &got));
        COPY(s->ray, got.at->x, s->n);
        *found = prove_ray(&s->prover, &s->at, s->ray);
    }
    return NULL;
}

failure *cone_search(interior *s, bool *found)
{
    cone c = {0};
    failure *failed = search(&c, s, found);
    iteration_close(c.solver);
    arena_free(&c.memory);
    return failed;
}
