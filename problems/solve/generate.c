/* Invents a capacity expansion model: zones on a grid build wind, solar, gas, two kinds of storage
 * and lines to their neighbours, and meet their loads in every hour under one cap on emissions.
 *
 * It is written as modelling tools write theirs: all columns are free, and bounds are rows. The
 * hours stand for a year, so running costs and emissions are weighted. Nothing is held in memory.
 */
#include "problems/solve/generate.h"

#include "common/io/files.h"
#include "problems/solve/weather.h"

#include <math.h>

const option_spec SOLVE_GENERATOR_OPTIONS[] = {
    {"zones", OPTION_COUNT, OPTION_DEFINES, "N", "3", "how many regions"},
    {"hours", OPTION_COUNT, OPTION_DEFINES, "N", "168", "how many hours; a year has 8760"},
    {"emissions", OPTION_NUMBER, OPTION_DEFINES, "SHARE", "0.1",
     "the cap, as a share of what gas alone would emit"},
    {0}};

/* Costs are in $ for a MW and year, or for a MWh. */
typedef struct plant {
    const char *name;
    double capital, running;
} plant;

typedef struct storage {
    const char *name;
    double capital, hours, efficiency; /* the last holds each way */
} storage;

enum { WIND, SOLAR, GAS, PLANTS };
static const plant PLANT[] = {{"wind", 118000, 0.02}, {"solar", 57000, 0.01}, {"gas", 54000, 46}};
static const storage STORAGE[] = {{"battery", 93000, 4, 0.95}, {"hydrogen", 171000, 150, 0.62}};
static const double LINE_CAPITAL = 23000, LOST_LOAD = 8000, TONNES_PER_MWH = 0.38;

typedef struct writer {
    FILE *to;
    uint64_t seed;
    int zones, width, hours;
    double weight; /* the hours of the year that one stands for */
} writer;

/* A zone's lines lead to the next in its row of the grid, and to the one below. Gives the other end
 * of a line that leaves the zone or, backwards, arrives there; or 0 if there is none. */
static int neighbour(const writer *w, int zone, int way, int direction)
{
    int other = zone + direction * (way ? w->width : 1);
    bool wraps = !way && (other - 1) / w->width != (zone - 1) / w->width;
    return other < 1 || other > w->zones || wraps ? 0 : other;
}

static void print_costs(const writer *w, int z)
{
    random_stream random = {random_scramble(w->seed) + (uint64_t)z};
    for (int k = 0; k < PLANTS; k++) {
        double running = w->weight * PLANT[k].running * random_between(&random, 0.9, 1.1);
        fprintf(w->to, " +%.0f %s_%d\n", PLANT[k].capital * random_between(&random, 0.9, 1.1),
                PLANT[k].name, z);
        for (int h = 1; h <= w->hours; h++)
            fprintf(w->to, " +%.5g %s_%d_%d\n", running, PLANT[k].name, z, h);
    }
    for (size_t k = 0; k < COUNT_OF(STORAGE); k++)
        fprintf(w->to, " +%.0f %s_%d\n", STORAGE[k].capital, STORAGE[k].name, z);
    for (int way = 0; way < 2; way++)
        if (neighbour(w, z, way, 1))
            fprintf(w->to, " +%.0f line_%d_%d\n", LINE_CAPITAL * random_between(&random, 0.6, 1.4),
                    z, neighbour(w, z, way, 1));
    for (int h = 1; h <= w->hours; h++)
        fprintf(w->to, " +%.0f shed_%d_%d\n", w->weight * LOST_LOAD, z, h);
}

/* Two rows: 0 <= the column <= share times a capacity. */
static void print_range(const writer *w, const char *name, const char *part, int z, int h,
                        double share)
{
    fprintf(w->to, " least_%s%s_%d_%d: %s%s_%d_%d >= 0\n", name, part, z, h, name, part, z, h);
    fprintf(w->to, " most_%s%s_%d_%d: %s%s_%d_%d", name, part, z, h, name, part, z, h);
    if (share >= 5e-4)
        fprintf(w->to, " -%.3f %s_%d", share, name, z);
    fputs(" <= 0\n", w->to);
}

/* The last hour comes before the first, so nothing is taken from outside. */
static void print_storage(const writer *w, const storage *s, int z, int h)
{
    print_range(w, s->name, "_in", z, h, 1);
    print_range(w, s->name, "_out", z, h, 1);
    print_range(w, s->name, "_level", z, h, s->hours);
    fprintf(w->to, " stock_%s_%d_%d: %.4g %s_in_%d_%d -%.4g %s_out_%d_%d", s->name, z, h,
            s->efficiency, s->name, z, h, 1 / s->efficiency, s->name, z, h);
    if (w->hours > 1)
        fprintf(w->to, " +%s_level_%d_%d -%s_level_%d_%d", s->name, z, h > 1 ? h - 1 : w->hours,
                s->name, z, h);
    fputs(" = 0\n", w->to);
}

static void print_balance(const writer *w, int z, int h, double load)
{
    fprintf(w->to, " balance_%d_%d: shed_%d_%d", z, h, z, h);
    for (int k = 0; k < PLANTS; k++)
        fprintf(w->to, " +%s_%d_%d", PLANT[k].name, z, h);
    for (size_t k = 0; k < COUNT_OF(STORAGE); k++)
        fprintf(w->to, " +%s_out_%d_%d -%s_in_%d_%d", STORAGE[k].name, z, h, STORAGE[k].name, z, h);
    for (int way = 0; way < 2; way++) {
        if (neighbour(w, z, way, 1))
            fprintf(w->to, " -flow_%d_%d_%d", z, neighbour(w, z, way, 1), h);
        if (neighbour(w, z, way, -1))
            fprintf(w->to, " +flow_%d_%d_%d", neighbour(w, z, way, -1), z, h);
    }
    fprintf(w->to, " = %.1f\n", load);
}

static void print_lines(const writer *w, int z, int h)
{
    for (int way = 0; way < 2; way++) {
        int to = neighbour(w, z, way, 1);
        if (!to)
            continue;
        fprintf(w->to, " least_flow_%d_%d_%d: flow_%d_%d_%d +line_%d_%d >= 0\n", z, to, h, z, to, h,
                z, to);
        fprintf(w->to, " most_flow_%d_%d_%d: flow_%d_%d_%d -line_%d_%d <= 0\n", z, to, h, z, to, h,
                z, to);
    }
}

static void print_capacities(const writer *w, int z)
{
    for (size_t k = 0; k < PLANTS + COUNT_OF(STORAGE); k++) {
        const char *name = k < PLANTS ? PLANT[k].name : STORAGE[k - PLANTS].name;
        fprintf(w->to, " least_%s_%d: %s_%d >= 0\n", name, z, name, z);
    }
}

/* Returns the zone's load over all hours. */
static double print_zone(const writer *w, int z)
{
    zone_weather weather = weather_of_zone(w->seed, z);
    double energy = 0;
    print_capacities(w, z);
    for (int h = 1; h <= w->hours; h++) {
        conditions now = weather_next_hour(&weather);
        const double available[] = {[WIND] = now.wind, [SOLAR] = now.sun, [GAS] = 1};
        for (int k = 0; k < PLANTS; k++)
            print_range(w, PLANT[k].name, "", z, h, available[k]);
        for (size_t k = 0; k < COUNT_OF(STORAGE); k++)
            print_storage(w, &STORAGE[k], z, h);
        print_lines(w, z, h);
        fprintf(w->to, " least_shed_%d_%d: shed_%d_%d >= 0\n", z, h, z, h);
        print_balance(w, z, h, now.load);
        energy += now.load;
    }
    return energy;
}

static void print_free_columns(const writer *w, int z)
{
    for (int k = 0; k < PLANTS; k++)
        fprintf(w->to, " %s_%d free\n", PLANT[k].name, z);
    for (size_t k = 0; k < COUNT_OF(STORAGE); k++)
        fprintf(w->to, " %s_%d free\n", STORAGE[k].name, z);
    for (int way = 0; way < 2; way++) {
        int to = neighbour(w, z, way, 1);
        if (to)
            fprintf(w->to, " line_%d_%d free\n", z, to);
        for (int h = 1; to && h <= w->hours; h++)
            fprintf(w->to, " flow_%d_%d_%d free\n", z, to, h);
    }
    for (int h = 1; h <= w->hours; h++) {
        fprintf(w->to, " shed_%d_%d free\n", z, h);
        for (int k = 0; k < PLANTS; k++)
            fprintf(w->to, " %s_%d_%d free\n", PLANT[k].name, z, h);
        for (const storage *s = STORAGE; s < STORAGE + COUNT_OF(STORAGE); s++)
            fprintf(w->to, " %s_in_%d_%d free\n %s_out_%d_%d free\n %s_level_%d_%d free\n", s->name,
                    z, h, s->name, z, h, s->name, z, h);
    }
}

static void print_model(FILE *file, const void *context)
{
    const options *o = context;
    writer w = {file, (uint64_t)options_integer(o, "seed", 0), options_integer(o, "zones", 0),
                .hours = options_integer(o, "hours", 0)};
    double energy = 0;
    w.width = (int)ceil(sqrt(w.zones));
    w.weight = (double)HOURS_PER_YEAR / w.hours;
    fputs("\\ Hourly capacity expansion in MW and $ a year. All data are invented.\n"
          "Minimize\n cost:\n",
          file);
    for (int z = 1; z <= w.zones; z++)
        print_costs(&w, z);
    fputs("Subject To\n", file);
    for (int z = 1; z <= w.zones; z++)
        energy += print_zone(&w, z);
    fputs(" emissions:\n", file);
    for (int z = 1; z <= w.zones; z++)
        for (int h = 1; h <= w.hours; h++)
            fprintf(file, " +%.5g gas_%d_%d\n", w.weight * TONNES_PER_MWH, z, h);
    fprintf(file, " <= %.0f\nBounds\n",
            options_number(o, "emissions") * w.weight * TONNES_PER_MWH * energy);
    for (int z = 1; z <= w.zones; z++)
        print_free_columns(&w, z);
    fputs("End\n", file);
}

failure *solve_generate(const options *o, const char *folder, const notifier *written)
{
    TRY(file_write(folder, "energy.lp", print_model, o));
    notify(written, "%s/energy.lp", folder);
    return NULL;
}
