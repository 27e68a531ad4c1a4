#include "problems/pmedian/solve.h"

#include "common/base/sum.h"
#include "problems/pmedian/branch.h"
#include "workers/solvers/linear/linear.h"

enum { FIRST_SWEEPS = 3, OPENING_PASSES = 300 };

/* After the opening, the best prices are about this far away, relative to their size. */
static const double FIRST_RADIUS = 0.003;

/* With this many medians, the undecided sites are many and far apart, and branching would try
 * all their combinations. */
enum { MANY_MEDIANS = 40 };

static const double WORK_LIMIT = 3e10;

failure *pmedian_solver_create(pmedian_solver *s, pmedian_model problem, pmedian_method method,
                               decomposition *d)
{
    int count = problem.metric->count, medians = problem.medians;
    bool suits_semi = medians >= MANY_MEDIANS && linear_available();
    s->model = problem;
    s->method = method == CLOSE_AUTO && !suits_semi ? CLOSE_BRANCH : method;
    NEW(&s->memory, s->start, count + 1);
    NEW(&s->memory, s->favourites, count);
    TRY(neighbours_create(&s->lists, problem.metric, problem.weight, 3 * (count / medians) + 16));
    TRY(sites_create(&s->oracle, &s->lists, medians));
    sites_decompose_each(&s->oracle, d);
    return swapper_create(&s->swapper, &s->lists, medians);
}

void pmedian_solver_free(pmedian_solver *s)
{
    tree_clear(&s->search.tree);
    tree_clear(&s->first);
    swapper_free(&s->swapper);
    sites_free(&s->oracle);
    neighbours_free(&s->lists);
    arena_free(&s->memory);
}

/* A customer's best price lies between the costs of its first and second site. */
static failure *find_first_solution(pmedian_solver *s)
{
    const swapper *first = &s->swapper;
    s->first.cost = INFINITY;
    swapper_seed(&s->swapper);
    TRY(swapper_run(&s->swapper, s->oracle.state, FIRST_SWEEPS, &s->first));
    double typical = s->first.cost / first->count;
    for (int i = 0; i < first->count; i++)
        s->start[i] = first->near[i] + 0.3 * fmin(first->far[i] - first->near[i], 3 * typical);
    return NULL;
}

failure *pmedian_prepare(pmedian_solver *s, const comm *all, bool resumed, settings *given,
                         decomposition *d)
{
    site_oracle *m = &s->oracle;
    double bound = 0;
    TRY(comm_agree(all, find_first_solution(s)));
    s->deadline = given->deadline;
    given->known_upper = s->first.cost;
    if (resumed)
        return NULL;
    decomposition whole;
    sites_decompose_whole(m, &whole);
    whole.start = s->start;
    if (d->start)
        COPY(s->start, d->start, m->count);
    else
        TRY(search_opening(all, &whole, given, s->first.cost, OPENING_PASSES, s->start));
    TRY(comm_agree(all, sites_choose(m, s->start, &bound)));
    s->start[m->count] = sites_fee(m) / sites_fee_scale(m);
    d->start = s->start;
    d->first_radius = FIRST_RADIUS * sqrt(sum_of_products(s->start, s->start, m->count));
    return NULL;
}

failure *pmedian_search(pmedian_solver *s, const comm *all, search_options asked,
                        const settings *given, outcome *result)
{
    const search_plan plan = {.unit = metric_unit(s->model.metric) *
                                      common_unit(s->model.weight, (size_t)s->oracle.count),
                              .most_cost = INFINITY,
                              .work_limit = WORK_LIMIT,
                              .exhaustive = true,
                              .begin = pmedian_begin,
                              .expand = pmedian_expand};
    TRY(outcome_share(result, all));
    s->work_limit = WORK_LIMIT * asked.effort;
    s->root_price = result->price;
    progress *last = &result->last;
    double left = fmin(last->estimate, s->first.cost) - last->lower_bound;
    if (result->status == WALRAS_STALLED && left <= asked.gap * last->lower_bound) {
        result->status = WALRAS_OPTIMAL;
        result->stop = last->estimate < s->first.cost ? STOP_ESTIMATE : STOP_GAP;
    }
    /* The best fee for these prices is known, and need not be stored. */
    TRY(comm_agree(all, sites_choose(&s->oracle, result->price, &last->lower_bound)));
    return search_run(&s->search, &plan, all, asked, s, given, result);
}
