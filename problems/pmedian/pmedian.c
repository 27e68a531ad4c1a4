#include "problems/pmedian/pmedian.h"

#include "common/base/sum.h"
#include "problems/pmedian/verify.h"
#include "workers/solvers/linear/linear.h"

static const option_spec PMEDIAN_OPTIONS[] = {
    {"places", OPTION_INPUT, OPTION_STEERS, "FILE", NULL,
     "an OR-Library graph, a TSPLIB file, or a table of points"},
    {"p", OPTION_COUNT, OPTION_DEFINES, "N", NULL, "the number of medians, if not the file's"},
    {"distance", OPTION_CHOICE, OPTION_DEFINES, "file|floor|round|exact", "file",
     "how straight lines are rounded"},
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|orlib|tsplib|csv", "auto",
     "the format of the input"},
    {"search", OPTION_CHOICE, OPTION_STEERS, "auto|semi-lagrangian|branch", "auto",
     "how the gap is closed"},
    SEARCH_OPTIONS,
    {0}};

enum { FIRST_SWEEPS = 3, OPENING_PASSES = 300 };
/* After the opening, the best prices are about this far away, relative to their size. */
static const double FIRST_REACH = 0.003;
/* With so many, the doubts are many and far apart, and branching would multiply them. */
enum { MANY_MEDIANS = 40 };
static const double WORK_LIMIT = 3e10;
/* The last digits take few iterations, and spare the search many sites. */
static const double RELAXATION_GAP = 1e-8;

static void apply_distance(const job *j, metric *m)
{
    const options *o = &j->options;
    if (options_is(o, "distance", "file"))
        return;
    if (m->kind != METRIC_TABLE)
        m->kind = options_is(o, "distance", "floor")   ? METRIC_FLOOR
                  : options_is(o, "distance", "round") ? METRIC_ROUND
                                                       : METRIC_EXACT;
    else if (j->comm->rank == 0)
        notify(&j->warnings,
               "--distance has no effect: the file's distances are not straight lines");
}

failure *pmedian_read(job *j, places *p)
{
    const char *path = options_text(&j->options, "places");
    TRY(places_read(j, p));
    apply_distance(j, &p->metric);
    if (!p->medians && !options_given(&j->options, "p"))
        return failure_new(WALRAS_BAD_INPUT, "%s does not say how many medians to open: give -p N",
                           path);
    p->medians = options_integer(&j->options, "p", p->medians);
    if (p->medians < 1 || p->medians > p->metric.count)
        return failure_new(WALRAS_BAD_INPUT, "-p: found %d, expected 1 to the %d places in %s",
                           p->medians, p->metric.count, path);
    if (p->islands > p->medians)
        return failure_new(WALRAS_INFEASIBLE,
                           "the graph has %d parts that no path joins, and only %d medians",
                           p->islands, p->medians);
    return NULL;
}

static failure *create(const job *j, pmedian_solver *s)
{
    int count = s->places.metric.count, medians = s->places.medians;
    bool suits_semi = medians >= MANY_MEDIANS && linear_available();
    s->method = options_is(&j->options, "search", "semi-lagrangian")      ? CLOSE_SEMI
                : options_is(&j->options, "search", "auto") && suits_semi ? CLOSE_AUTO
                                                                          : CLOSE_BRANCH;
    s->work_limit = WORK_LIMIT * options_number(&j->options, "effort");
    NEW(&s->memory, s->start, count + 1);
    NEW(&s->memory, s->favourites, count);
    TRY(neighbours_create(&s->lists, &s->places.metric, s->places.weight,
                          3 * (count / medians) + 16));
    TRY(sites_create(&s->oracle, &s->lists, medians));
    return swapper_create(&s->swapper, &s->lists, medians);
}

static failure *load(job *j, void *state, decomposition *d)
{
    pmedian_solver *s = state;
    TRY(pmedian_read(j, &s->places));
    TRY(comm_agree(j->comm, create(j, s)));
    sites_decompose_each(&s->oracle, d);
    return job_warm_start(j, "prices", s->oracle.count, &s->memory, &d->start);
}

/* A customer's best price lies between the costs of its first and second site. */
static failure *find_first_solution(pmedian_solver *s)
{
    const swapper *first = &s->swapper;
    s->first.cost = INFINITY;
    swapper_scatter(&s->swapper);
    TRY(swapper_run(&s->swapper, s->oracle.state, FIRST_SWEEPS, &s->first));
    double typical = s->first.cost / first->count;
    for (int i = 0; i < first->count; i++)
        s->start[i] = first->near[i] + 0.3 * fmin(first->far[i] - first->near[i], 3 * typical);
    return NULL;
}

static failure *prepare(const job *j, void *state, bool resumed, settings *given, decomposition *d)
{
    pmedian_solver *s = state;
    site_oracle *m = &s->oracle;
    double bound = 0;
    if (options_on(&j->options, "bound-only"))
        job_warn_unused(j, "search", "--bound-only skips the search");
    TRY(comm_agree(j->comm, find_first_solution(s)));
    s->deadline = given->deadline;
    given->gap = options_given(&j->options, "gap") ? given->gap : RELAXATION_GAP;
    given->known_upper = s->first.cost;
    if (resumed)
        return NULL;
    decomposition whole;
    sites_decompose_whole(m, &whole);
    whole.start = s->start;
    if (d->start)
        COPY(s->start, d->start, m->count);
    else
        TRY(search_opening(j->comm, &whole, given, s->first.cost, OPENING_PASSES, s->start));
    TRY(comm_agree(j->comm, sites_choose(m, s->start, &bound)));
    s->start[m->count] = sites_fee(m) / sites_fee_scale(m);
    d->start = s->start;
    d->first_reach = FIRST_REACH * sqrt(sum_of_products(s->start, s->start, m->count));
    return NULL;
}

static failure *conclude(const job *j, void *state, const settings *given, outcome *result,
                         failure *verdict)
{
    pmedian_solver *s = state;
    const search_plan plan = {.unit = metric_unit(&s->places.metric) *
                                      common_unit(s->places.weight, (size_t)s->oracle.count),
                              .most_cost = INFINITY,
                              .work_limit = WORK_LIMIT,
                              .exhaustive = true,
                              .begin = pmedian_begin,
                              .expand = pmedian_expand};
    TRY(verdict);
    TRY(outcome_share(result, j->comm));
    s->root_price = result->price;
    progress *last = &result->last;
    double left = fmin(last->estimate, s->first.cost) - last->lower_bound;
    if (result->status == WALRAS_STALLED &&
        left <= options_number(&j->options, "gap") * last->lower_bound) {
        result->status = WALRAS_OPTIMAL;
        result->stop = last->estimate < s->first.cost ? STOP_ESTIMATE : STOP_GAP;
    }
    /* The best fee for these prices is known, and need not be stored. */
    TRY(comm_agree(j->comm, sites_choose(&s->oracle, result->price, &last->lower_bound)));
    return search_run(&s->search, &plan, j->comm, search_options_of(j), s, given, result);
}

static void release(void *state)
{
    pmedian_solver *s = state;
    tree_clear(&s->search.tree);
    tree_clear(&s->first);
    swapper_free(&s->swapper);
    sites_free(&s->oracle);
    neighbours_free(&s->lists);
    record_free(&s->places.storage);
    arena_free(&s->memory);
}

static void summarise(const void *state, const outcome *result, json_t *summary)
{
    search_summarise(&((const pmedian_solver *)state)->search, result, summary);
}

static failure *write_solution(const void *state, const outcome *result, stored_result *to)
{
    const pmedian_solver *s = state;
    outcome without_fee = *result;
    without_fee.price_count--;
    TRY(search_write(&without_fee, to));
    return search_found(&s->search) ? pmedian_write_tables(s, to->folder) : NULL;
}

const family PMEDIAN = {.name = "pmedian",
                        .purpose = "the p sites that are nearest to all customers",
                        .options = PMEDIAN_OPTIONS,
                        .integer = true,
                        .state_size = sizeof(pmedian_solver),
                        .load = load,
                        .prepare = prepare,
                        .conclude = conclude,
                        .release = release,
                        .summarise = summarise,
                        .write = write_solution,
                        .verify = pmedian_verify,
                        .generator_options = PLACES_GENERATOR_OPTIONS,
                        .generate = places_generate};
