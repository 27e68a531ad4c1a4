#include "problems/gap/solve.h"

#include "problems/gap/branch.h"
#include "problems/gap/capacity_prices.h"

static const double WORK_LIMIT = 1.5e10;

/* Each agent adds so many packings to its best one. */
enum { RUNNERS_UP = 8 };

failure *gap_solver_create(gap_solver *t, const gap_model *w, decomposition *d)
{
    t->model = w;
    NEW(&t->oracle.memory, t->start, w->jobs);
    TRY(agents_create(&t->oracle, w));
    agents_restrict(&t->oracle, NULL);
    agents_decompose(&t->oracle, d);
    t->oracle.runners_up = RUNNERS_UP;
    return NULL;
}

void gap_solver_free(gap_solver *t)
{
    tree_clear(&t->search.tree);
    agents_free(&t->oracle);
}

failure *gap_prepare(gap_solver *t, const comm *all, settings *s, decomposition *d)
{
    TRY(capacity_prices_find(t->model, all, s, t->oracle.capacity_price));
    d->first_radius = capacity_prices_for_jobs(t->model, t->oracle.capacity_price, t->start);
    d->start = d->start ? d->start : t->start;
    s->enough = bound_beyond(t->model->most_cost);
    return NULL;
}

failure *gap_search(gap_solver *t, const comm *all, search_options asked, const settings *s,
                    outcome *result)
{
    const search_plan plan = {
        .unit = common_unit(t->model->cost, (size_t)t->model->agents * (size_t)t->model->jobs),
        .most_cost = t->model->most_cost,
        .work_limit = WORK_LIMIT,
        .exhaustive = true,
        .begin = assignments_begin,
        .expand = assignments_expand};
    t->oracle.runners_up = 0;
    return search_run(&t->search, &plan, all, asked, &t->oracle, s, result);
}
