#include "formats/trips/trips_omx.h"

#include "common/base/number.h"
#include "formats/omx/omx.h"

#include <math.h>
#include <xxhash.h>

/* Rows are read so many at a time, or fewer if those would have more cells than this. */
enum { MOST_ROWS = 256, MOST_CELLS = 1 << 22 };

typedef struct matrix_reading {
    const input_log *inputs;
    const road_network *network;
    trip_file *file;
    trip_table *trips;
    omx omx;
    int *zone; /* the network's, by row; -1 for none */
    arena memory;
} matrix_reading;

static bool has_zone(const road_network *n, int id)
{
    bool declared = n->is_gmns || n->declared_zones < 0 || id <= n->declared_zones;
    return declared && names_find(road_zone_ids(n), integer_format(id).text) >= 0;
}

/* Rows without a mapping count from 1, unless only a count from 0 fits the network. */
static failure *settle_numbering(matrix_reading *r)
{
    omx *o = &r->omx;
    const notifier *warnings = r->inputs->warnings;
    bool has_first = has_zone(r->network, 0), has_last = has_zone(r->network, o->size);
    bool maps_from_0 = o->mapped;
    for (int z = 0; maps_from_0 && z < o->size; z++)
        maps_from_0 = strcmp(names_at(&o->zones, z), integer_format(z).text) == 0;
    if (maps_from_0 && !has_first && has_last)
        notify(warnings,
               "%s: the mapping numbers the zones from 0, but the network has no zone 0; with "
               "--mapping none, the rows are zones 1 to %d",
               o->path.text, o->size);
    if (o->mapped || !has_first)
        return NULL;
    notify(warnings,
           "%s has no mapping, and the network has a zone 0%s; the rows are zones %d to %d",
           o->path.text, has_last ? " too" : "", has_last, o->size - !has_last);
    return has_last ? NULL : omx_number_zones(o, 0);
}

static failure *add_row(matrix_reading *r, int row, const double *values)
{
    const names *ids = &r->omx.zones;
    for (int column = 0; column < r->omx.size; column++) {
        double volume = values[column];
        if (volume == 0)
            continue;
        if (!(volume > 0 && volume < INFINITY))
            return failure_new(WALRAS_BAD_INPUT,
                               "found %g for zone %s to zone %s, expected trips, or the value of "
                               "the matrix's attribute NA",
                               volume, names_at(ids, row), names_at(ids, column));
        if (r->zone[row] >= 0 && r->zone[column] >= 0 && row != column)
            TRY(trips_append(r->trips, r->zone[row], r->zone[column], volume));
        else
            TRY(failure_suffix(trips_add(r->trips, r->network, r->file, names_at(ids, row),
                                         names_at(ids, column), volume),
                               r->omx.mapped ? "" : " (without a mapping, the rows are counted)"));
    }
    return NULL;
}

static failure *read_matrix(matrix_reading *r)
{
    omx *o = &r->omx;
    const trip_file *f = r->file;
    TRY(omx_open(o, f->path, f->matrix, f->usual_matrix, f->mapping));
    TRY(settle_numbering(r));
    size_t size = (size_t)o->size;
    int rows = o->size > MOST_CELLS / MOST_ROWS ? MOST_CELLS / o->size : MOST_ROWS;
    double *values = NULL;
    NEW(&r->memory, r->zone, size);
    NEW(&r->memory, values, (size_t)rows * size);
    for (int z = 0; z < o->size; z++)
        r->zone[z] = names_find(road_zone_ids(r->network), names_at(&o->zones, z));
    uint64_t hash = XXH3_64bits(o->zones.text.at, o->zones.text.count);
    for (int row = 0; row < o->size; row++) {
        const double *own = values + (size_t)(row % rows) * size;
        if (row % rows == 0)
            TRY(omx_read_rows(o, row, o->size - row < rows ? o->size - row : rows, values));
        hash = XXH3_64bits_withSeed(own, size * sizeof *own, hash);
        TRY(failure_prefix(add_row(r, row, own), "%s: row %d of %s: ", f->path, row + 1,
                           o->matrix_name));
    }
    if (o->missing_cells)
        notify(r->inputs->warnings,
               "%s: %s has its NA value, %g, in %lld cells, which hold no trips", f->path,
               o->matrix_name, o->missing, (long long)o->missing_cells);
    return input_note_file(r->inputs, f->name, f->path, hash);
}

failure *trips_read_omx(const input_log *inputs, const road_network *n, trip_file *file,
                        trip_table *trips)
{
    matrix_reading r = {inputs, n, file, trips, .memory = {0}};
    failure *failed = read_matrix(&r);
    arena_free(&r.memory);
    return failure_first(failed, omx_close(&r.omx));
}
