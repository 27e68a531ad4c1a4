/* The tables of a GMNS folder that Walras does not apply. */
#include "formats/gmns/gmns.h"

#include "common/io/options.h"

#include <math.h>

typedef struct unapplied {
    const char *name, *holds;
} unapplied;

static const unapplied TABLES[] = {
    {"link_tod.csv", "values by time of day; give those of your period with --amend"},
    {"movement_tod.csv", "turns by time of day; give those of your period with --turns"},
    {"segment.csv", "values for parts of links"},
    {"segment_tod.csv", "values for parts of links, by time of day"},
    {"lane.csv", "the uses of single lanes"},
    {"lane_tod.csv", "the uses of single lanes, by time of day"},
    {"segment_lane.csv", "lanes on parts of links"},
    {"segment_lane_tod.csv", "lanes on parts of links, by time of day"},
    {"signal_timing_plan.csv", "the timing of signals; give their delays as penalties of turns"},
    {"signal_timing_phase.csv", "the timing of signals; give their delays as penalties of turns"}};

/* A file that cannot be read may have some. */
static bool has_rows(const char *path)
{
    scanner s;
    failure *failed = scanner_open(&s, path, 0);
    int lines = 0;
    while (!failed && lines < 2 && scanner_next_word(&s))
        if (!scanner_skip_empty_row(&s)) {
            lines++;
            scanner_skip_line(&s);
        }
    bool any = failed || lines > 1;
    scanner_close(&s);
    failure_free(failed);
    return any;
}

static failure *compare_pces(csv_table *t, const gmns_reader *reader)
{
    TRY(csv_read_header(t, "use"));
    int use = csv_column(t, "use"), column = csv_column(t, "pce");
    FOR_ROWS (t) {
        double pce = NAN;
        TRY(csv_optional(t, column, 0, INFINITY, &pce));
        for (const gmns_class *k = reader->classes; k < reader->classes + reader->class_count; k++)
            if (word_among(csv_text(t, use), k->uses) && !isnan(pce) && pce != k->pce)
                notify(reader->inputs.warnings,
                       "%s:%d: the pce %g of %s is not applied; its class has %g", t->text.path,
                       t->text.line, pce, csv_text(t, use), k->pce);
    }
    return NULL;
}

/* No result depends on this table, so a fault in it stops nothing. */
static void warn_of_pces(const gmns_reader *reader, const char *path)
{
    csv_table t = {.marks_missing = true};
    failure *failed = scanner_open(&t.text, path, 0);
    failed = failed ? failed : compare_pces(&t, reader);
    if (failed)
        notify(reader->inputs.warnings, "%s; the table is not applied", failed->message);
    failure_free(failed);
    csv_close(&t);
}

failure *gmns_warn_of_unapplied(const gmns_reader *reader, const road_network *n, arena *owner)
{
    const char *path = NULL;
    for (const unapplied *each = TABLES; each < TABLES + COUNT_OF(TABLES); each++) {
        TRY(gmns_find(n->path, each->name, owner, &path));
        if (path && has_rows(path))
            notify(reader->inputs.warnings, "%s is not applied: it has %s", path, each->holds);
    }
    TRY(gmns_find(n->path, "zone.csv", owner, &path));
    if (path && n->zones_are_nodes && has_rows(path))
        notify(reader->inputs.warnings,
               "%s is not applied, and no node has a zone_id, so every node is a zone", path);
    TRY(gmns_find(n->path, "use_definition.csv", owner, &path));
    if (path)
        warn_of_pces(reader, path);
    return NULL;
}
