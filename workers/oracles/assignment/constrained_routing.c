#include "workers/oracles/assignment/constrained_routing.h"

#include "common/base/sum.h"

typedef struct path_pool {
    /* By path, with those of a pair together, and the pairs by class. */
    int_list class, pair, first_link; /* the last has one more */
    double_list flow;
    int_list links; /* each path's from its end backwards */
} path_pool;

typedef struct routing_group {
    constrained_routing *shared;
    block_range origins;
    path_pool paths, next;
    double_list flow_before; /* this round */
} routing_group;

static void pool_free(path_pool *p)
{
    void *lists[] = {p->class.at, p->pair.at, p->first_link.at, p->flow.at, p->links.at};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        free(lists[i]);
}

static link_run links_of(const path_pool *p, size_t k)
{
    return (link_run){p->links.at + p->first_link.at[k],
                      p->first_link.at[k + 1] - p->first_link.at[k]};
}

static failure *pool_add(path_pool *p, int class, int pair, double flow, link_run path)
{
    size_t first = p->links.count;
    if (first + (size_t)path.count > INT32_MAX)
        return failure_new(WALRAS_BAD_INPUT, "a group has too many paths; use more --groups");
    RESIZE(p->links, first + (size_t)path.count);
    COPY(p->links.at + first, path.links, path.count);
    APPEND(p->class, class);
    APPEND(p->pair, pair);
    APPEND(p->flow, flow);
    APPEND(p->first_link, (int)p->links.count);
    return NULL;
}

static failure *pool_clear(path_pool *p)
{
    p->class.count = p->pair.count = p->flow.count = p->links.count = p->first_link.count = 0;
    APPEND(p->first_link, 0);
    return NULL;
}

static failure *open_group(void *problem, int group, block_range origins, void **state)
{
    (void)group;
    routing_group *g = *state = malloc(sizeof *g);
    NEED(g);
    *g = (routing_group){.shared = problem, .origins = origins};
    return pool_clear(&g->paths);
}

static void close_group(void *state)
{
    routing_group *g = state;
    pool_free(&g->paths);
    pool_free(&g->next);
    free(g->flow_before.at);
    free(g);
}

static failure *prepare(void *problem, const query *m, bool exact)
{
    constrained_routing *f = problem;
    int links = f->search.graph->link_count;
    if (!exact)
        local_prices_follow(&f->local_prices, m, m->changed, m->changed_count);
    for (int c = 0, at = 0; exact && c < f->class_count; c++)
        for (int a = 0; a < links; a++)
            f->cost[at++] = m->price[a] + surcharge_on(&f->now.classes[c], &a, 1);
    return NULL;
}

static link_run trace(constrained_routing *f, int destination)
{
    link_run path = {f->side[0], 0};
    for (const path_label *l = bounded_best(&f->search, destination); l->link >= 0;
         l = &f->search.kept.at[l->before])
        f->side[0][path.count++] = l->link;
    return path;
}

/* Carries over the pair's paths with flow, from number `old` on, and adds the best. */
static failure *renew_pair(routing_group *g, int class, int pair, size_t *old)
{
    const demand *d = &g->shared->now.classes[class].demand;
    const path_pool *p = &g->paths;
    link_run best = trace(g->shared, d->destination[pair]);
    bool known = false, loaded = false;
    for (; *old < p->pair.count && p->class.at[*old] == class && p->pair.at[*old] == pair; ++*old) {
        link_run path = links_of(p, *old);
        if (p->flow.at[*old] == 0)
            continue;
        TRY(pool_add(&g->next, class, pair, p->flow.at[*old], path));
        known |= path.count == best.count &&
                 memcmp(path.links, best.links, (size_t)best.count * sizeof(int)) == 0;
        loaded = true;
    }
    return known ? NULL : pool_add(&g->next, class, pair, loaded ? 0 : d->volume[pair], best);
}

static failure *answer_with_flows(const routing_group *g, answer *out)
{
    constrained_routing *f = g->shared;
    const path_pool *p = &g->paths;
    precise_sum constant = {0};
    for (size_t k = 0; k < p->flow.count; k++) {
        link_run path = links_of(p, k);
        for (int i = 0; i < path.count; i++)
            f->total[path.links[i]] += p->flow.at[k];
        sum_add(&constant, p->flow.at[k] * surcharge_on(&f->now.classes[p->class.at[k]], path.links,
                                                        path.count));
    }
    int links = f->search.graph->link_count;
    cut shape = {.group = out->group, .constant = sum_value(constant)};
    TRY(cuts_add_dense(out->cuts, shape, f->total, links));
    ZERO(f->total, links);
    return NULL;
}

/* A pair without flow is loaded onto its best path, so this also serves for the initial loading. */
static failure *evaluate(void *state, const query *m, answer *out)
{
    (void)m;
    routing_group *g = state;
    constrained_routing *f = g->shared;
    precise_sum least = {0};
    size_t old = 0, links = (size_t)f->search.graph->link_count;
    TRY(pool_clear(&g->next));
    for (int c = 0; c < f->class_count; c++)
        for (int o = g->origins.first; o < g->origins.first + g->origins.count; o++) {
            const demand *d = &f->now.classes[c].demand;
            TRY(bounded_run(&f->search, d, o, f->cost + (size_t)c * links,
                            f->normal_length + (size_t)c * links, f->factor));
            for (int pair = d->first[o]; pair < d->first[o + 1]; pair++) {
                sum_add(&least,
                        d->volume[pair] * bounded_best(&f->search, d->destination[pair])->cost);
                TRY(renew_pair(g, c, pair, &old));
            }
        }
    path_pool former = g->paths;
    g->paths = g->next;
    g->next = former;
    out->value = sum_value(least);
    return answer_with_flows(g, out);
}

static failure *enter(void *state, const query *m, int stage, int stages, answer *out)
{
    return stage == out->group % stages ? evaluate(state, m, out) : NULL;
}

static double cost_of(const routing_group *g, size_t k)
{
    const constrained_routing *f = g->shared;
    link_run path = links_of(&g->paths, k);
    double cost = surcharge_on(&f->now.classes[g->paths.class.at[k]], path.links, path.count);
    for (int i = 0; i < path.count; i++)
        cost += f->local_prices.links[path.links[i]].price;
    return cost;
}

/* The links of `path` that `other` lacks. */
static link_run own_links(constrained_routing *f, link_run path, link_run other, int *list)
{
    link_run own = {list, 0};
    for (int i = 0; i < other.count; i++)
        f->on_path[other.links[i]] = 1;
    for (int i = 0; i < path.count; i++)
        if (!f->on_path[path.links[i]])
            list[own.count++] = path.links[i];
    for (int i = 0; i < other.count; i++)
        f->on_path[other.links[i]] = 0;
    return own;
}

/* Shifts flow by one Newton step. Returns the gain that was possible. */
static double shift(routing_group *g, size_t from, size_t to)
{
    constrained_routing *f = g->shared;
    path_pool *p = &g->paths;
    double difference = cost_of(g, from) - cost_of(g, to), movable = p->flow.at[from], slope = 0;
    if (difference <= 0)
        return 0;
    link_run sides[] = {own_links(f, links_of(p, from), links_of(p, to), f->side[0]),
                        own_links(f, links_of(p, to), links_of(p, from), f->side[1])};
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < sides[side].count; i++)
            slope += f->local_prices.links[sides[side].links[i]].slope;
    double step =
        local_prices_safe_step(&f->local_prices, sides[0], sides[1], difference,
                               difference < slope * movable ? difference / slope : movable);
    for (int side = 0; side < 2; side++) {
        double amount = side ? step : -step;
        for (int i = 0; i < sides[side].count; i++)
            local_prices_move(&f->local_prices, sides[side].links[i], amount);
        f->local_prices.constant += amount * surcharge_on(&f->now.classes[p->class.at[to]],
                                                          sides[side].links, sides[side].count);
        p->flow.at[side ? to : from] += amount;
    }
    return difference * movable;
}

static failure *refine(void *state, const query *m, answer *out)
{
    (void)m;
    routing_group *g = state;
    const path_pool *p = &g->paths;
    RESIZE(g->flow_before, p->flow.count);
    for (size_t first = 0, end = 0; first < p->flow.count; first = end) {
        size_t best = first;
        for (; end < p->flow.count && p->pair.at[end] == p->pair.at[first] &&
               p->class.at[end] == p->class.at[first];
             end++) {
            g->flow_before.at[end] = p->flow.at[end];
            best = end > first && cost_of(g, end) < cost_of(g, best) ? end : best;
        }
        for (size_t k = first; k < end; k++)
            out->excess += k != best && p->flow.at[k] > 0 ? shift(g, k, best) : 0;
    }
    return local_prices_close(&g->shared->local_prices, out);
}

static void settle(void *state, double share)
{
    routing_group *g = state;
    for (size_t k = 0; k < g->paths.flow.count; k++)
        g->paths.flow.at[k] = share * g->paths.flow.at[k] + (1 - share) * g->flow_before.at[k];
}

static failure *recover(void *state, const query *m, double share)
{
    (void)m;
    const routing_group *g = state;
    constrained_routing *f = g->shared;
    const path_pool *p = &g->paths;
    for (size_t k = 0; k < p->flow.count; k++) {
        link_run path = links_of(p, k);
        int class = p->class.at[k], pair = p->pair.at[k];
        for (int i = 0; i < path.count; i++) {
            f->loads[path.count - 1 - i] = (link_load){path.links[i], p->flow.at[k]};
            analysis_add_flow(f->now.analysis, class, path.links[i], p->flow.at[k]);
        }
        bush line = {f->search.graph->tail[f->loads->link], path.count, f->loads, false};
        bush_trips trips = {class, &f->now.classes[class].demand, pair, pair + 1, &p->flow.at[k],
                            share};
        if (p->flow.at[k] > 0 && analysis_follows_trips(f->now.analysis))
            TRY(analysis_add_bush(f->now.analysis, &line, &trips));
    }
    return NULL;
}

static failure *save_group(void *state, record *to)
{
    const path_pool *p = &((routing_group *)state)->paths;
    RECORD_PUT(to, "path_class", p->class.at, p->class.count);
    RECORD_PUT(to, "path_pair", p->pair.at, p->pair.count);
    RECORD_PUT(to, "path_flow", p->flow.at, p->flow.count);
    RECORD_PUT(to, "first_link", p->first_link.at, p->first_link.count);
    RECORD_PUT(to, "links", p->links.at, p->links.count);
    return NULL;
}

static bool path_fits(const constrained_routing *f, int class, int pair, link_run path)
{
    const graph *g = f->search.graph;
    bool fits = path.links && path.count > 0 && path.count < g->node_count && class >= 0 &&
                class < f->class_count;
    for (int i = 0; fits && i < path.count; i++)
        fits = path.links[i] >= 0 && path.links[i] < g->link_count;
    const demand *d = &f->now.classes[fits ? class : 0].demand;
    return fits && pair >= 0 && pair < d->first[d->origin_count];
}

static failure *load_group(void *state, const record *from)
{
    routing_group *g = state;
    size_t count = record_count(from, "path_flow");
    const int *class = NULL, *pair = NULL, *first = NULL;
    const double *flow = NULL;
    RECORD_VIEW(from, "path_class", class, count);
    RECORD_VIEW(from, "path_pair", pair, count);
    RECORD_VIEW(from, "path_flow", flow, count);
    RECORD_VIEW(from, "first_link", first, count + 1);
    field_reader links = record_reader(from, "links", FIELD_INT);
    for (size_t k = 0; k < count; k++) {
        int length = first[k] >= 0 && first[k + 1] > first[k] ? first[k + 1] - first[k] : 0;
        link_run path = {field_read(&links, length), length};
        if (!path_fits(g->shared, class[k], pair[k], path))
            return record_lacks("links");
        TRY(pool_add(&g->paths, class[k], pair[k], flow[k], path));
    }
    return NULL;
}

failure *constrained_routing_create(constrained_routing *f, const assignment *a,
                                    assignment_case given, const double *normal_length,
                                    double factor, decomposition *d)
{
    const graph *g = a->graph;
    *f = (constrained_routing){given, a->class_count, factor, normal_length,
                               .oracle = {open_group, close_group, prepare, evaluate, enter, refine,
                                          settle, given.analysis ? recover : NULL, save_group,
                                          .load = load_group}};
    TRY(bounded_create(&f->search, g));
    TRY(local_prices_create(&f->local_prices, &f->memory, &f->now.cost, g->link_count));
    NEW(&f->memory, f->cost, (size_t)a->class_count * (size_t)g->link_count);
    NEW(&f->memory, f->total, g->link_count);
    NEW(&f->memory, f->on_path, g->link_count);
    NEW(&f->memory, f->loads, g->node_count);
    NEW(&f->memory, f->side[0], g->node_count);
    NEW(&f->memory, f->side[1], g->node_count);
    *d = (decomposition){.price_count = g->link_count,
                         .block_count = given.classes->demand.origin_count,
                         .block_work = a->work,
                         .smooth = given.cost,
                         .oracle = &f->oracle,
                         .problem = f};
    return NULL;
}

void constrained_routing_free(constrained_routing *f)
{
    bounded_free(&f->search);
    arena_free(&f->memory);
    *f = (constrained_routing){0};
}
