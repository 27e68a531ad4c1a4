/* The user's tables, and the columns of each. */
#ifndef WALRAS_CLIMATE_INPUTS_H
#define WALRAS_CLIMATE_INPUTS_H

#include "formats/csv/csv_rows.h"
#include "workers/solvers/growth/atmosphere.h"
#include "workers/solvers/growth/growth.h"

enum {
    REGION_NAME,
    REGION_CAPITAL,
    REGION_SHARE,
    REGION_DEPRECIATION,
    REGION_IMPATIENCE,
    REGION_ELASTICITY,
    REGION_DAMAGE_LINEAR,
    REGION_DAMAGE_FACTOR,
    REGION_DAMAGE_EXPONENT,
    REGION_EXPONENT,
    REGION_SCALE,
    REGION_SHIFT,
    REGION_COLUMNS
};
enum {
    PATH_REGION,
    PATH_YEAR,
    PATH_POPULATION,
    PATH_PRODUCTIVITY,
    PATH_INTENSITY,
    PATH_ABATEMENT,
    PATH_LAND,
    PATH_OTHER_DAMAGE,
    PATH_WEIGHT,
    PATH_PERMITS,
    PATH_RATE, /* these three have a column for each decision */
    PATH_LEAST = PATH_RATE + DECISIONS,
    PATH_MOST = PATH_LEAST + DECISIONS,
    PATH_COLUMNS = PATH_MOST + DECISIONS
};
enum { PERIOD_YEAR, PERIOD_FORCING, PERIOD_CAP, PERIOD_COLUMNS };
enum { SCENARIO_NAME, SCENARIO_SENSITIVITY, SCENARIO_PROBABILITY, SCENARIO_COLUMNS };

typedef struct climate_inputs {
    csv_rows regions, paths, periods, parameters, scenarios; /* the last may have no rows */
    physics physics;
    double years;
    int *path_row; /* by region and period */
    arena memory;
} climate_inputs;

static inline const double *climate_path(const climate_inputs *in, int region, int period)
{
    return csv_rows_at(&in->paths, in->path_row[region * in->periods.rows + period]);
}

#endif
