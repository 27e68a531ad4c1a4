/* Cost, time, distance and toll between all zones, along each class's shortest paths at the final
 * prices. */
#include "problems/traffic/study.h"

#include "formats/omx/omx.h"

enum { COST, TIME, DISTANCE, TOLL, SKIMS };
static const char *const NAMES[SKIMS] = {"cost", "time", "distance", "toll"};

typedef struct measures {
    double of[SKIMS];
} measures;

typedef struct skimmer {
    const traffic_study *study;
    const case_view *view;
    omx file;
    router router;
    loader loader;
    int *start, *end; /* by row: nodes of the sorted graph; -1 for a zone without links */
    double *price, *surcharge, *cost; /* by arc */
    measures *of_arc, *to_node;
    link_load *tree;
    int *reached;
    double *nothing, *rows[SKIMS];
    arena memory;
} skimmer;

static failure *set_up(skimmer *s)
{
    const traffic_study *t = s->study;
    const graph *g = &t->routing.graph;
    const names *zones = &t->scenario.matrix_zones;
    const int *number = NULL;
    int size = names_count(zones);
    TRY(router_create(&s->router, g, t->routing.method, size));
    TRY(loader_create(&s->loader, &s->memory, g));
    NEW(&s->memory, s->start, size);
    NEW(&s->memory, s->end, size);
    NEW(&s->memory, s->price, g->link_count);
    NEW(&s->memory, s->surcharge, g->link_count);
    NEW(&s->memory, s->cost, g->link_count);
    NEW(&s->memory, s->of_arc, g->link_count);
    NEW(&s->memory, s->to_node, g->node_count);
    NEW(&s->memory, s->tree, g->node_count);
    NEW(&s->memory, s->reached, size);
    NEW(&s->memory, s->nothing, size);
    for (int i = 0; i < SKIMS; i++)
        NEW(&s->memory, s->rows[i], (size_t)LANES * (size_t)size);
    RECORD_VIEW(&t->job->problem, "node_order", number, g->node_count);
    for (int row = 0; row < size; row++) {
        int zone = names_find(road_zone_ids(&t->scenario.network), names_at(zones, row));
        s->start[row] = zone < 0 ? -1 : number[t->scenario.layout.start[zone]];
        s->end[row] = zone < 0 ? -1 : number[t->scenario.layout.end[zone]];
    }
    return NULL;
}

static failure *price_arcs(skimmer *s, int class)
{
    const case_view *v = s->view;
    const road_case *c = &v->costs;
    for (int a = 0; a < c->arc_count; a++) {
        int given = s->router.graph->given_link[a];
        size_t cell = case_cell(c, class, given);
        s->price[a] = v->time[given] + v->marginal_toll[given];
        s->surcharge[a] = fmax(case_surcharge(c, class, given), -s->price[a]);
        s->of_arc[a] =
            (measures){{view_cost(v, class, given), v->time[given] + c->penalty[cell],
                        given < c->link_count ? c->links[given].length : 0, c->toll[cell]}};
    }
    return router_set_costs(&s->router, s->price, s->surcharge, s->cost);
}

static bool reaches(const skimmer *s, int lane, int row, int column)
{
    return s->start[row] >= 0 && s->end[column] >= 0 && row != column &&
           isfinite(s->router.distance[s->end[column]].at[lane]);
}

static void skim_row(skimmer *s, int lane, int row)
{
    const graph *g = s->router.graph;
    int size = s->file.size, first[2] = {0, 0};
    for (int column = 0; column < size; column++)
        if (reaches(s, lane, row, column))
            s->reached[first[1]++] = s->end[column];
    demand all = {1, &s->router.origins[lane], first, s->reached, s->nothing, NULL};
    int count = loader_load(&s->loader, &s->router, lane, &all, 0, s->tree);
    s->to_node[*all.origin] = (measures){{0}};
    for (const link_load *l = s->tree; l < s->tree + count; l++)
        for (int i = 0; i < SKIMS; i++)
            s->to_node[g->head[l->link]].of[i] =
                s->to_node[g->tail[l->link]].of[i] + s->of_arc[l->link].of[i];
    for (int column = 0; column < size; column++)
        for (int i = 0; i < SKIMS; i++)
            s->rows[i][(size_t)lane * (size_t)size + (size_t)column] =
                reaches(s, lane, row, column) ? s->to_node[s->end[column]].of[i]
                : row == column               ? 0
                                              : INFINITY;
}

static failure *skim_class(skimmer *s, int class)
{
    TRY(price_arcs(s, class));
    for (int first = 0; first < s->file.size; first += LANES) {
        int count = s->file.size - first < LANES ? s->file.size - first : LANES, origins[LANES];
        for (int lane = 0; lane < count; lane++)
            origins[lane] = s->start[first + lane] < 0 ? 0 : s->start[first + lane];
        router_search(&s->router, origins, count);
        router_grow_trees(&s->router);
        for (int lane = 0; lane < count; lane++)
            skim_row(s, lane, first + lane);
        for (int i = 0; i < SKIMS; i++)
            TRY(omx_write_rows(&s->file,
                               matrix_name_for(&s->study->scenario.plan, class, NAMES[i]).text,
                               first, count, s->rows[i]));
    }
    return NULL;
}

failure *skims_write(const traffic_study *t, const case_view *v, const char *folder)
{
    skimmer s = {t, v, .memory = {0}};
    failure *failed = omx_create(&s.file, folder, case_file_name(&v->costs, "skims", "omx").name,
                                 &t->scenario.matrix_zones);
    failed = failed ? failed : set_up(&s);
    for (int k = 0; !failed && k < t->class_count; k++)
        failed = skim_class(&s, k);
    router_free(&s.router);
    arena_free(&s.memory);
    return failure_first(failed, omx_close(&s.file));
}
