/* Reads the tables, and checks that they fit together. */
#include "problems/climate/io.h"

#include <math.h>
#include <strings.h>

#define TINY 1e-12
#define VAST 1e12

static const csv_column_spec REGIONS[] = {{"region", COLUMN_TEXT, 0, 0, 0},
                                          {"capital", COLUMN_NUMBER, TINY, VAST, 0},
                                          {"capital_share", COLUMN_NUMBER, 0.01, 0.99, 0},
                                          {"depreciation", COLUMN_NUMBER, 0, 1, 0},
                                          {"time_preference", COLUMN_NUMBER, 0, 0.2, 0},
                                          {"elasticity", COLUMN_NUMBER, 0.1, 10, 0},
                                          {"damage_linear", COLUMN_OPTIONAL, -1, 1, 0},
                                          {"damage_factor", COLUMN_NUMBER, 0, 1, 0},
                                          {"damage_exponent", COLUMN_OPTIONAL, 1, 10, 2},
                                          {"abatement_exponent", COLUMN_NUMBER, 1.1, 10, 0},
                                          {"welfare_scale", COLUMN_OPTIONAL, TINY, VAST, 1},
                                          {"welfare_shift", COLUMN_OPTIONAL, -VAST, VAST, 0}};

static const csv_column_spec PATHS[] = {{"region", COLUMN_TEXT, 0, 0, 0},
                                        {"year", COLUMN_NUMBER, -VAST, VAST, 0},
                                        {"population", COLUMN_NUMBER, TINY, VAST, 0},
                                        {"productivity", COLUMN_NUMBER, TINY, VAST, 0},
                                        {"intensity", COLUMN_NUMBER, TINY, VAST, 0},
                                        {"abatement_cost", COLUMN_NUMBER, 1e-20, 0.9, 0},
                                        {"land_emissions", COLUMN_OPTIONAL, -VAST, VAST, 0},
                                        {"other_damage", COLUMN_OPTIONAL, -0.5, 1, 0},
                                        {"welfare_weight", COLUMN_OPTIONAL, TINY, VAST, 1},
                                        {"permits", COLUMN_OPTIONAL, -VAST, VAST, NAN},
                                        {"savings", COLUMN_OPTIONAL, 0, 0.99, NAN},
                                        {"control", COLUMN_OPTIONAL, 0, 2, NAN},
                                        {"savings_min", COLUMN_OPTIONAL, 0, 0.99, 0},
                                        {"control_min", COLUMN_OPTIONAL, 0, 2, 0},
                                        {"savings_max", COLUMN_OPTIONAL, 0, 1, 1},
                                        {"control_max", COLUMN_OPTIONAL, 0, 2, 1}};

static const csv_column_spec PERIODS[] = {{"year", COLUMN_NUMBER, -VAST, VAST, 0},
                                          {"other_forcing", COLUMN_NUMBER, -100, 100, 0},
                                          {"cap", COLUMN_OPTIONAL, -VAST, VAST, NAN}};

static const csv_column_spec SCENARIOS[] = {{"scenario", COLUMN_TEXT, 0, 0, 0},
                                            {"sensitivity", COLUMN_NUMBER, 0.1, 100, 0},
                                            {"probability", COLUMN_NUMBER, 1e-6, 1, 0}};

static const csv_column_spec NAMED_VALUES[] = {{"parameter", COLUMN_TEXT, 0, 0, 0},
                                               {"value", COLUMN_NUMBER, -VAST, VAST, 0}};

/* A member's name is the parameter's name in the user's table, so it must not be renamed. */
#define PARAMETER(member, kind, least, most, fallback)                    \
    {                                                                     \
        {#member, kind, least, most, fallback}, offsetof(physics, member) \
    }
#define REQUIRED(member, least, most) PARAMETER(member, COLUMN_NUMBER, least, most, 0)

static const struct parameter {
    csv_column_spec spec;
    size_t offset;
} PARAMETERS[] = {REQUIRED(carbon, 1, VAST),
                  REQUIRED(upper_carbon, 0, VAST),
                  REQUIRED(deep_carbon, 0, VAST),
                  PARAMETER(second_carbon, COLUMN_OPTIONAL, 1, VAST, NAN),
                  REQUIRED(preindustrial_carbon, 1, VAST),
                  REQUIRED(air_to_upper, 0, 1),
                  REQUIRED(upper_to_air, 0, 1),
                  REQUIRED(upper_to_deep, 0, 1),
                  REQUIRED(deep_to_upper, 0, 1),
                  REQUIRED(doubling_forcing, 0.1, 100),
                  PARAMETER(forcing_lead, COLUMN_OPTIONAL, 0, 1, 0),
                  REQUIRED(temperature, -20, 20),
                  REQUIRED(ocean_temperature, -20, 20),
                  PARAMETER(second_temperature, COLUMN_OPTIONAL, -20, 20, NAN),
                  REQUIRED(sensitivity, 0.1, 100),
                  REQUIRED(warming_speed, TINY, 1),
                  REQUIRED(heat_exchange, 0, 10),
                  REQUIRED(ocean_speed, 0, 1)};

static failure *set_parameter(climate_inputs *in, const struct parameter *p)
{
    const csv_rows *s = &in->parameters;
    double *value = (void *)((char *)&in->physics + p->offset);
    int found = 0;
    *value = p->spec.fallback;
    for (int row = 0; row < s->rows; row++) {
        if (strcasecmp(csv_rows_text(s, row, 0), p->spec.name) != 0)
            continue;
        *value = csv_rows_at(s, row)[1];
        if (found++)
            return input_failure(CSV_ROWS_PLACE(s, row), "found %s twice", p->spec.name);
        if (*value < p->spec.least || *value > p->spec.most)
            return input_failure(CSV_ROWS_PLACE(s, row), "found %g, expected %s from %g to %g",
                                 *value, p->spec.name, p->spec.least, p->spec.most);
    }
    return found || p->spec.kind == COLUMN_OPTIONAL
               ? NULL
               : input_failure(CSV_ROWS_PLACE(s, s->rows - 1), "found no row for %s", p->spec.name);
}

static failure *set_physics(climate_inputs *in)
{
    const csv_rows *s = &in->parameters;
    const struct parameter *end = PARAMETERS + COUNT_OF(PARAMETERS);
    for (int row = 0; row < s->rows; row++) {
        const struct parameter *p = PARAMETERS;
        while (p < end && strcasecmp(csv_rows_text(s, row, 0), p->spec.name) != 0)
            p++;
        if (p == end)
            return input_failure(CSV_ROWS_PLACE(s, row),
                                 "found \"%s\", expected a parameter such as sensitivity",
                                 csv_rows_text(s, row, 0));
    }
    for (const struct parameter *p = PARAMETERS; p < end; p++)
        TRY(set_parameter(in, p));
    return NULL;
}

static double year_of(const climate_inputs *in, int period)
{
    return csv_rows_at(&in->periods, period)[PERIOD_YEAR];
}

static failure *check_periods(climate_inputs *in)
{
    const csv_rows *s = &in->periods;
    if (s->rows < 3 || !((in->years = year_of(in, 1) - year_of(in, 0)) > 0))
        return input_failure(CSV_ROWS_PLACE(s, 0), "expected at least 3 periods, in rising order");
    for (int t = 2; t < s->rows; t++)
        if (fabs(year_of(in, t) - year_of(in, t - 1) - in->years) > 1e-9)
            return input_failure(CSV_ROWS_PLACE(s, t), "found the year %g, expected %g",
                                 year_of(in, t), year_of(in, t - 1) + in->years);
    return NULL;
}

/* Rows come region by region as a rule, so the search starts at the last one. */
static int region_named(const csv_rows *regions, const char *name, int last)
{
    for (int k = 0; k < regions->rows; k++)
        if (strcmp(csv_rows_text(regions, (last + k) % regions->rows, REGION_NAME), name) == 0)
            return (last + k) % regions->rows;
    return -1;
}

static failure *place_path(climate_inputs *in, int row, int *region)
{
    const csv_rows *s = &in->paths;
    const double *cells = csv_rows_at(s, row);
    const char *name = csv_rows_text(s, row, PATH_REGION);
    double period = round((cells[PATH_YEAR] - year_of(in, 0)) / in->years);
    if ((*region = region_named(&in->regions, name, *region)) < 0)
        return input_failure(CSV_ROWS_PLACE(s, row), "found \"%s\", expected a region of %s", name,
                             in->regions.path);
    if (period < 0 || period >= in->periods.rows || year_of(in, (int)period) != cells[PATH_YEAR])
        return input_failure(CSV_ROWS_PLACE(s, row), "found %g, expected a year of %s",
                             cells[PATH_YEAR], in->periods.path);
    int *place = &in->path_row[*region * in->periods.rows + (int)period];
    if (*place >= 0)
        return input_failure(CSV_ROWS_PLACE(s, row), "found %s in %g twice", name,
                             cells[PATH_YEAR]);
    *place = row;
    for (int d = 0; d < DECISIONS; d++)
        if (cells[PATH_LEAST + d] > cells[PATH_MOST + d])
            return input_failure(CSV_ROWS_PLACE(s, row), "found %s above %s",
                                 PATHS[PATH_LEAST + d].name, PATHS[PATH_MOST + d].name);
    return NULL;
}

static failure *place_paths(climate_inputs *in)
{
    int periods = in->periods.rows;
    if ((double)in->regions.rows * periods > 2.0 * in->paths.rows)
        return input_failure(CSV_ROWS_PLACE(&in->paths, in->paths.rows - 1),
                             "found %d rows, expected one for each of %d regions and %d years",
                             in->paths.rows, in->regions.rows, periods);
    NEW(&in->memory, in->path_row, in->regions.rows * periods);
    memset(in->path_row, -1, (size_t)(in->regions.rows * periods) * sizeof *in->path_row);
    for (int row = 0, region = 0; row < in->paths.rows; row++)
        TRY(place_path(in, row, &region));
    for (int at = 0; at < in->regions.rows * periods; at++)
        if (in->path_row[at] < 0)
            return input_failure(CSV_ROWS_PLACE(&in->regions, at / periods),
                                 "%s has no row for %s in %g", in->paths.path,
                                 csv_rows_text(&in->regions, at / periods, REGION_NAME),
                                 year_of(in, at % periods));
    return NULL;
}

static failure *check(climate_inputs *in)
{
    const csv_rows *s = &in->scenarios;
    double sum = 0;
    for (int row = 0; row < s->rows; row++)
        sum += csv_rows_at(s, row)[SCENARIO_PROBABILITY];
    if (s->rows && fabs(sum - 1) > 1e-6)
        return input_failure(CSV_ROWS_PLACE(s, s->rows - 1),
                             "found probabilities that sum to %.9g, expected 1", sum);
    TRY(set_physics(in));
    TRY(check_periods(in));
    return place_paths(in);
}

typedef struct table_input {
    const char *name; /* of the job's input */
    const csv_column_spec *columns;
    int count;
} table_input;

static failure *parse_table(job *j, void *context, record *to)
{
    const table_input *input = context;
    csv_table t = {0};
    failure *failed =
        job_open_input(j, input->name, options_text(&j->options, input->name), '#', &t.text);
    failed = failed ? failed : csv_rows_read(&t, input->columns, input->count, &j->warnings, to);
    csv_close(&t);
    return failed;
}

/* Collective. */
static failure *read_table(csv_rows *s, job *j, const char *name, const csv_column_spec *columns,
                           int count)
{
    TRY(job_read_for_all(j, parse_table, &(table_input){name, columns, count}, &s->storage));
    return csv_rows_view(s, options_text(&j->options, name), count);
}

static failure *read_inputs(climate_inputs *in, job *j)
{
    TRY(read_table(&in->regions, j, "regions", REGIONS, REGION_COLUMNS));
    TRY(read_table(&in->paths, j, "paths", PATHS, PATH_COLUMNS));
    TRY(read_table(&in->periods, j, "periods", PERIODS, PERIOD_COLUMNS));
    TRY(read_table(&in->parameters, j, "physics", NAMED_VALUES, COUNT_OF(NAMED_VALUES)));
    if (options_given(&j->options, "scenarios"))
        TRY(read_table(&in->scenarios, j, "scenarios", SCENARIOS, SCENARIO_COLUMNS));
    return comm_agree(j->comm, check(in));
}

static climate_settings settings_of(const options *o)
{
    climate_settings asked = {.allocation =
                                  options_is(o, "allocation", "population") ? BY_POPULATION
                                  : options_is(o, "allocation", "permits")  ? BY_LISTED_PERMITS
                                                                            : BY_EMISSIONS,
                              .learning_year = options_number(o, "learning-year"),
                              .last_period_repeats = options_on(o, "last-period-repeats")};
    while (!options_is(o, "policy", POLICY_NAMES[asked.policy]))
        asked.policy++;
    for (int kind = 0; kind < LIMIT_KINDS; kind++)
        asked.limit[kind] = options_number(o, LIMIT_NAMES[kind]);
    return asked;
}

failure *climate_model_read(climate_model *w, job *j)
{
    const climate_settings asked = settings_of(&j->options);
    TRY(read_inputs(&w->in, j));
    return comm_agree(j->comm, climate_model_create(w, &asked));
}

static const table_input TABLES[] = {{"regions", REGIONS, REGION_COLUMNS},
                                     {"paths", PATHS, PATH_COLUMNS},
                                     {"periods", PERIODS, PERIOD_COLUMNS},
                                     {"physics", NAMED_VALUES, COUNT_OF(NAMED_VALUES)},
                                     {"scenarios", SCENARIOS, SCENARIO_COLUMNS}};

failure *climate_table_pack(const char *name, const csv_arrays *given, record *tables)
{
    const table_input *t = TABLES;
    while (t < TABLES + COUNT_OF(TABLES) && strcmp(name, t->name) != 0)
        t++;
    if (t == TABLES + COUNT_OF(TABLES))
        return failure_new(
            WALRAS_BAD_INPUT,
            "found the table \"%s\", expected regions, paths, periods, physics or scenarios", name);
    record own = {0};
    failure *failed =
        failure_prefix(csv_rows_take(given, t->columns, t->count, &own), "%s: ", name);
    failed = failed ? failed : record_copy_fields(tables, name, &own, "");
    record_free(&own);
    return failed;
}

failure *climate_model_unpack(climate_model *w, const options *o, const record *tables)
{
    const climate_settings asked = settings_of(o);
    climate_inputs *in = &w->in;
    csv_rows *all[] = {&in->regions, &in->paths, &in->periods, &in->parameters, &in->scenarios};
    for (size_t k = 0; k < COUNT_OF(TABLES); k++) {
        TRY(record_copy_fields(&all[k]->storage, "", tables, TABLES[k].name));
        if (record_count(&all[k]->storage, "cells"))
            TRY(csv_rows_view(all[k], TABLES[k].name, TABLES[k].count));
        else if (all[k] != &in->scenarios)
            return failure_new(WALRAS_BAD_INPUT, "the table %s has no rows", TABLES[k].name);
    }
    TRY(check(in));
    return climate_model_create(w, &asked);
}
