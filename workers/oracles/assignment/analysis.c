#include "workers/oracles/assignment/analysis.h"

/* Shares go round a cycle of flow until they change by less than this. */
static const double SETTLED = 1e-15;
enum { MOST_LAPS = 1000 };

static failure *number_turns(analysis *a, size_t *count)
{
    const graph *g = a->graph;
    NEW(&a->memory, a->first_turn, g->link_count + 1);
    for (int link = 0; link < g->link_count; link++) {
        *count += (size_t)(g->first_out[g->head[link] + 1] - g->first_out[g->head[link]]);
        if (*count > INT32_MAX)
            return failure_new(WALRAS_BAD_INPUT, "the network has more than %d turns", INT32_MAX);
        a->first_turn[link + 1] = (int)*count;
    }
    return NULL;
}

failure *analysis_create(analysis *a, const graph *g, analysis_request wanted)
{
    *a = (analysis){.graph = g, .wanted = wanted};
    a->grid = ldexp(1, ilogb(fmax(wanted.most_flow, 0x1p-900)) + 2);
    size_t turns = 0, classes = (size_t)wanted.class_count, links = (size_t)g->link_count;
    size_t pairs = (size_t)wanted.pair_count, selections = (size_t)wanted.selection_count;
    if (wanted.turns)
        TRY(number_turns(a, &turns));
    const struct {
        double **array;
        size_t count;
    } parts[] = {{&a->class_flow, wanted.class_flows ? classes * links : 0},
                 {&a->made, wanted.trips_made ? pairs : 0},
                 {&a->turn_flow, classes * turns},
                 {&a->selected_flow, selections * classes * links},
                 {&a->selected_trips, selections * pairs}};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        a->sum_count += parts[i].count;
    NEW(&a->memory, a->sums, a->sum_count);
    for (size_t i = 0, taken = 0; i < COUNT_OF(parts); taken += parts[i++].count)
        *parts[i].array = parts[i].count ? a->sums + taken : NULL;

    NEW(&a->memory, a->inflow, g->node_count);
    NEW(&a->memory, a->passed, g->node_count);
    NEW(&a->memory, a->ahead, g->node_count);
    NEW(&a->memory, a->supply, g->node_count);
    NEW(&a->memory, a->flow, g->link_count);
    return NULL;
}

/* Finds, for each node, the share of its flow that has passed a selected link. */
static double look_behind(analysis *a, const bush *b, const bool *selected)
{
    const graph *g = a->graph;
    double change = 0;
    for (const link_load *l = b->loads; l < b->loads + b->count; l++) {
        int v = g->head[l->link];
        double passed = 0;
        for (int in = g->first_in[v]; in < g->first_in[v + 1]; in++)
            passed += a->flow[in] * (selected[in] ? 1 : a->passed[g->tail[in]]);
        change = fmax(change, fabs(passed / a->inflow[v] - a->passed[v]));
        a->passed[v] = passed / a->inflow[v];
    }
    return change;
}

/* Finds, for each node, the share of its flow that will pass a selected link. */
static double look_ahead(analysis *a, const bush *b, const bool *selected)
{
    const graph *g = a->graph;
    double change = 0;
    for (const link_load *l = b->loads + b->count; l-- > b->loads;) {
        int v = g->tail[l->link];
        double ahead = 0;
        for (int i = g->first_out[v]; i < g->first_out[v + 1]; i++) {
            int out = g->out_link[i];
            ahead += a->flow[out] * (selected[out] ? 1 : a->ahead[g->head[out]]);
        }
        change = fmax(change, fabs(ahead / a->inflow[v] - a->ahead[v]));
        a->ahead[v] = ahead / a->inflow[v];
    }
    return change;
}

static void select_trips(analysis *a, const bush *b, const bush_trips *t, int selection)
{
    const graph *g = a->graph;
    size_t links = (size_t)g->link_count, s = (size_t)selection;
    const bool *selected = a->wanted.selected + s * links;
    const link_load *first = b->loads;
    while (first < b->loads + b->count && !selected[first->link])
        first++;
    if (first == b->loads + b->count)
        return;
    for (int lap = 0; lap < (b->cyclic ? MOST_LAPS : 1); lap++)
        if (look_behind(a, b, selected) + look_ahead(a, b, selected) < SETTLED)
            break;

    double *flow =
        a->selected_flow + (s * (size_t)a->wanted.class_count + (size_t)t->class) * links;
    for (const link_load *l = b->loads; l < b->loads + b->count; l++) {
        double missed = (1 - a->passed[g->tail[l->link]]) * (1 - a->ahead[g->head[l->link]]);
        analysis_add(a, &flow[l->link],
                     t->share * l->volume * (selected[l->link] ? 1 : fmax(1 - missed, 0)));
    }
    double *trips = a->selected_trips + s * (size_t)a->wanted.pair_count;
    for (int p = t->first_pair; p < t->end_pair; p++)
        trips[t->demand->given_pair[p]] +=
            t->share * t->volume[p - t->first_pair] * a->passed[t->demand->destination[p]];
    bush_clear(b, g, a->passed);
    bush_clear(b, g, a->ahead);
}

static void count_turns(analysis *a, const bush *b, const bush_trips *t)
{
    const graph *g = a->graph;
    double *turns = a->turn_flow + (size_t)t->class * (size_t)a->first_turn[g->link_count];
    for (const link_load *l = b->loads; l < b->loads + b->count; l++) {
        int v = g->head[l->link], first = g->first_out[v];
        double share = t->share * l->volume / a->inflow[v];
        for (int i = 0; i < g->first_out[v + 1] - first; i++)
            analysis_add(a, &turns[a->first_turn[l->link] + i],
                         share * a->flow[g->out_link[first + i]]);
    }
}

/* Splits the flows into routes, and uses them up in doing so. */
static failure *peel_routes(analysis *a, const bush *b, const bush_trips *t)
{
    peeling flows = {
        .graph = a->graph, .flow = a->flow, .supply = a->supply, .total = a->wanted.most_flow};
    for (const link_load *l = b->loads; t->share != 1 && l < b->loads + b->count; l++)
        a->flow[l->link] *= t->share;
    a->supply[b->origin] = INFINITY;
    for (int p = t->first_pair; p < t->end_pair; p++)
        TRY(routes_peel(a->wanted.routes, &flows, t->demand->given_pair[p],
                        t->demand->destination[p], t->share * t->volume[p - t->first_pair]));
    a->supply[b->origin] = 0;
    return NULL;
}

failure *analysis_add_bush(analysis *a, const bush *b, const bush_trips *trips)
{
    bush_inflow(b, a->graph, a->inflow);
    for (int p = trips->first_pair; p < trips->end_pair; p++)
        a->inflow[b->origin] += trips->volume[p - trips->first_pair];
    for (const link_load *l = b->loads; l < b->loads + b->count; l++)
        a->flow[l->link] = l->volume;

    for (int selection = 0; selection < a->wanted.selection_count; selection++)
        select_trips(a, b, trips, selection);
    if (a->turn_flow)
        count_turns(a, b, trips);
    if (a->wanted.routes)
        TRY(peel_routes(a, b, trips));

    for (const link_load *l = b->loads; l < b->loads + b->count; l++)
        a->flow[l->link] = 0;
    return NULL;
}
