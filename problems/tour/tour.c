/* Each place has a price on its degree, and the one block is the cheapest 1-tree. */
#include "problems/tour/tour.h"

#include "common/base/number.h"
#include "common/base/random.h"
#include "common/base/sum.h"
#include "common/io/files.h"
#include "problems/tour/verify.h"

static const option_spec TOUR_OPTIONS[] = {
    {"places", OPTION_INPUT, OPTION_STEERS, "FILE", NULL, "a TSPLIB file, or a table of points"},
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|tsplib|csv", "auto", "the format of the input"},
    SEARCH_OPTIONS,
    {0}};

/* Prices are expected to be this share of an edge of a tour. */
static const double FIRST_REACH = 0.1;
static const double WORK_PER_PLACE = 1e6, MOST_WORK_PER_TURN = 5e7;

typedef struct tour_state {
    places places;
    one_tree tree;
    tour_improver improver;
    double *slope, *start, reach;
    cut_list mixture;
    search search;
    arena memory;
} tour_state;

static failure *evaluate(void *state, const query *call, answer *out)
{
    tour_state *t = ((block_run *)state)->problem;
    const metric *m = &t->places.metric;
    precise_sum length = {0};
    one_tree_find(&t->tree, call->price);
    for (int i = 0; i < m->count; i++)
        t->slope[i] = 2;
    for (int e = 0; e < m->count; e++) {
        const int *ends = t->tree.edges[e];
        sum_add(&length, metric_between(m, ends[0], ends[1]));
        t->slope[ends[0]]--;
        t->slope[ends[1]]--;
    }
    out->value = sum_value(length) + sum_of_products(t->slope, call->price, m->count);
    return cuts_add_dense(out->cuts, (cut){.group = out->group, .constant = sum_value(length)},
                          t->slope, m->count);
}

static failure *create(const job *j, tour_state *t)
{
    const metric *m = &t->places.metric;
    if (m->count < 3)
        return failure_new(WALRAS_BAD_INPUT, "%s: found %d places, expected at least 3 for a tour",
                           options_text(&j->options, "places"), m->count);
    if (t->places.islands > 1)
        return failure_new(WALRAS_INFEASIBLE, "the graph has %d parts that no path joins",
                           t->places.islands);
    NEW(&t->memory, t->slope, m->count);
    NEW(&t->memory, t->start, m->count);
    TRY(one_tree_create(&t->tree, &t->memory, m));
    return improver_create(&t->improver, m);
}

static failure *load(job *j, void *state, decomposition *d)
{
    static const oracle ONE_TREE = {.open = block_run_open, .close = free, .evaluate = evaluate};
    tour_state *t = state;
    TRY(places_read(j, &t->places));
    TRY(comm_agree(j->comm, create(j, t)));
    *d = (decomposition){
        .price_count = t->places.metric.count, .block_count = 1, .oracle = &ONE_TREE, .problem = t};
    return job_warm_start(j, "prices", d->price_count, &t->memory, &d->start);
}

static failure *list_candidates(tour_state *t, const double *price)
{
    improver_start(&t->improver, price);
    one_tree_find(&t->tree, price);
    return improver_list_candidates(&t->improver, (const int(*)[2])t->tree.edges);
}

static failure *find_first_tour(tour_state *t)
{
    tree first = {.cost = INFINITY};
    TRY(list_candidates(t, t->start));
    failure *failed = improver_run(&t->improver, 0, 0, &first);
    t->reach = FIRST_REACH * first.cost / sqrt(t->places.metric.count);
    tree_clear(&first);
    return failed;
}

static failure *prepare(const job *j, void *state, bool resumed, settings *s, decomposition *d)
{
    tour_state *t = state;
    if (resumed)
        return NULL;
    if (d->start)
        COPY(t->start, d->start, d->price_count);
    TRY(comm_agree(j->comm, find_first_tour(t)));
    d->start = t->start;
    d->first_reach = t->reach;
    d->first_cuts = &t->mixture;
    return edges_refine(j->comm, s,
                        &(edge_task){&t->tree, &t->improver, t->reach, t->start, &t->mixture});
}

static failure *begin(void *state, const outcome *relaxed, tree *t)
{
    TRY(improver_run(&((tour_state *)state)->improver, 0, 0, t));
    return tree_add(t, &(node){.bound = relaxed->last.lower_bound});
}

/* A node's one choice counts those before it. */
static failure *expand(void *state, const node *n, tree *t)
{
    tour_state *s = state;
    int turn = n->choices.count ? n->choices.at[0] + 1 : 0;
    TRY(improver_run(&s->improver,
                     fmin(MOST_WORK_PER_TURN, WORK_PER_PLACE * s->places.metric.count / 20),
                     random_scramble((uint64_t)turn), t));
    return tree_add(t, &(node){n->bound, .choices = {&turn, 1, 0}});
}

static failure *conclude(const job *j, void *state, const settings *s, outcome *result,
                         failure *verdict)
{
    tour_state *t = state;
    const search_plan plan = {.unit = metric_unit(&t->places.metric),
                              .most_cost = INFINITY,
                              .work_limit = WORK_PER_PLACE * t->places.metric.count,
                              .begin = begin,
                              .expand = expand};
    TRY(verdict);
    TRY(outcome_share(result, j->comm));
    if (!options_on(&j->options, "bound-only"))
        TRY(comm_agree(j->comm, list_candidates(t, result->price)));
    return search_run(&t->search, &plan, j->comm, search_options_of(j), t, s, result);
}

static void release(void *state)
{
    tour_state *t = state;
    tree_clear(&t->search.tree);
    improver_free(&t->improver);
    cuts_free(&t->mixture);
    record_free(&t->places.storage);
    arena_free(&t->memory);
}

static void summarise(const void *state, const outcome *result, json_t *summary)
{
    search_summarise(&((const tour_state *)state)->search, result, summary);
}

static void print_tour(FILE *file, const void *state)
{
    const tour_state *t = state;
    const int *order = t->search.tree.solution.at, count = t->places.metric.count;
    int first = 0;
    while (order[first] != 0)
        first++;
    fputs(TOUR_HEADER "\n", file);
    for (int i = first; i < first + count; i++)
        fprintf(file, "%d,%s\n", order[i % count] + 1,
                number_format(
                    metric_between(&t->places.metric, order[i % count], order[(i + 1) % count]))
                    .text);
}

static failure *write_solution(const void *state, const outcome *result, stored_result *to)
{
    const tour_state *t = state;
    TRY(search_write(result, to));
    return search_found(&t->search) ? file_write(to->folder, TOUR_FILE, print_tour, t) : NULL;
}

const family TOUR = {.name = "tour",
                     .purpose = "the Held-Karp bound of a travelling salesman, and a tour",
                     .options = TOUR_OPTIONS,
                     .integer = true,
                     .state_size = sizeof(tour_state),
                     .load = load,
                     .prepare = prepare,
                     .conclude = conclude,
                     .release = release,
                     .summarise = summarise,
                     .write = write_solution,
                     .verify = tour_verify,
                     .generator_options = PLACES_GENERATOR_OPTIONS,
                     .generate = places_generate};
