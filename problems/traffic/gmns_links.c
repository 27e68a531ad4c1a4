/* A GMNS table of links. */
#include "problems/traffic/gmns.h"

#include "common/number.h"

#include <math.h>

static const double USUAL_ALPHA = 0.15, USUAL_BETA = 4, METRES_PER_MILE = 1609.344;

typedef struct link_file {
    job *job;
    road_network *network;
    int class_count;
    link_source source;
    table table;
    link_columns columns;
    int id, ends[2], directed, dir_flag, lanes, lane_capacity, whole_capacity, speed, miles, mph;
    int geometry, geometry_id;
    names shape_ids, shapes; /* from geometry.csv */
    int rows, overruled;     /* the second counts capacities that are not those of the lanes */
} link_file;

static failure *read_shapes(link_file *f)
{
    table *t = &f->table;
    int id = 0, geometry = 0;
    TRY(gmns_open(f->job, t, "geometry.csv", f->source.geometry_path, "geometry_id"));
    TRY(table_need(t, "geometry_id", &id));
    TRY(table_need(t, "geometry", &geometry));
    FOR_ROWS (t) {
        TRY(names_add(&f->shape_ids, table_id(t, id)));
        TRY(names_add(&f->shapes, table_text(t, geometry)));
    }
    table_close(t);
    return NULL;
}

static failure *find_columns(link_file *f, const road_plan *plan)
{
    table *t = &f->table;
    TRY(table_need(t, FROM_NODE, &f->ends[0]));
    TRY(table_need(t, TO_NODE, &f->ends[1]));
    link_columns_find(&f->columns, t, plan);
    const struct {
        int *column;
        const char *titles;
    } others[] = {{&f->id, "link_id"},
                  {&f->directed, "directed"},
                  {&f->dir_flag, "dir_flag"},
                  {&f->lanes, "lanes"},
                  {&f->lane_capacity, "capacity"},
                  {&f->whole_capacity, "vdf_cap|vdf_cap1"},
                  {&f->speed, "free_speed"},
                  {&f->miles, "vdf_length_mi"},
                  {&f->mph, "vdf_free_speed_mph"},
                  {&f->geometry, "geometry"},
                  {&f->geometry_id, "geometry_id"}};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        *others[i].column = table_column(t, others[i].titles);
    return NULL;
}

/* Path4GMNS numbers its columns by period, and works in miles unless it is told otherwise. */
static failure *settle_units(link_file *f)
{
    table *t = &f->table;
    gmns_units *units = &f->source.units;
    if (isnan(units->length) && isnan(units->speed) &&
        table_column(t, "vdf_alpha1|vdf_cap1") >= 0) {
        *units = (gmns_units){METRES_PER_MILE, METRES_PER_MILE / 60};
        notify(&f->job->warnings,
               "%s has no units; its columns are those of Path4GMNS, so miles and mph are taken",
               t->text.path);
    }
    if (!isnan(units->length) && !isnan(units->speed))
        return NULL;
    bool length = isnan(units->length);
    return scanner_failure(&t->text,
                           "the time must come from length and free_speed, but the unit of %s is "
                           "missing; give %s in config.csv, or --%s-unit",
                           length ? "length" : "speed", length ? "long_length" : "speed",
                           length ? "length" : "speed");
}

static failure *derive_time(link_file *f, road_link *link)
{
    table *t = &f->table;
    double speed = NAN, miles = NAN, mph = NAN;
    TRY(table_optional(t, f->speed, 0, INFINITY, &speed));
    TRY(table_optional(t, f->miles, 0, INFINITY, &miles));
    TRY(table_optional(t, f->mph, 0, INFINITY, &mph));
    if (mph > 0)
        link->free_time = 60 * miles / mph;
    if (link->length == 0 && isnan(link->free_time))
        link->free_time = 0;
    if (!isnan(link->free_time) || !(link->length > 0 && speed > 0))
        return NULL;
    TRY(settle_units(f));
    link->free_time = link->length * f->source.units.length / (speed * f->source.units.speed);
    return NULL;
}

/* GMNS gives the capacity of one lane, and the lanes of one direction. */
static failure *derive_capacity(link_file *f, road_link *link)
{
    double lanes = 1, each = NAN;
    TRY(table_optional(&f->table, f->lanes, 0, INFINITY, &lanes));
    TRY(table_optional(&f->table, f->lane_capacity, 0, INFINITY, &each));
    if (!*table_text(&f->table, f->whole_capacity))
        link->capacity = lanes * each;
    f->overruled += fabs(link->capacity - lanes * each) > 1e-6 * link->capacity;
    return NULL;
}

static failure *read_two_way(link_file *f, bool *two_way)
{
    table *t = &f->table;
    const char *directed = table_id(t, f->directed);
    double flag = 1;
    TRY(table_optional(t, f->dir_flag, -1, 2, &flag));
    *two_way = *directed ? word_among(directed, "false|f|no|0") : flag == 0 || flag == 2;
    if (*directed && !*two_way && !word_among(directed, "true|t|yes|1"))
        return scanner_failure(&t->text, "found \"%s\", expected true or false for directed",
                               directed);
    return NULL;
}

static failure *read_direction(link_file *f, bool backwards)
{
    table *t = &f->table;
    road_network *n = f->network;
    int ends[2];
    for (int end = 0; end < 2; end++)
        if ((ends[end] = names_find(&n->node_ids, table_id(t, f->ends[end]))) < 0)
            return scanner_failure(&t->text, "found node \"%s\", expected one that %s has",
                                   table_text(t, f->ends[end]), n->is_gmns ? "node.csv" : n->path);
    APPEND(n->links, (road_link){ends[backwards], ends[!backwards], NAN, NAN, NAN, USUAL_ALPHA,
                                 USUAL_BETA, .scheme = f->source.scheme});
    road_link *link = &n->links.at[n->links.count - 1];
    TRY(link_columns_apply(&f->columns, t, n, f->class_count, road_link_count(n) - 1));
    TRY(derive_capacity(f, link));
    if (isnan(link->free_time))
        TRY(derive_time(f, link));

    int shape = names_find(&f->shape_ids, table_id(t, f->geometry_id));
    const char *geometry = table_text(t, f->geometry), *id = table_id(t, f->id);
    TRY(table_locate(
        t,
        geometry_read(n, link, *geometry || shape < 0 ? geometry : names_at(&f->shapes, shape))));
    return names_add(&n->link_ids, *id ? id : integer_format(f->rows).text);
}

static failure *read_links(link_file *f, const road_plan *plan)
{
    table *t = &f->table;
    if (f->source.geometry_path)
        TRY(read_shapes(f));
    TRY(gmns_open(f->job, t, f->source.name, f->source.path, FROM_NODE));
    TRY(find_columns(f, plan));
    int before = f->rows = road_link_count(f->network);
    FOR_ROWS (t) {
        bool two_way = false;
        f->rows++;
        TRY(read_two_way(f, &two_way));
        for (int way = 0; way <= two_way; way++)
            TRY(read_direction(f, way));
    }
    if (f->overruled)
        notify(&f->job->warnings, "%s: on %d links %s is not lanes times capacity, and is used",
               t->text.path, f->overruled, names_at(&t->titles, f->whole_capacity));
    return f->rows > before ? NULL : scanner_expected(&t->text, "a link");
}

failure *gmns_read_links(job *j, road_network *n, const road_plan *plan, const link_source *from)
{
    link_file f = {j, n, plan_class_count(plan), *from, .rows = 0};
    failure *failed = read_links(&f, plan);
    table_close(&f.table);
    names_free(&f.shape_ids);
    names_free(&f.shapes);
    return failed;
}
