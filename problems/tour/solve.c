#include "problems/tour/solve.h"

#include "common/base/random.h"
#include "common/base/sum.h"
#include "problems/tour/edges.h"

/* The best prices are expected to be about this share of the mean edge of a tour. */
static const double FIRST_RADIUS = 0.1;

static const double WORK_PER_PLACE = 1e6, MOST_WORK_PER_TURN = 5e7;

static failure *evaluate(void *state, const query *call, answer *out)
{
    tour_solver *t = ((block_run *)state)->problem;
    const metric *m = t->metric;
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

failure *tour_solver_create(tour_solver *t, const metric *m, decomposition *d)
{
    static const oracle ONE_TREE = {.open = block_run_open, .close = free, .evaluate = evaluate};
    t->metric = m;
    NEW(&t->memory, t->slope, m->count);
    NEW(&t->memory, t->start, m->count);
    TRY(one_tree_create(&t->tree, &t->memory, m));
    *d = (decomposition){
        .price_count = t->metric->count, .block_count = 1, .oracle = &ONE_TREE, .problem = t};
    return improver_create(&t->improver, m);
}

void tour_solver_free(tour_solver *t)
{
    tree_clear(&t->search.tree);
    improver_free(&t->improver);
    cuts_free(&t->mixture);
    arena_free(&t->memory);
}

static failure *list_candidates(tour_solver *t, const double *price)
{
    improver_start(&t->improver, price);
    one_tree_find(&t->tree, price);
    return improver_list_candidates(&t->improver, (const int(*)[2])t->tree.edges);
}

static failure *find_first_tour(tour_solver *t)
{
    tree first = {.cost = INFINITY};
    TRY(list_candidates(t, t->start));
    failure *failed = improver_run(&t->improver, 0, 0, &first);
    t->first_radius = FIRST_RADIUS * first.cost / sqrt(t->metric->count);
    tree_clear(&first);
    return failed;
}

failure *tour_prepare(tour_solver *t, const comm *all, const settings *s, decomposition *d)
{
    if (d->start)
        COPY(t->start, d->start, d->price_count);
    TRY(comm_agree(all, find_first_tour(t)));
    d->start = t->start;
    d->first_radius = t->first_radius;
    d->first_cuts = &t->mixture;
    return edges_refine(
        all, s, &(edge_task){&t->tree, &t->improver, t->first_radius, t->start, &t->mixture});
}

static failure *begin(void *state, const outcome *relaxed, tree *t)
{
    TRY(improver_run(&((tour_solver *)state)->improver, 0, 0, t));
    return tree_add(t, &(node){.bound = relaxed->last.lower_bound});
}

/* A node is one turn of the improver, and its only choice is the number of turns before it. */
static failure *expand(void *state, const node *n, tree *t)
{
    tour_solver *s = state;
    int turn = n->choices.count ? n->choices.at[0] + 1 : 0;
    TRY(improver_run(&s->improver, fmin(MOST_WORK_PER_TURN, WORK_PER_PLACE * s->metric->count / 20),
                     random_scramble((uint64_t)turn), t));
    return tree_add(t, &(node){n->bound, .choices = {&turn, 1, 0}});
}

failure *tour_search(tour_solver *t, const comm *all, search_options asked, const settings *s,
                     outcome *result)
{
    const search_plan plan = {.unit = metric_unit(t->metric),
                              .most_cost = INFINITY,
                              .work_limit = WORK_PER_PLACE * t->metric->count,
                              .begin = begin,
                              .expand = expand};
    TRY(outcome_share(result, all));
    if (!asked.bound_only)
        TRY(comm_agree(all, list_candidates(t, result->price)));
    return search_run(&t->search, &plan, all, asked, t, s, result);
}
