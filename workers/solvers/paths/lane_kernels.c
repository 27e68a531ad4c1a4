/* Compiled once per instruction set; lanes.h says what each kernel does. */
#include "workers/solvers/paths/lane_part.h"

#include <math.h>

/* A difference this small beside its terms is rounding. */
static const double DUST = 1e-13;

static double sum_of_parts(const part *row)
{
    part sum[PARTS];
    FOR_PARTS (p)
        sum[p] = row[p];
    for (int half = PARTS / 2; half; half /= 2)
        for (int p = 0; p < half; p++)
            sum[p] += sum[p + half];
    return part_sum(sum[0]);
}

static void push(lanes *distance, const arc_list *arcs, const int *nodes, int count)
{
    for (const int *v = nodes; v < nodes + count; v++) {
        part own[PARTS];
        FOR_PARTS (p)
            own[p] = PARTS_OF(distance[*v])[p];
        for (int i = arcs->first[*v], end = arcs->first[*v + 1]; i < end; i++) {
            part *far = PARTS_OF(distance[arcs->other[i]]), weight = part_all(arcs->weight[i]);
            FOR_PARTS (p)
                far[p] = part_min(far[p], own[p] + weight);
        }
    }
}

static inline void pull_one(lanes *distance, const arc_list *arcs, int v, bool seeded)
{
    part best[PARTS];
    FOR_PARTS (p)
        best[p] = seeded ? PARTS_OF(distance[v])[p] : part_all(INFINITY);
    for (int i = arcs->first[v]; i < arcs->first[v + 1]; i++)
        FOR_PARTS (p)
            best[p] = part_min(best[p], PARTS_OF(distance[arcs->other[i]])[p] + arcs->weight[i]);
    FOR_PARTS (p)
        PARTS_OF(distance[v])[p] = best[p];
}

static void pull(lanes *distance, const arc_list *arcs, bool *seeded, int count)
{
    const arc_list own = *arcs;
    for (int v = count - 1; v >= 0; v--) {
        pull_one(distance, &own, v, seeded[v]);
        seeded[v] = false;
    }
}

static void arrive(const graph *g, const double *price, lanes *distance, int first)
{
    const arc_list links = {g->first_in, g->tail, (double *)price};
    for (int v = first; v < g->node_count; v++)
        if (links.first[v] < links.first[v + 1])
            pull_one(distance, &links, v, false);
}

static void choose_links(const graph *g, const double *price, const lanes *distance,
                         int (*link)[LANES])
{
    for (int v = 0; v < g->node_count; v++) {
        part best[PARTS], chosen[PARTS];
        FOR_PARTS (p) {
            best[p] = part_all(INFINITY);
            chosen[p] = part_all(-1);
        }
        for (int a = g->first_in[v]; a < g->first_in[v + 1]; a++)
            FOR_PARTS (p) {
                part way = PARTS_OF(distance[g->tail[a]])[p] + price[a];
                chosen[p] = part_if_above(best[p], way, part_all(a), chosen[p]);
                best[p] = part_min(best[p], way);
            }
        FOR_PARTS (p)
            part_to_ints(chosen[p], link[v] + (ptrdiff_t)p * WIDTH);
    }
}

static int measure_excess(const graph *g, const double *price, const lanes *distance,
                          lanes *const *flow, const lanes *empty, double *total,
                          costly_link *costly, double *excess)
{
    /* Listing the links in use first leaves the main loop without a branch to mispredict. */
    int used = 0, count = 0, link_count = g->link_count;
    for (int a = 0; a < link_count; a++) {
        costly[used].link = a;
        used += flow[a] != empty;
    }
    const part zero = part_all(0);
    part sum[PARTS];
    FOR_PARTS (p)
        sum[p] = zero;
    for (int i = 0; i < used; i++) {
        int a = costly[i].link;
        const part *x = PARTS_OF(*flow[a]), *from = PARTS_OF(distance[g->tail[a]]),
                   *to = PARTS_OF(distance[g->head[a]]);
        lane_set found = 0;
        FOR_PARTS (p) {
            part extra = (from[p] + price[a] - to[p] * (1 + LANES_TIE)) * x[p];
            found |= part_above(extra, zero) << p * WIDTH;
            sum[p] += part_if_above(extra, zero, extra, zero);
        }
        total[a] += sum_of_parts(x);
        costly[count] = (costly_link){a, found};
        count += found != 0;
    }
    *excess = sum_of_parts(sum);
    return count;
}

static void add_up(lanes *const *flow, const lanes *empty, int link_count, double *total)
{
    for (int a = 0; a < link_count; a++)
        if (flow[a] != empty)
            total[a] += sum_of_parts(PARTS_OF(*flow[a]));
}

static double least(lanes *const *flow, const int *links, int count, lanes *least)
{
    part low[PARTS];
    FOR_PARTS (p)
        low[p] = part_all(INFINITY);
    /* Testing for an early end only now and then lets the loads in between overlap. */
    for (int i = 0, end = 1; i < count; end = end + 12 < count ? end + 12 : count) {
        for (; i < end; i++)
            FOR_PARTS (p)
                low[p] = part_min(low[p], PARTS_OF(*flow[links[i]])[p]);
        lane_set alive = 0;
        FOR_PARTS (p)
            alive |= part_above(low[p], part_all(0));
        if (!alive)
            break;
    }
    FOR_PARTS (p)
        PARTS_OF(*least)[p] = low[p];
    return sum_of_parts(low);
}

static void add(lanes *const *flow, const int *links, int count, const lanes *amount)
{
    const lanes own = *amount;
    for (int i = 0; i < count; i++) {
        part *x = PARTS_OF(*flow[links[i]]);
        FOR_PARTS (p)
            x[p] += PARTS_OF(own)[p];
    }
}

static void subtract(lanes *const *flow, const int *links, int count, const lanes *amount)
{
    const lanes own = *amount;
    for (int i = 0; i < count; i++) {
        part *x = PARTS_OF(*flow[links[i]]);
        FOR_PARTS (p) {
            part left = x[p] - PARTS_OF(own)[p];
            x[p] = part_if_above(left, x[p] * DUST, left, part_all(0));
        }
    }
}

const lane_kernels KERNELS = {KERNELS_NAME,   push,   pull,  arrive, choose_links,
                              measure_excess, add_up, least, add,    subtract};
