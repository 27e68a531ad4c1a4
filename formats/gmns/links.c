/* A GMNS table of links. */
#include "formats/gmns/gmns.h"

#include "common/base/number.h"

#include <math.h>

static const double USUAL_ALPHA = 0.15, USUAL_BETA = 4, METRES_PER_MILE = 1609.344;

typedef struct link_file {
    job *job;
    road_network *network;
    int class_count;
    link_source source;
    table table;
    link_columns columns;
    link_directions directions;
    link_capacities capacities;
    int id, ends[2], speed, miles, mph, geometry, geometry_id;
    names shape_ids, shapes; /* from geometry.csv */
    int rows;
} link_file;

static failure *read_shapes(link_file *f)
{
    table *t = &f->table;
    int id = 0, geometry = 0;
    TRY(user_table_open(f->job, t, "geometry.csv", f->source.geometry_path, "geometry_id"));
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
    link_capacities_find(&f->capacities, f->job, t);
    f->directions = (link_directions){f->job,
                                      t,
                                      f->network,
                                      road_link_count(f->network),
                                      {f->ends[0], f->ends[1]},
                                      .length = table_exact_column(t, "length"),
                                      .directed = table_column(t, "directed"),
                                      .dir_flag = table_column(t, "dir_flag")};
    f->id = table_column(t, "link_id");
    f->speed = table_column(t, "free_speed");
    f->miles = table_exact_column(t, "vdf_length_mi");
    f->mph = table_exact_column(t, "vdf_free_speed_mph");
    f->geometry = table_exact_column(t, "geometry");
    f->geometry_id = table_exact_column(t, "geometry_id");
    return NULL;
}

/* osm2gmns writes metres and km/h. Path4GMNS numbers its columns by period, as osm2gmns may too,
 * and works in miles unless it is told otherwise. */
static failure *settle_units(link_file *f)
{
    table *t = &f->table;
    gmns_units *units = &f->source.units;
    bool neither = isnan(units->length) && isnan(units->speed);
    bool by_period = neither && table_exact_column(t, "vdf_alpha1|vdf_cap1") >= 0;
    if (neither && f->capacities.from_osm) {
        *units = (gmns_units){1, 1000.0 / 60};
        notify(&f->job->warnings,
               "%s has no units; its columns are those of osm2gmns, so metres and km/h are taken",
               t->text.path);
        if (by_period)
            TRY(user_table_note_reading(f->job, "units", t->text.path));
    } else if (by_period) {
        *units = (gmns_units){METRES_PER_MILE, METRES_PER_MILE / 60};
        notify(&f->job->warnings,
               "%s has no units; its columns are those of Path4GMNS, so miles and mph are taken",
               t->text.path);
    }
    if (!isnan(units->length) && !isnan(units->speed)) {
        if (!*f->network->length_unit.text)
            gmns_note_units(f->network, *units);
        return NULL;
    }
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
    TRY(link_capacities_read(&f->capacities, link));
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
    TRY(user_table_open(f->job, t, f->source.name, f->source.path, FROM_NODE));
    TRY(find_columns(f, plan));
    int before = f->rows = road_link_count(f->network);
    FOR_ROWS (t) {
        bool two_way = false;
        f->rows++;
        TRY(link_directions_read(&f->directions, &two_way));
        for (int way = 0; way <= two_way; way++)
            TRY(read_direction(f, way));
    }
    TRY(link_capacities_report(&f->capacities));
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
