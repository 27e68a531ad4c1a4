#include "problems/places/graph_distances.h"

#include "common/base/union_find.h"
#include "workers/solvers/paths/dijkstra.h"

static failure *count_islands(places_file *f, int *islands)
{
    int *parent = NULL;
    NEW(&f->memory, parent, f->count);
    for (int v = 0; v < f->count; v++)
        parent[v] = v;
    *islands = f->count;
    for (const places_edge *e = f->edges; e < f->edges + f->edge_count; e++) {
        int a = root_of(parent, e->ends[0]), b = root_of(parent, e->ends[1]);
        *islands -= a != b;
        parent[a] = b;
    }
    return NULL;
}

/* Until the paths are found, the table holds the edges, with NaN for none. Of an edge that is
 * listed twice, the last length counts. */
static void enter_edges(places_file *f)
{
    size_t count = (size_t)f->count;
    for (size_t cell = 0; cell < count * count; cell++)
        f->table[cell] = NAN;
    for (const places_edge *e = f->edges; e < f->edges + f->edge_count; e++) {
        size_t a = (size_t)e->ends[0], b = (size_t)e->ends[1];
        f->table[a * count + b] = f->table[b * count + a] = e->length;
    }
}

static failure *find_paths(places_file *f, int most_links)
{
    size_t count = (size_t)f->count;
    int *tail = NULL, *head = NULL, links = 0;
    double *length = NULL;
    graph g;
    dijkstra search;
    NEW(&f->memory, tail, most_links);
    NEW(&f->memory, head, most_links);
    NEW(&f->memory, length, most_links);
    for (size_t e = 0; e < count * count; e++)
        if (!isnan(f->table[e])) {
            tail[links] = (int)(e / count);
            head[links++] = (int)(e % count);
        }
    TRY(graph_create(&g, &f->memory, f->count, links, tail, head, NULL));
    TRY(dijkstra_create(&search, &f->memory, &g));
    for (int link = 0; link < links; link++)
        length[link] = f->table[(size_t)g.tail[link] * count + (size_t)g.head[link]];
    for (size_t a = 0; a < count; a++) {
        dijkstra_run(&search, length, (int)a);
        for (size_t b = 0; b <= a; b++)
            f->table[a * count + b] = f->table[b * count + a] = search.distance[b];
    }
    return NULL;
}

/* The distance between islands is more than any solution costs that keeps within them. */
static void bridge_islands(places_file *f)
{
    size_t count = (size_t)f->count;
    double huge = 1;
    for (const double *row = f->table; row < f->table + count * count; row += count) {
        double furthest = 0;
        for (size_t b = 0; b < count; b++)
            furthest = isfinite(row[b]) && row[b] > furthest ? row[b] : furthest;
        huge += 2 * ceil(furthest);
    }
    for (size_t e = 0; e < count * count; e++)
        f->table[e] = fmin(f->table[e], huge);
}

failure *graph_distances(places_file *f, int most_islands, int *islands)
{
    TRY(count_islands(f, islands));
    if (*islands > most_islands)
        return NULL;
    TRY(places_make_table(f));
    enter_edges(f);
    TRY(find_paths(f, 2 * f->edge_count));
    if (*islands > 1)
        bridge_islands(f);
    return NULL;
}
