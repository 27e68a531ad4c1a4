/* Invents regions that share a world of about today's size. Poor ones catch up, and suffer more. */

#include "problems/climate/generate.h"
#include "common/base/random.h"
#include "common/io/files.h"

#include <math.h>

const option_spec CLIMATE_GENERATOR_OPTIONS[] = {
    {"regions", OPTION_COUNT, OPTION_DEFINES, "N", "12", "how many regions"},
    {"periods", OPTION_COUNT, OPTION_DEFINES, "N", "60", "how many decades"},
    {0}};

enum { FIRST_YEAR = 2020 };

typedef struct land {
    double population, income, intensity, backstop, exposure;
} land;

/* Invents a region. Its figures are in millions, thousands a head, tCO2 per thousand, and
 * thousands per tCO2. */
static land invent(const options *o, int r)
{
    random_stream random = {random_scramble((uint64_t)options_integer(o, "seed", 0)) + (uint64_t)r};
    land l = {8000 * random_between(&random, 0.2, 1.8) / options_integer(o, "regions", 0), 0, 0, 0,
              0};
    l.income = exp(random_between(&random, 0.7, 3.9));
    l.intensity = random_between(&random, 0.15, 0.5);
    l.backstop = random_between(&random, 0.25, 0.6);
    l.exposure = random_between(&random, 0.002, 0.004) * pow(l.income / 10, -0.2);
    return l;
}

static void print_regions(FILE *file, const void *o)
{
    fputs("region,capital,capital_share,depreciation,time_preference,elasticity,damage_factor,"
          "abatement_exponent,welfare_scale\n",
          file);
    for (int r = 0; r < options_integer(o, "regions", 0); r++) {
        land l = invent(o, r);
        fprintf(file, "R%d,%.6g,0.3,0.1,0.015,1.5,%.4g,2.8,%.4g\n", r + 1,
                2 * l.income * l.population / 1000, l.exposure, 1e-4 * l.income);
    }
}

static void print_paths(FILE *file, const void *o)
{
    fputs("region,year,population,productivity,intensity,abatement_cost\n", file);
    for (int r = 0; r < options_integer(o, "regions", 0); r++) {
        land l = invent(o, r);
        for (int t = 0; t < options_integer(o, "periods", 0); t++) {
            double income = l.income * pow(40 / l.income, 0.5 - 0.5 * exp(-0.1 * t)) *
                            exp(3 - 3 * exp(-0.05 * t));
            double intensity = l.intensity * exp(2 * exp(-0.07 * t) - 2);
            fprintf(file, "R%d,%d,%.6g,%.6g,%.6g,%.6g\n", r + 1, FIRST_YEAR + 10 * t,
                    l.population * (1.3 - 0.3 * exp(-0.3 * t)), pow(income, 0.7) / pow(2, 0.3),
                    intensity, l.backstop * (0.5 + 0.5 * exp(-0.05 * t)) * intensity / 2.8);
        }
    }
}

static void print_periods(FILE *file, const void *o)
{
    fputs("year,other_forcing,cap\n", file);
    for (int t = 0; t < options_integer(o, "periods", 0); t++)
        fprintf(file, "%d,0.5,%.4g\n", FIRST_YEAR + 10 * t, 2 + 28 * exp(-0.2 * t));
}

static void print_text(FILE *file, const void *text)
{
    fputs(text, file);
}

failure *climate_generate(const options *o, const char *folder, const notifier *written)
{
    TRY(file_write(folder, "regions.csv", print_regions, o));
    TRY(file_write(folder, "paths.csv", print_paths, o));
    TRY(file_write(folder, "periods.csv", print_periods, o));
    TRY(file_write(folder, "physics.csv", print_text,
                   "parameter,value\ncarbon,880\nupper_carbon,1650\ndeep_carbon,10000\n"
                   "preindustrial_carbon,600\nair_to_upper,0.12\nupper_to_air,0.047\n"
                   "upper_to_deep,0.005\ndeep_to_upper,0.00075\ndoubling_forcing,3.8\n"
                   "temperature,1.1\nocean_temperature,0.1\nsensitivity,3\nwarming_speed,0.2\n"
                   "heat_exchange,0.3\nocean_speed,0.05\n"));
    TRY(file_write(
        folder, "planet.ini", print_text,
        "; Invented regions.\ncommand = climate\nregions = regions.csv\npaths = paths.csv\n"
        "periods = periods.csv\nphysics = physics.csv\n"));
    notify(written, "%s/planet.ini", folder);
    return NULL;
}
