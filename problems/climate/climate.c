#include "problems/climate/climate.h"

#include "problems/climate/generate.h"
#include "problems/climate/io.h"
#include "problems/climate/state.h"
#include "problems/climate/tables.h"
#include "problems/climate/verify.h"

#include <math.h>

static const option_spec CLIMATE_OPTIONS[] = {
    {"regions", OPTION_INPUT, OPTION_STEERS, "regions", NULL, "a table of each region's constants"},
    {"paths", OPTION_INPUT, OPTION_STEERS, "paths", NULL, "a table by region and year"},
    {"periods", OPTION_INPUT, OPTION_STEERS, "periods", NULL,
     "a table of the years, and their other forcing"},
    {"physics", OPTION_INPUT, OPTION_STEERS, "physics", NULL,
     "a table of the climate's parameters"},
    {"policy", OPTION_CHOICE, OPTION_DEFINES, "optimal|least-cost|trade|nash|none|simulate",
     "optimal", "how the regions decide"},
    {"temperature-limit", OPTION_POSITIVE, OPTION_DEFINES, "DEGREES", NULL, "the most warming"},
    {"concentration-limit", OPTION_POSITIVE, OPTION_DEFINES, "PPM", NULL,
     "the most CO2 in the air"},
    {"carbon-budget", OPTION_POSITIVE, OPTION_DEFINES, "GTCO2", NULL, "the most emissions in all"},
    {"allocation", OPTION_CHOICE, OPTION_DEFINES, "population|emissions|permits", "population",
     "for trade: shares of each year's cap, or the paths' own column"},
    {"scenarios", OPTION_PATH, OPTION_STEERS, "FILE", NULL, "a table of climate sensitivities"},
    {"learning-year", OPTION_SIGNED, OPTION_DEFINES, "YEAR", NULL,
     "when the scenario becomes known"},
    {"last-period-repeats", OPTION_SWITCH, OPTION_DEFINES, NULL, "no",
     "it has the consumption of the one before, for ever"},
    {0}};

/* The last digits of the gap take only a round or two, and they let the markets clear in the
 * tables. */
static const double DEFAULT_GAP = 1e-8;

static failure *load(job *j, void *state, decomposition *d)
{
    climate_state *c = state;
    TRY(climate_model_read(&c->world, j));
    TRY(comm_agree(j->comm, climate_solver_create(&c->solver, &c->world, d)));
    return job_warm_start(j, "prices", d->price_count, &c->solver.markets.memory, &d->start);
}

static failure *prepare(const job *j, void *state, bool resumed, settings *s, decomposition *d)
{
    (void)resumed, (void)d;
    job_warn_unused(j, "master|newton",
                    "climate balances its markets by Newton's method, without cuts");
    if (((const climate_state *)state)->world.policy != TRADE)
        job_warn_unused(j, "allocation", "only the policy trade has permits");
    s->gap = options_given(&j->options, "gap") ? s->gap : DEFAULT_GAP;
    return NULL;
}

static failure *conclude(const job *j, void *state, const settings *s, outcome *result,
                         failure *verdict)
{
    (void)s;
    climate_state *c = state;
    TRY(verdict);
    return climate_conclude(&c->solver, j->comm, result);
}

static void release(void *state)
{
    climate_state *c = state;
    climate_solver_free(&c->solver);
    climate_model_free(&c->world);
}

static void summarise(const void *state, const outcome *result, json_t *summary)
{
    const climate_state *c = state;
    const climate_model *w = &c->world;
    double peak = NAN;
    for (int node = 0; result->solved && node < w->time.count; node++)
        peak = fmax(peak, w->air.temperature[node]);
    summary_set(summary, "objective", result->solved ? c->solver.accounts.welfare : NAN);
    summary_set(summary, "peak_temperature", peak);
    if (result->status == WALRAS_OPTIMAL)
        json_object_set_new(summary, "solution",
                            json_string(world_cooperates(w)     ? "local optimum"
                                        : w->policy == SIMULATE ? "simulation"
                                                                : "equilibrium"));
}

static failure *write_solution(const void *state, const outcome *result, stored_result *to)
{
    const climate_state *c = state;
    RECORD_PUT(&to->solution, "prices", result->price, result->price_count);
    return climate_write(&c->solver.markets, &c->solver.accounts, to);
}

const family CLIMATE = {.name = "climate",
                        .purpose = "regional economies under one climate",
                        .options = CLIMATE_OPTIONS,
                        .job_file = true,
                        .gap_is_relative = true,
                        .state_size = sizeof(climate_state),
                        .load = load,
                        .prepare = prepare,
                        .conclude = conclude,
                        .release = release,
                        .summarise = summarise,
                        .write = write_solution,
                        .verify = climate_verify,
                        .report_table = "pathways.csv",
                        .generator_options = CLIMATE_GENERATOR_OPTIONS,
                        .generate = climate_generate};
