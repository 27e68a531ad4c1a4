#include "formats/gmns/directions.h"

#include "common/io/options.h"

#include <math.h>

/* The two directions of a road differ in length by no more than this share. */
static const double SAME_LENGTH = 0.01;

typedef struct link_row {
    int from, to;
    double length; /* NaN if it is not given */
    bool undirected;
} link_row;

typedef struct survey {
    link_directions *directions;
    LIST(link_row) rows;
} survey;

static failure *read_mark(const link_directions *d, bool *undirected)
{
    csv_table *t = d->table;
    const char *directed = csv_id(t, d->directed);
    double flag = 1;
    TRY(csv_optional(t, d->dir_flag, -1, 2, &flag));
    *undirected = *directed ? word_among(directed, "false|f|no|0") : flag == 0 || flag == 2;
    if (*directed && !*undirected && !word_among(directed, "true|t|yes|1"))
        return scanner_failure(&t->text, "found \"%s\", expected true or false for directed",
                               directed);
    return NULL;
}

static failure *list_rows(void *context)
{
    survey *v = context;
    const link_directions *d = v->directions;
    const names *nodes = &d->network->node_ids;
    FOR_ROWS (d->table) {
        link_row row = {names_find(nodes, csv_id(d->table, d->ends[0])),
                        names_find(nodes, csv_id(d->table, d->ends[1])), NAN, false};
        TRY(csv_optional(d->table, d->length, 0, INFINITY, &row.length));
        TRY(read_mark(d, &row.undirected));
        APPEND(v->rows, row);
    }
    return NULL;
}

static int by_ends(const void *left, const void *right)
{
    const link_row *a = left, *b = right;
    return a->from != b->from ? a->from - b->from : a->to - b->to;
}

/* Whether some row is the same road the other way. */
static bool has_mirror(const survey *v, const link_row *row)
{
    const link_row key = {.from = row->to, .to = row->from}, *end = v->rows.at + v->rows.count;
    const link_row *other = bsearch(&key, v->rows.at, v->rows.count, sizeof key, by_ends);
    if (!other || row->from == row->to)
        return false;
    while (other > v->rows.at && !by_ends(other - 1, &key))
        other--;
    for (; other < end && !by_ends(other, &key); other++)
        if (!(fabs(other->length - row->length) > SAME_LENGTH * row->length))
            return true;
    return false;
}

/* Some programs write a row for each direction of a two-way road, and mark one or both as
 * undirected. If most undirected rows are such, the mark says nothing of any row. */
static failure *diagnose_overflow(link_directions *d, survey *v)
{
    const road_network *n = d->network;
    const char *path = d->table->text.path;
    for (int a = d->first_link; a < road_link_count(n); a++)
        APPEND(v->rows,
               (link_row){n->links.at[a].from, n->links.at[a].to, n->links.at[a].length, false});
    TRY(csv_look_ahead(d->table, list_rows, v));
    qsort(v->rows.at, v->rows.count, sizeof *v->rows.at, by_ends);
    int undirected = 0, mirrored = 0;
    for (const link_row *row = v->rows.at; row < v->rows.at + v->rows.count; row++) {
        undirected += row->undirected;
        mirrored += row->undirected && has_mirror(v, row);
    }
    d->one_way = 2 * mirrored > undirected;
    if (mirrored)
        notify(d->reader->inputs.warnings,
               "%s: %d of the %d rows marked as undirected have another row for the opposite "
               "direction; %s",
               path, mirrored, undirected,
               d->one_way
                   ? "so that no road is doubled, each row is taken as one direction, unless "
                     "--undirected two-way is given"
                   : "those roads are doubled, unless --undirected one-way is given");
    return d->one_way ? input_note_inference(&d->reader->inputs, "undirected rows", path) : NULL;
}

failure *link_directions_read(link_directions *d, bool *two_way)
{
    TRY(read_mark(d, two_way));
    if (*two_way && !d->settled) {
        survey v = {d, {0}};
        d->settled = true;
        d->one_way = d->reader->undirected == UNDIRECTED_ONE_WAY;
        failure *failed =
            d->reader->undirected == UNDIRECTED_AUTO ? diagnose_overflow(d, &v) : NULL;
        free(v.rows.at);
        TRY(failed);
    }
    *two_way &= !d->one_way;
    return NULL;
}
