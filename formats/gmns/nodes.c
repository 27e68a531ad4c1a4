/* A GMNS folder's files, units, nodes and zones. */
#include "formats/gmns/gmns.h"

#include "common/io/files.h"
#include "common/io/options.h"

#include <dirent.h>
#include <math.h>
#include <strings.h>

failure *gmns_find(const char *folder, const char *name, arena *owner, const char **path)
{
    DIR *listing = opendir(folder);
    char best[NAME_MAX + 1] = "";
    if (!listing)
        return file_failure(WALRAS_BAD_INPUT, "read", folder);
    for (const struct dirent *entry = readdir(listing); entry; entry = readdir(listing))
        if (strncasecmp(entry->d_name, name, strlen(name)) == 0 &&
            (!entry->d_name[strlen(name)] ||
             strcasecmp(entry->d_name + strlen(name), ".gz") == 0) &&
            (!best[0] || (strcmp(best, name) != 0 &&
                          (strcmp(entry->d_name, name) == 0 || strcmp(entry->d_name, best) < 0))))
            snprintf(best, sizeof best, "%s", entry->d_name);
    closedir(listing);
    *path = NULL;
    if (best[0])
        NEED(*path = arena_format(owner, "%s/%s", folder, best));
    return NULL;
}

typedef struct unit {
    const char *names;
    double size;
} unit;

static const unit LENGTHS[] = {{"m|meter|meters|metre|metres", 1},
                               {"km|kilometer|kilometers|kilometre|kilometres", 1000},
                               {"mi|mile|miles", 1609.344},
                               {"ft|foot|feet", 0.3048},
                               {0}};
static const unit SPEEDS[] = {{"km/h|kmh|kph|kmph|km/hr", 1000.0 / 60},
                              {"mph|mi/h|mi/hr", 1609.344 / 60},
                              {"m/s|mps", 60},
                              {0}};

static unit_name name_of(const unit *known, double size)
{
    unit_name name = {""};
    for (const unit *u = known; u->names; u++)
        if (fabs(u->size - size) < 1e-9 * size)
            snprintf(name.text, sizeof name.text, "%.*s", (int)strcspn(u->names, "|"), u->names);
    return name;
}

void gmns_note_units(road_network *n, gmns_units units)
{
    n->length_unit = name_of(LENGTHS, units.length);
    n->speed_unit = name_of(SPEEDS, units.speed);
}

/* Leaves the size as it is if there is no name. */
static failure *size_of(const unit *known, const char *name, double *size)
{
    if (!name || !*name)
        return NULL;
    for (const unit *u = known; u->names; u++)
        if (word_among(name, u->names)) {
            *size = u->size;
            return NULL;
        }
    return failure_new(WALRAS_BAD_INPUT, "found the unit \"%s\", expected %s", name,
                       known == LENGTHS ? "m, km, mi or ft" : "km/h, mph or m/s");
}

static failure *read_config(const gmns_reader *reader, csv_table *t, const char *path,
                            road_network *n, gmns_units *units)
{
    bool found = false;
    TRY(csv_open(t, &reader->inputs, "config.csv", path, "long_length|speed|dataset_name|crs"));
    int length = csv_exact_column(t, "long_length|length"), speed = csv_column(t, "speed");
    int crs = csv_exact_column(t, "crs");
    TRY(csv_next_row(t, &found));
    if (!found)
        return NULL;
    TRY(csv_locate(t, size_of(LENGTHS, csv_text(t, length), &units->length)));
    TRY(csv_locate(t, size_of(SPEEDS, csv_text(t, speed), &units->speed)));
    const char *code = csv_id(t, crs);
    code += strncasecmp(code, "EPSG:", strlen("EPSG:")) == 0 ? strlen("EPSG:") : 0;
    if (*code && !code[strspn(code, "0123456789")])
        snprintf(n->crs, sizeof n->crs, "%s", code);
    return NULL;
}

failure *gmns_read_units(const gmns_reader *reader, road_network *n, arena *owner,
                         gmns_units *units)
{
    const char *path = NULL;
    *units = (gmns_units){NAN, NAN};
    if (n->is_gmns)
        TRY(gmns_find(n->path, "config.csv", owner, &path));
    csv_table t = {0};
    failure *failed = path ? read_config(reader, &t, path, n, units) : NULL;
    csv_close(&t);
    TRY(failed);
    TRY(size_of(LENGTHS, reader->length_unit, &units->length));
    return size_of(SPEEDS, reader->speed_unit, &units->speed);
}

typedef struct node_file {
    csv_table table;
    int id, x, y, zone, type;
    names zones; /* by node */
} node_file;

static failure *read_node(node_file *f, road_network *n)
{
    csv_table *t = &f->table;
    const char *id = csv_id(t, f->id);
    road_node node = {NAN, NAN, .zone = -1};
    if (!*id)
        return scanner_failure(&t->text, "found an empty field, expected node_id");
    if (names_find(&n->node_ids, id) >= 0)
        return scanner_failure(&t->text, "found node %s twice", id);
    TRY(csv_optional(t, f->x, -INFINITY, INFINITY, &node.x));
    TRY(csv_optional(t, f->y, -INFINITY, INFINITY, &node.y));
    node.closed = word_among(csv_text(t, f->type), "centroid|zone centroid|zone_centroid");
    APPEND(n->nodes, node);
    TRY(names_add(&n->node_ids, id));
    const char *zone = csv_id(t, f->zone);
    return names_add(&f->zones, *zone || !node.closed ? zone : id);
}

/* A zone's trips start and end at its centroids or, if it has none, at any of its nodes. Many files
 * write 0 for no zone. */
static failure *list_zones(const node_file *f, road_network *n)
{
    int zeros = 0, count = (int)n->nodes.count;
    for (int v = 0; v < count; v++)
        zeros += strcmp(names_at(&f->zones, v), "0") == 0;
    int with_centroids = 0;
    for (int centroids = 1; centroids >= 0; centroids--) {
        for (int v = 0; v < count; v++) {
            const char *id = names_at(&f->zones, v);
            bool none = !*id || (strcmp(id, "0") == 0 && zeros > 1 && !centroids);
            if (none || n->nodes.at[v].closed != centroids)
                continue;
            if (names_find(&n->zone_ids, id) < 0)
                TRY(names_add(&n->zone_ids, id));
            int zone = names_find(&n->zone_ids, id);
            n->nodes.at[v].zone = centroids || zone >= with_centroids ? zone : -1;
        }
        with_centroids = names_count(&n->zone_ids);
    }
    n->zones_are_nodes = !names_count(&n->zone_ids);
    for (int v = 0; n->zones_are_nodes && v < count; v++)
        n->nodes.at[v].zone = v;
    return NULL;
}

static failure *read_nodes(const gmns_reader *reader, node_file *f, road_network *n,
                           const char *path)
{
    csv_table *t = &f->table;
    TRY(csv_open(t, &reader->inputs, "node.csv", path, "node_id"));
    TRY(csv_need(t, "node_id", &f->id));
    f->x = csv_column(t, "x_coord|x|lon|longitude");
    f->y = csv_column(t, "y_coord|y|lat|latitude");
    f->zone = csv_column(t, "zone_id");
    f->type = csv_column(t, "node_type");
    FOR_ROWS (t)
        TRY(read_node(f, n));
    return list_zones(f, n);
}

failure *gmns_read_nodes(const gmns_reader *reader, road_network *n, const char *path)
{
    node_file f = {0};
    failure *failed = read_nodes(reader, &f, n, path);
    csv_close(&f.table);
    names_free(&f.zones);
    return failed;
}

/* Without node types, centroids show by convention: a node that has its zone's id, and is joined to
 * no other such node. */
static bool zones_look_like_centroids(const road_network *n)
{
    for (size_t v = 0; v < n->nodes.count; v++) {
        const road_node *node = &n->nodes.at[v];
        if (node->closed || (node->zone >= 0 && strcmp(names_at(road_zone_ids(n), node->zone),
                                                       names_at(&n->node_ids, (int)v)) != 0))
            return false;
    }
    for (const road_link *l = n->links.at; l < n->links.at + n->links.count; l++)
        if (n->nodes.at[l->from].zone >= 0 && n->nodes.at[l->to].zone >= 0)
            return false;
    return true;
}

void gmns_close_centroids(const gmns_reader *reader, road_network *n)
{
    bool open = reader->zones == ZONES_OPEN;
    if (reader->zones == ZONES_AUTO) {
        if (!zones_look_like_centroids(n))
            return;
        notify(reader->inputs.warnings,
               "the zones' nodes are taken as centroids, closed to through traffic; "
               "--through-zones yes opens them");
    }
    for (road_node *node = n->nodes.at; node < n->nodes.at + n->nodes.count; node++)
        node->closed = !open && node->zone >= 0 && !n->zones_are_nodes;
}
