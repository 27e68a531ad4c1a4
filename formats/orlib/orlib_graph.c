/* Beasley's p-median graphs: "nodes edges p", then "from to length" for each edge. Distances are
 * shortest paths. Of an edge that is listed twice, the last length counts. */
#include "problems/places/places.h"

#include "common/base/number.h"
#include "common/io/tidy.h"
#include "workers/solvers/paths/dijkstra.h"

#include <limits.h>

typedef struct edge {
    int ends[2];
    double length;
} edge;

static failure *read_edges(places_file *f, edge *edges, int64_t count)
{
    scanner *s = &f->text;
    for (edge *e = edges; e < edges + count; e++) {
        scanner_next_word(s);
        for (int64_t end = 0, node = 0; end < 2; end++) {
            TRY(scanner_integer(s, "a node", 1, f->count, &node));
            e->ends[end] = (int)node - 1;
        }
        TRY(scanner_within(s, "a length", 0, FURTHEST, &e->length));
        TRY(scanner_end_row(s));
    }
    return scanner_next_word(s)
               ? scanner_expected(s,
                                  "the end of the file, after as many edges as its first line says")
               : NULL;
}

static int root_of(int *parent, int v)
{
    while (parent[v] != v) {
        parent[v] = parent[parent[v]];
        v = parent[v];
    }
    return v;
}

static failure *count_islands(places_file *f, const edge *edges, int64_t count)
{
    int *parent = NULL;
    NEW(&f->memory, parent, f->count);
    for (int v = 0; v < f->count; v++)
        parent[v] = v;
    f->islands = f->count;
    for (const edge *e = edges; e < edges + count; e++) {
        int a = root_of(parent, e->ends[0]), b = root_of(parent, e->ends[1]);
        f->islands -= a != b;
        parent[a] = b;
    }
    return NULL;
}

/* Meanwhile the table holds the edges, with NaN for none. */
static void enter_edges(places_file *f, const edge *edges, int64_t edge_count)
{
    size_t count = (size_t)f->count;
    for (size_t cell = 0; cell < count * count; cell++)
        f->table[cell] = NAN;
    for (const edge *e = edges; e < edges + edge_count; e++) {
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
    for (size_t e = 0; f->islands > 1 && e < count * count; e++)
        f->table[e] = fmin(f->table[e], huge);
}

/* 0 if there is none. */
static int64_t next_whole(scanner *s)
{
    int64_t value = 0;
    s->at += strspn(s->at, " \t,;\"");
    const char *end = integer_parse(s->at, &value);
    s->at = end ? end : s->at;
    return end ? value : 0;
}

bool orlib_graph_fits(scanner s)
{
    tidy_skip_title(&s);
    int64_t nodes = next_whole(&s), edges = next_whole(&s), medians = next_whole(&s);
    bool fits = nodes > 2 && edges >= nodes - 1 && medians >= 1 && medians <= nodes;
    for (scanner_skip_line(&s); fits && scanner_next_word(&s);) {
        if (scanner_skip_empty_row(&s))
            continue;
        int64_t from = next_whole(&s), to = next_whole(&s);
        fits = from >= 1 && from <= nodes && to >= 1 && to <= nodes && edges-- > 0;
        scanner_skip_line(&s);
    }
    return fits && !edges;
}

failure *orlib_graph_read(places_file *f, int wanted_medians)
{
    scanner *s = &f->text;
    int64_t nodes = 0, edges = 0, medians = 0;
    TRY(tidy_fields(s, ROWS_OF_NUMBERS));
    tidy_skip_title(s);
    scanner_next_word(s);
    TRY(scanner_integer(s, "the number of nodes", 1, MOST_PLACES_IN_A_TABLE, &nodes));
    TRY(scanner_integer(s, "the number of edges", 0, INT_MAX / 2, &edges));
    TRY(scanner_integer(s, "the number of medians", 1, nodes, &medians));
    if ((size_t)edges > s->text.count)
        return scanner_failure(s, "found a file too short for %d edges (is it truncated?)",
                               (int)edges);
    f->count = (int)nodes;
    f->medians = (int)medians;
    edge *list = NULL;
    NEW(&f->memory, list, edges);
    TRY(read_edges(f, list, edges));
    TRY(count_islands(f, list, edges));
    if (f->islands > (wanted_medians ? wanted_medians : medians))
        return NULL;
    TRY(places_make_table(f));
    enter_edges(f, list, edges);
    TRY(find_paths(f, 2 * (int)edges));
    bridge_islands(f);
    return NULL;
}
