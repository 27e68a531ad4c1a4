#include "problems/traffic/skimmer.h"

failure *skimmer_create(skimmer *s, arena *owner, router *r, int size)
{
    const graph *g = r->graph;
    *s = (skimmer){r, size, .start = NULL};
    NEW(owner, s->start, size);
    NEW(owner, s->end, size);
    NEW(owner, s->price, g->link_count);
    NEW(owner, s->surcharge, g->link_count);
    NEW(owner, s->cost, g->link_count);
    NEW(owner, s->of_arc, g->link_count);
    return path_sums_create(&s->sums, owner, g);
}

failure *skimmer_choose_class(skimmer *s, const case_view *v, int class)
{
    const road_case *c = &v->costs;
    for (int a = 0; a < c->arc_count; a++) {
        int given = s->router->graph->given_link[a];
        size_t cell = case_cell(c, class, given);
        s->price[a] = v->time[given] + v->marginal_toll[given];
        s->surcharge[a] = fmax(case_surcharge(c, class, given), -s->price[a]);
        s->of_arc[a] =
            (measures){{view_cost(v, class, given), v->time[given] + c->penalty[cell],
                        given < c->link_count ? c->links[given].length : 0, c->toll[cell]}};
    }
    return router_set_costs(s->router, s->price, s->surcharge, s->cost);
}

void skimmer_search(skimmer *s, const int *rows, int count)
{
    int origins[LANES];
    for (int lane = 0; lane < count; lane++)
        origins[lane] = s->start[rows[lane]] < 0 ? 0 : s->start[rows[lane]];
    router_search(s->router, origins, count);
    path_sums_find(&s->sums, s->router, count, s->of_arc);
}

void skimmer_read_row(const skimmer *s, int lane, int row, double *const cells[SKIMS])
{
    static const measures WITHIN = {{0}}, NO_PATH = {{INFINITY, INFINITY, INFINITY, INFINITY}};
    for (int column = 0; column < s->size; column++) {
        int end = s->end[column];
        bool reached = s->start[row] >= 0 && end >= 0 && s->sums.done[end] >> lane & 1;
        const measures *found = row == column ? &WITHIN
                                : reached     ? &s->sums.to_node[end][lane]
                                              : &NO_PATH;
        for (int i = 0; i < SKIMS; i++)
            if (cells[i])
                cells[i][column] = found->of[i];
    }
}
