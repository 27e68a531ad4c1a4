#include "formats/orlib/orlib_graph.h"

#include "common/base/number.h"
#include "common/io/tidy.h"

#include <limits.h>

static failure *read_edges(places_file *f)
{
    scanner *s = &f->text;
    for (places_edge *e = f->edges; e < f->edges + f->edge_count; e++) {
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

failure *orlib_graph_read(places_file *f)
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
    f->edge_count = (int)edges;
    NEW(&f->memory, f->edges, edges);
    return read_edges(f);
}
