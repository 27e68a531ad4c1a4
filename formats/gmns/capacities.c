#include "formats/gmns/capacities.h"

#include <math.h>

/* Vehicles an hour; a lane of a motorway takes up to about 2,400. */
static const double MOST_PER_LANE = 2600;

static bool has_column(const csv_table *t, const char *title)
{
    return names_find(&t->titles, title) >= 0;
}

/* osm2gmns 1.0 multiplies `capacity` by the lanes. Its earlier versions do not, and have
 * link_type_name where it has facility_type. Programs that build on it add vdf_ columns. */
void link_capacities_find(link_capacities *c, const gmns_reader *reader, csv_table *t)
{
    *c = (link_capacities){reader,
                           t,
                           csv_column(t, "lanes"),
                           csv_column(t, "capacity"),
                           csv_column(t, "vdf_cap|vdf_cap1"),
                           .from_osm = has_column(t, "osm_way_id")};
    c->guessing = reader->capacity == CAPACITY_AUTO;
    bool version_1 = c->from_osm && has_column(t, "facility_type") &&
                     !has_column(t, "link_type_name") && !has_column(t, "vdf_alpha") &&
                     c->whole < 0;
    c->per_link = c->guessing ? version_1 : reader->capacity == CAPACITY_PER_LINK;
}

failure *link_capacities_read(link_capacities *c, road_link *link)
{
    double lanes = 1, given = NAN;
    TRY(csv_optional(c->table, c->lanes, 0, INFINITY, &lanes));
    TRY(csv_optional(c->table, c->capacity, 0, INFINITY, &given));
    double total = c->per_link ? given : lanes * given;
    bool has_whole = *csv_text(c->table, c->whole);
    /* osm2gmns before 1.0 copies the capacity of one lane into VDF_cap1. */
    bool copied = has_whole && link->capacity == given && lanes > 1 && !c->per_link &&
                  (!c->guessing || (c->from_osm && given <= MOST_PER_LANE));
    if (!has_whole || copied)
        link->capacity = total;
    c->copied += copied;
    c->overruled += fabs(link->capacity - total) > 1e-6 * link->capacity;
    c->lacking += isnan(link->capacity);
    if (has_whole || isnan(given))
        return NULL;
    c->not_one_lane += lanes != 1;
    if (lanes > 1 && given / lanes <= MOST_PER_LANE)
        c->too_high += given > MOST_PER_LANE;
    else
        c->high_anyway += given > MOST_PER_LANE;
    return NULL;
}

failure *link_capacities_report(const link_capacities *c)
{
    const notifier *warnings = c->reader->inputs.warnings;
    const char *path = c->table->text.path;
    bool inferred = c->guessing && (c->copied || (c->per_link && c->not_one_lane));
    if (c->from_osm && c->lacking)
        notify(warnings,
               "%s: %d links have no capacity; osm2gmns fills it in with default_capacity=True",
               path, c->lacking);
    if (c->overruled)
        notify(warnings, "%s: on %d links %s is not %scapacity, and is used", path, c->overruled,
               names_at(&c->table->titles, c->whole), c->per_link ? "" : "lanes times ");
    if (inferred && c->per_link)
        notify(warnings,
               "%s has the columns of osm2gmns 1.0, so capacity is taken as that of the whole "
               "link; --capacity-per lane multiplies it by the lanes",
               path);
    else if (inferred)
        notify(warnings,
               "%s: on %d links osm2gmns has left the capacity of one lane in %s, so lanes times "
               "capacity is used; --capacity-per link keeps it",
               path, c->copied, names_at(&c->table->titles, c->whole));
    else if (c->guessing && !c->per_link && c->too_high > c->high_anyway)
        notify(
            warnings,
            "%s: capacity is taken as that of one lane, as GMNS says, but on %d links of several "
            "lanes it is over %g; if it is that of the whole link, give --capacity-per link",
            path, c->too_high, MOST_PER_LANE);
    return inferred ? input_note_inference(&c->reader->inputs, "capacities", path) : NULL;
}
