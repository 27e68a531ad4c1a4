/* Regions that grow and emit, and the climate that they share. Money is in trillions a year, and
 * emissions are in GtCO2 a year. Arrays "by cell" go region by region, and then by node. */
#ifndef WALRAS_CLIMATE_H
#define WALRAS_CLIMATE_H

#include "problems/family/result.h"
#include "problems/sheet.h"
#include "workers/solvers/growth/atmosphere.h"
#include "workers/solvers/growth/growth.h"

extern const family CLIMATE;

/* ---- inputs.c: the user's tables ---- */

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
    sheet regions, paths, periods, parameters, scenarios; /* the last may have no rows */
    physics physics;
    double years;
    int *path_row; /* by region and period */
    arena memory;
} climate_inputs;

/* Collective. Free them after a failure too. */
failure *climate_inputs_read(climate_inputs *in, job *j);
void climate_inputs_free(climate_inputs *in);

static inline const double *climate_path(const climate_inputs *in, int region, int period)
{
    return sheet_row(&in->paths, in->path_row[region * in->periods.rows + period]);
}

/* ---- world.c: the model under a policy ---- */

typedef enum policy { OPTIMAL, LEAST_COST, TRADE, NASH, NO_POLICY, SIMULATE } policy;
typedef enum limit_kind { WARMING, CONCENTRATION, BUDGET, LIMIT_KINDS } limit_kind;
extern const char *const LIMIT_NAMES[];

typedef struct world {
    climate_inputs in;
    policy policy;
    double limit[LIMIT_KINDS]; /* NaN for none */
    bool limited;
    int regions, periods, scenarios, shared; /* so many periods are the same in all scenarios */
    timeline time;
    int *period;    /* by node */
    double *chance; /* by node */
    growth_region *region;
    double *weighted, welfare_constant; /* by cell: the factor on utility in the world's welfare */
    double *permits;                    /* by cell */
    bool *may_peak;                     /* by node: the sum of emissions need not rise after it */
    atmosphere air;
    /* The state of affairs: */
    growth_plan *plan; /* by cell */
    economy *economy;  /* by cell */
    double *emissions; /* by node */
    arena memory;
} world;

/* Collective. Free it after a failure too. */
failure *world_read(world *w, job *j);
void world_free(world *w);

static inline bool world_cooperates(const world *w)
{
    return w->policy == OPTIMAL || w->policy == LEAST_COST;
}

static inline int world_node(const world *w, int scenario, int period)
{
    return period < w->shared ? period : period + scenario * (w->periods - w->shared);
}

static inline size_t world_cell(const world *w, int region, int node)
{
    return (size_t)region * (size_t)w->time.count + (size_t)node;
}

static inline double world_year(const world *w, int node)
{
    return sheet_row(&w->in.periods, w->period[node])[PERIOD_YEAR];
}

/* ---- simulate.c ---- */

/* Runs the economies and the atmosphere together, under the plans. */
void world_simulate(world *w);
/* What the limit applies to, at the atmosphere's state. Fills in its slopes by the emissions. */
double world_limited(const world *w, limit_kind kind, int node, const double *emissions,
                     double *slopes);
/* Fails if full abatement misses a limit or the permits. Leaves plans to start from, simulated. */
failure *world_begin(world *w);

/* ---- markets.c and blocks.c: the decomposition ---- */

typedef struct limit_row {
    limit_kind kind;
    int node;
} limit_row;

typedef struct markets {
    world *world;
    /* Where each kind of price begins; the world's emissions come first. Goods have the logarithm
     * of their price over the typical one. */
    int carbon, goods, limits, count;
    limit_row *limit_rows;
    double *lower, *upper, *start, *typical_price, *typical_quantity, *typical_goods_price;
    grower grower;
    double *own_price; /* by cell: what a region charges itself for carbon */
    double *goods_price, *gradient, *hessian, *own_gradient, *own_hessian, *product, *square,
        *by_node;
    double *excess, *jacobian; /* of the group that is answering */
    bool *answered;            /* by region: whether this rank has it */
    arena memory;
} markets;

failure *markets_create(markets *m, world *w, decomposition *d);
void markets_free(markets *m);
/* Runs the atmosphere, and sets what the regions are told. */
void markets_announce(markets *m, const double *price);
/* Fills in what a region that trades consumes with this wealth. Returns its Negishi weight. */
double markets_demand(const markets *m, int region, double wealth, double *consumption);
extern const oracle CLIMATE_BLOCKS;

/* ---- accounts.c and tables.c: the results ---- */

typedef struct accounts {
    double *consumption, *carbon_price; /* by cell; the price is per tonne of CO2 */
    double *negishi;                    /* by region */
    double welfare;
    arena memory;
} accounts;

/* Collective. Gathers the plans for these prices, and simulates them. */
failure *accounts_settle(accounts *a, markets *m, const comm *t, const double *price);
failure *climate_write(const markets *m, const accounts *a, stored_result *to);

typedef struct variable {
    const char *column, *iamc, *unit;
    double factor; /* into that unit */
    bool adds_up;
} variable;

/* What the tables report. Those by region come first, and then the world's. */
enum { REGIONALS = 10, GLOBALS = 4 };
extern const variable CLIMATE_VARIABLES[REGIONALS + GLOBALS];

/* ---- verify.c and verify_tables.c ---- */

failure *climate_verify(job *j, const stored_result *result, json_t *findings);
/* Holds the tables to the stored arrays. */
failure *climate_verify_tables(const world *w, const stored_result *result);

extern const option_spec PLANET_OPTIONS[];
failure *planet_generate(const options *o, const char *folder, const notifier *written);

#endif
