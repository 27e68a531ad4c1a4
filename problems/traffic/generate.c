/* Invents a town: a grid of streets with arterials, a river with few bridges, and trips by a
 * gravity model with jobs near the centre. */
#include "problems/traffic/generate.h"

#include "common/base/random.h"
#include "common/io/files.h"

#include <math.h>

const option_spec TRAFFIC_GENERATOR_OPTIONS[] = {
    {"nodes", OPTION_COUNT, OPTION_DEFINES, "N", "900", "about how many junctions"},
    {"zones", OPTION_COUNT, OPTION_DEFINES, "N", NULL, "how many zones (default: nodes / 14)"},
    {"format", OPTION_CHOICE, OPTION_DEFINES, "tntp|gmns", "tntp", "of the files"},
    {0}};

enum { ARTERIAL_SPACING = 5, MOST_JUNCTIONS = 100000000, MOST_ZONES = 20000 };
static const double BLOCK_KM = 0.25;
static const double TRIPS_PER_JUNCTION = 45; /* in the peak hour; it congests the bridges */
static const double TRIP_RANGE_KM = 3; /* a destination's pull falls by e over this distance */

typedef struct road_type {
    int code;
    double capacity, speed; /* vehicles per hour, km/h */
} road_type;

static const road_type ARTERIAL = {1, 1800, 50}, STREET = {2, 500, 30}, CONNECTOR = {3, 99999, 20};

typedef struct road {
    int ends[2];
    double length;
    const road_type *type;
} road;

typedef struct zone {
    double x, y, homes, jobs;
} zone;

typedef struct town {
    int side, zone_count;
    random_stream random;
    LIST(road) roads;
    zone *zones;
    double *pull; /* of all destinations together, by origin */
    arena memory;
} town;

static int junction(const town *t, int x, int y)
{
    return t->zone_count + 1 + y * t->side + x;
}

static failure *add_road(town *t, int from, int to, const road_type *type)
{
    APPEND(t->roads, (road){{from, to}, BLOCK_KM * random_between(&t->random, 0.8, 1.3), type});
    return NULL;
}

/* Every east-west street is whole and meets the western arterial, so the town is connected. */
static failure *lay_roads(town *t)
{
    for (int y = 0; y < t->side; y++)
        for (int x = 0; x < t->side; x++) {
            if (x + 1 < t->side)
                TRY(add_road(t, junction(t, x, y), junction(t, x + 1, y),
                             y % ARTERIAL_SPACING ? &STREET : &ARTERIAL));
            bool arterial = x % ARTERIAL_SPACING == 0, river = y == t->side / 3;
            if (y + 1 < t->side && (arterial || (!river && random_below(&t->random, 4))))
                TRY(add_road(t, junction(t, x, y), junction(t, x, y + 1),
                             arterial ? &ARTERIAL : &STREET));
        }
    return NULL;
}

static double trip_pull(const town *t, int origin, int destination)
{
    const zone *a = &t->zones[origin], *b = &t->zones[destination];
    return origin == destination ? 0
                                 : b->jobs * exp(-hypot(a->x - b->x, a->y - b->y) / TRIP_RANGE_KM);
}

static failure *place_zones(town *t)
{
    NEW(&t->memory, t->zones, t->zone_count);
    NEW(&t->memory, t->pull, t->zone_count);
    double middle = (t->side - 1) / 2.0;
    for (int z = 0; z < t->zone_count; z++) {
        int x = random_below(&t->random, t->side - 1), y = random_below(&t->random, t->side - 1);
        double homes = random_between(&t->random, 0.5, 1.5),
               jobs = random_between(&t->random, 0.5, 1.5);
        t->zones[z] = (zone){x * BLOCK_KM, y * BLOCK_KM,
                             homes * TRIPS_PER_JUNCTION * t->side * t->side / t->zone_count,
                             jobs * exp(-hypot(x - middle, y - middle) / middle)};
        TRY(add_road(t, z + 1, junction(t, x, y), &CONNECTOR));
        TRY(add_road(t, z + 1, junction(t, x + 1, y + 1), &CONNECTOR));
    }
    for (int origin = 0; origin < t->zone_count; origin++)
        for (int destination = 0; destination < t->zone_count; destination++)
            t->pull[origin] += trip_pull(t, origin, destination);
    return NULL;
}

static void print_network(FILE *file, const void *context)
{
    const town *t = context;
    fprintf(file,
            "<NUMBER OF ZONES> %d\n<NUMBER OF NODES> %d\n<FIRST THRU NODE> %d\n"
            "<NUMBER OF LINKS> %zu\n<END OF METADATA>\n\n"
            "~ An invented town, from walras generate. Lengths in km, times in minutes.\n"
            "~ from to capacity length time b power speed toll type ;\n",
            t->zone_count, t->zone_count + t->side * t->side, t->zone_count + 1,
            2 * t->roads.count);
    for (const road *r = t->roads.at; r < t->roads.at + t->roads.count; r++)
        for (int way = 0; way < 2; way++)
            fprintf(file, "%d\t%d\t%.0f\t%.3f\t%.4f\t0.15\t4\t%.0f\t0\t%d\t;\n", r->ends[way],
                    r->ends[!way], r->type->capacity, r->length, 60 * r->length / r->type->speed,
                    r->type->speed, r->type->code);
}

static double trips_between(const town *t, int origin, int destination)
{
    double pull = trip_pull(t, origin, destination);
    return pull > 0 ? round(10 * t->zones[origin].homes * pull / t->pull[origin]) / 10 : 0;
}

static void print_trips(FILE *file, const void *context)
{
    enum { PER_LINE = 8 };
    const town *t = context;
    double total = 0;
    for (int origin = 0; origin < t->zone_count; origin++)
        for (int destination = 0; destination < t->zone_count; destination++)
            total += trips_between(t, origin, destination);
    fprintf(file, "<NUMBER OF ZONES> %d\n<TOTAL OD FLOW> %.1f\n<END OF METADATA>\n", t->zone_count,
            total);
    for (int origin = 0; origin < t->zone_count; origin++) {
        fprintf(file, "\nOrigin %d", origin + 1);
        for (int destination = 0, printed = 0; destination < t->zone_count; destination++) {
            double trips = trips_between(t, origin, destination);
            if (trips > 0)
                fprintf(file, "%c%d : %.1f;", printed++ % PER_LINE ? ' ' : '\n', destination + 1,
                        trips);
        }
        fputc('\n', file);
    }
}

/* The grid bends a little on the map, which lies in the sea off Africa, where no real town is. */
static void print_place(FILE *file, double x, double y)
{
    const double degrees_per_km = 1 / 111.2;
    fprintf(file, "%.5f,%.5f\n", degrees_per_km * (1.4 * x + 0.3 * sin(0.8 * y)),
            degrees_per_km * (y + 0.35 * sin(0.7 * x)));
}

static void print_gmns_nodes(FILE *file, const void *context)
{
    const town *t = context;
    fputs("node_id,zone_id,node_type,x_coord,y_coord\n", file);
    for (int z = 0; z < t->zone_count; z++) {
        fprintf(file, "%d,%d,centroid,", z + 1, z + 1);
        print_place(file, t->zones[z].x + BLOCK_KM / 2, t->zones[z].y + BLOCK_KM / 2);
    }
    for (int y = 0; y < t->side; y++)
        for (int x = 0; x < t->side; x++) {
            fprintf(file, "%d,,,", junction(t, x, y));
            print_place(file, x * BLOCK_KM, y * BLOCK_KM);
        }
}

static void print_gmns_links(FILE *file, const void *context)
{
    const town *t = context;
    fputs("link_id,from_node_id,to_node_id,directed,length,capacity,free_speed,name\n", file);
    for (const road *r = t->roads.at; r < t->roads.at + t->roads.count; r++) {
        int place = r->ends[0] - junction(t, 0, 0), x = place % t->side, y = place / t->side;
        fprintf(file, "%d,%d,%d,0,%.3f,%.0f,%.0f,", (int)(r - t->roads.at) + 1, r->ends[0],
                r->ends[1], r->length, r->type->capacity, r->type->speed);
        if (r->type != &CONNECTOR && r->ends[1] == r->ends[0] + 1)
            fprintf(file, "Street %d", y + 1);
        else if (r->type != &CONNECTOR)
            fprintf(file, "%s %d", y == t->side / 3 ? "Bridge" : "Avenue", x + 1);
        fputc('\n', file);
    }
}

static void print_gmns_demand(FILE *file, const void *context)
{
    const town *t = context;
    fputs("o_zone_id,d_zone_id,volume\n", file);
    for (int origin = 0; origin < t->zone_count; origin++)
        for (int destination = 0; destination < t->zone_count; destination++)
            if (trips_between(t, origin, destination) > 0)
                fprintf(file, "%d,%d,%.1f\n", origin + 1, destination + 1,
                        trips_between(t, origin, destination));
}

static void print_gmns_config(FILE *file, const void *context)
{
    (void)context;
    fputs("dataset_name,long_length,speed,crs\nAn invented town,km,km/h,EPSG:4326\n", file);
}

static failure *write_gmns(const town *t, const char *folder, const notifier *written)
{
    TRY(file_write(folder, "node.csv", print_gmns_nodes, t));
    TRY(file_write(folder, "link.csv", print_gmns_links, t));
    TRY(file_write(folder, "demand.csv", print_gmns_demand, t));
    TRY(file_write(folder, "config.csv", print_gmns_config, t));
    notify(written, "%s", folder);
    return NULL;
}

static failure *build_and_write(town *t, bool gmns, const char *folder, const notifier *written)
{
    TRY(lay_roads(t));
    TRY(place_zones(t));
    if (gmns)
        return write_gmns(t, folder, written);
    TRY(file_write(folder, "town_net.tntp", print_network, t));
    TRY(file_write(folder, "town_trips.tntp", print_trips, t));
    notify(written, "%s/town_net.tntp\n%s/town_trips.tntp", folder, folder);
    return NULL;
}

failure *traffic_generate(const options *o, const char *folder, const notifier *written)
{
    int nodes = options_integer(o, "nodes", 0);
    town t = {.side = (int)fmax(2, round(sqrt(nodes))),
              .zone_count =
                  options_integer(o, "zones", (int)fmin(fmax(2, nodes / 14.0), MOST_ZONES)),
              .random = {(uint64_t)options_integer(o, "seed", 0)}};
    if (nodes > MOST_JUNCTIONS || t.zone_count > MOST_ZONES)
        return failure_new(WALRAS_BAD_INPUT, "a town has at most %d nodes and %d zones",
                           MOST_JUNCTIONS, MOST_ZONES);
    failure *failed = build_and_write(&t, options_is(o, "format", "gmns"), folder, written);
    free(t.roads.at);
    arena_free(&t.memory);
    return failed;
}
