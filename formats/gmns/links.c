/* A GMNS table of links. */
#include "formats/gmns/gmns.h"

#include "common/base/number.h"
#include "formats/gmns/capacities.h"
#include "formats/gmns/directions.h"
#include "formats/gmns/geometry.h"
#include "formats/gmns/link_columns.h"

#include <math.h>

static const double USUAL_ALPHA = 0.15, USUAL_BETA = 4, METRES_PER_MILE = 1609.344;

typedef struct link_file {
    const gmns_reader *reader;
    road_network *network;
    link_source source;
    csv_table table;
    link_columns columns;
    link_directions directions;
    link_capacities capacities;
    int id, ends[2], speed, miles, mph, geometry, geometry_id;
    names shape_ids, shapes; /* from geometry.csv */
    int rows;
} link_file;

static failure *read_shapes(link_file *f)
{
    csv_table *t = &f->table;
    int id = 0, geometry = 0;
    TRY(csv_open(t, &f->reader->inputs, "geometry.csv", f->source.geometry_path, "geometry_id"));
    TRY(csv_need(t, "geometry_id", &id));
    TRY(csv_need(t, "geometry", &geometry));
    FOR_ROWS (t) {
        TRY(names_add(&f->shape_ids, csv_id(t, id)));
        TRY(names_add(&f->shapes, csv_text(t, geometry)));
    }
    csv_close(t);
    return NULL;
}

static failure *find_columns(link_file *f)
{
    csv_table *t = &f->table;
    TRY(csv_need(t, FROM_NODE, &f->ends[0]));
    TRY(csv_need(t, TO_NODE, &f->ends[1]));
    link_columns_find(&f->columns, t, f->reader);
    link_capacities_find(&f->capacities, f->reader, t);
    f->directions = (link_directions){f->reader,
                                      t,
                                      f->network,
                                      road_link_count(f->network),
                                      {f->ends[0], f->ends[1]},
                                      .length = csv_exact_column(t, "length"),
                                      .directed = csv_column(t, "directed"),
                                      .dir_flag = csv_column(t, "dir_flag")};
    f->id = csv_column(t, "link_id");
    f->speed = csv_column(t, "free_speed");
    f->miles = csv_exact_column(t, "vdf_length_mi");
    f->mph = csv_exact_column(t, "vdf_free_speed_mph");
    f->geometry = csv_exact_column(t, "geometry");
    f->geometry_id = csv_exact_column(t, "geometry_id");
    return NULL;
}

/* osm2gmns writes metres and km/h. Path4GMNS numbers its columns by period, as osm2gmns may too,
 * and works in miles unless it is told otherwise. */
static failure *settle_units(link_file *f)
{
    csv_table *t = &f->table;
    gmns_units *units = &f->source.units;
    bool neither = isnan(units->length) && isnan(units->speed);
    bool by_period = neither && csv_exact_column(t, "vdf_alpha1|vdf_cap1") >= 0;
    if (neither && f->capacities.from_osm) {
        *units = (gmns_units){1, 1000.0 / 60};
        notify(f->reader->inputs.warnings,
               "%s has no units; its columns are those of osm2gmns, so metres and km/h are taken",
               t->text.path);
        if (by_period)
            TRY(input_note_inference(&f->reader->inputs, "units", t->text.path));
    } else if (by_period) {
        *units = (gmns_units){METRES_PER_MILE, METRES_PER_MILE / 60};
        notify(f->reader->inputs.warnings,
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
    csv_table *t = &f->table;
    double speed = NAN, miles = NAN, mph = NAN;
    TRY(csv_optional(t, f->speed, 0, INFINITY, &speed));
    TRY(csv_optional(t, f->miles, 0, INFINITY, &miles));
    TRY(csv_optional(t, f->mph, 0, INFINITY, &mph));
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
    csv_table *t = &f->table;
    road_network *n = f->network;
    int ends[2];
    for (int end = 0; end < 2; end++)
        if ((ends[end] = names_find(&n->node_ids, csv_id(t, f->ends[end]))) < 0)
            return scanner_failure(&t->text, "found node \"%s\", expected one that %s has",
                                   csv_text(t, f->ends[end]), n->is_gmns ? "node.csv" : n->path);
    APPEND(n->links, (road_link){ends[backwards], ends[!backwards], NAN, NAN, NAN, USUAL_ALPHA,
                                 USUAL_BETA, .scheme = f->source.scheme});
    road_link *link = &n->links.at[n->links.count - 1];
    TRY(link_columns_apply(&f->columns, t, n, f->reader->class_count, road_link_count(n) - 1));
    TRY(link_capacities_read(&f->capacities, link));
    if (isnan(link->free_time))
        TRY(derive_time(f, link));

    int shape = names_find(&f->shape_ids, csv_id(t, f->geometry_id));
    const char *geometry = csv_text(t, f->geometry), *id = csv_id(t, f->id);
    TRY(csv_locate(
        t,
        geometry_read(n, link, *geometry || shape < 0 ? geometry : names_at(&f->shapes, shape))));
    return names_add(&n->link_ids, *id ? id : integer_format(f->rows).text);
}

static failure *read_links(link_file *f)
{
    csv_table *t = &f->table;
    if (f->source.geometry_path)
        TRY(read_shapes(f));
    TRY(csv_open(t, &f->reader->inputs, f->source.name, f->source.path, FROM_NODE));
    TRY(find_columns(f));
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

failure *gmns_read_links(const gmns_reader *reader, road_network *n, const link_source *from)
{
    link_file f = {reader, n, *from, .rows = 0};
    failure *failed = read_links(&f);
    csv_close(&f.table);
    names_free(&f.shape_ids);
    names_free(&f.shapes);
    return failed;
}
