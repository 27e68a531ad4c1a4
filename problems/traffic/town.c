/* Invents a town: a grid of streets with arterials, a river with few bridges, and trips by a
 * gravity model with jobs near the centre. */
#include "problems/traffic/traffic.h"

#include "common/files.h"
#include "common/random.h"

#include <math.h>

const option_spec TOWN_OPTIONS[] = {
    {"nodes", OPTION_COUNT, OPTION_DEFINES, "N", "900", "about how many junctions"},
    {"zones", OPTION_COUNT, OPTION_DEFINES, "N", NULL, "how many zones (default: nodes / 14)"},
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

static failure *build_and_write(town *t, const char *folder, const notifier *written)
{
    TRY(lay_roads(t));
    TRY(place_zones(t));
    TRY(file_write(folder, "town_net.tntp", print_network, t));
    TRY(file_write(folder, "town_trips.tntp", print_trips, t));
    notify(written, "%s/town_net.tntp\n%s/town_trips.tntp", folder, folder);
    return NULL;
}

failure *town_generate(const options *o, const char *folder, const notifier *written)
{
    int nodes = options_integer(o, "nodes", 0);
    town t = {.side = (int)fmax(2, round(sqrt(nodes))),
              .zone_count =
                  options_integer(o, "zones", (int)fmin(fmax(2, nodes / 14.0), MOST_ZONES)),
              .random = {(uint64_t)options_integer(o, "seed", 0)}};
    if (nodes > MOST_JUNCTIONS || t.zone_count > MOST_ZONES)
        return failure_new(WALRAS_BAD_INPUT, "a town has at most %d nodes and %d zones",
                           MOST_JUNCTIONS, MOST_ZONES);
    failure *failed = build_and_write(&t, folder, written);
    free(t.roads.at);
    arena_free(&t.memory);
    return failed;
}
