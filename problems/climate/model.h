/* The model: regions that grow and emit under a policy, and the climate that they share. Money
 * is in trillions a year, and emissions are in GtCO2 a year. A node is a period of one scenario,
 * or of all while they have not yet branched. Arrays "by cell" go region by region, and then by
 * node. */
#ifndef WALRAS_CLIMATE_MODEL_H
#define WALRAS_CLIMATE_MODEL_H

#include "problems/climate/inputs.h"

typedef enum policy { OPTIMAL, LEAST_COST, TRADE, NASH, NO_POLICY, SIMULATE } policy;
typedef enum limit_kind { WARMING, CONCENTRATION, BUDGET, LIMIT_KINDS } limit_kind;
typedef enum allocation { BY_POPULATION, BY_EMISSIONS, BY_LISTED_PERMITS } allocation;
/* The names of the limits and of the policies, as the options have them. */
extern const char *const LIMIT_NAMES[], *const POLICY_NAMES[];

typedef struct climate_settings {
    policy policy;
    double limit[LIMIT_KINDS]; /* NaN for none */
    allocation allocation;     /* of the permits, under TRADE */
    double learning_year;      /* NaN without scenarios */
    bool last_period_repeats;
} climate_settings;

typedef struct climate_model {
    climate_inputs in;
    policy policy;
    double limit[LIMIT_KINDS]; /* NaN for none */
    bool limited;
    int regions, periods, scenarios,
        shared; /* the first `shared` periods are common to all scenarios */
    timeline time;
    int *period;         /* by node */
    double *probability; /* by node */
    growth_region *region;
    double *weighted, welfare_constant; /* by cell: the factor on utility in the world's welfare */
    double *permits;                    /* by cell */
    bool *may_peak;                     /* by node: the sum of emissions need not rise after it */
    atmosphere air;
    /* The current plans, and what follows from them: */
    growth_plan *plan; /* by cell */
    economy *economy;  /* by cell */
    double *emissions; /* by node */
    arena memory;
} climate_model;

/* Builds the model on the tables in `in`, which it owns. Free it after a failure too. */
failure *climate_model_create(climate_model *w, const climate_settings *asked);
void climate_model_free(climate_model *w);

static inline bool world_cooperates(const climate_model *w)
{
    return w->policy == OPTIMAL || w->policy == LEAST_COST;
}

static inline int world_node(const climate_model *w, int scenario, int period)
{
    return period < w->shared ? period : period + scenario * (w->periods - w->shared);
}

static inline size_t world_cell(const climate_model *w, int region, int node)
{
    return (size_t)region * (size_t)w->time.count + (size_t)node;
}

static inline double world_year(const climate_model *w, int node)
{
    return csv_rows_at(&w->in.periods, w->period[node])[PERIOD_YEAR];
}

/* simulate.c */

/* Runs the economies and the atmosphere together, under the plans. */
void world_simulate(climate_model *w);
/* Returns the quantity that a limit of this kind bounds, at the atmosphere's current state.
 * Fills in its derivatives by the emissions. */
double world_limited(const climate_model *w, limit_kind kind, int node, const double *emissions,
                     double *slopes);
/* Makes and simulates the plans to start from. Fails if even full abatement misses a limit or
 * exceeds the permits. */
failure *world_begin(climate_model *w);

#endif
