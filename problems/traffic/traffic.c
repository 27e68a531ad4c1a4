#include "problems/traffic/traffic.h"

#include "problems/traffic/generate.h"
#include "problems/traffic/series.h"
#include "problems/traffic/verify/verify.h"

static const option_spec TRAFFIC_OPTIONS[] = {
    {"network", OPTION_INPUT, OPTION_STEERS, "NET", NULL, "a TNTP network, or a GMNS folder"},
    {"trips", OPTION_INPUT, OPTION_STEERS, "[TRIPS]", NULL,
     "the trips, as TNTP, CSV or OMX (default: the folder's demand.csv)"},
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|tntp|gmns", "auto", "the format of the inputs"},
    {"matrix", OPTION_TEXT, OPTION_DEFINES, "NAME", NULL,
     "which OMX matrix or CSV column has them"},
    {"mapping", OPTION_TEXT, OPTION_DEFINES, "NAME", NULL,
     "which OMX mapping has the zones' ids, or none"},
    {"length-unit", OPTION_CHOICE, OPTION_DEFINES, "m|km|mi|ft", NULL, "in place of config.csv"},
    {"speed-unit", OPTION_CHOICE, OPTION_DEFINES, "km/h|kmh|mph|m/s", NULL, "likewise"},
    {"capacity-per", OPTION_CHOICE, OPTION_DEFINES, "auto|lane|link", "auto",
     "what the capacity in link.csv is of"},
    {"undirected", OPTION_CHOICE, OPTION_DEFINES, "auto|two-way|one-way", "auto",
     "what a row of link.csv that is marked so stands for"},
    {"through-zones", OPTION_CHOICE, OPTION_DEFINES, "auto|yes|no", "auto",
     "whether traffic may pass through the zones' nodes"},
    {"nodes", OPTION_PATH, OPTION_STEERS, "FILE", NULL, "the coordinates of a TNTP network"},
    {"amend", OPTION_PATH, OPTION_STEERS, "FILE", NULL,
     "a table that sets links' delay functions, tolls, preloads or allowed uses"},
    {"turns", OPTION_PATH, OPTION_STEERS, "FILE", NULL, "a table of turn penalties and bans"},
    {"u-turns", OPTION_CHOICE, OPTION_DEFINES, "allow|ban", "allow", "those that no table lists"},
    {"job", OPTION_PATH, OPTION_STEERS, "JOB.ini", NULL,
     "a file with sections [class NAME] and [scheme NAME] (default: the job file)"},

    {"toll-factor", OPTION_NUMBER, OPTION_DEFINES, "X", NULL,
     "cost of a unit of toll (default: as in the network's header, or 0)"},
    {"value-of-time", OPTION_POSITIVE, OPTION_DEFINES, "X", NULL,
     "the same as toll per hour, where times are minutes"},
    {"distance-factor", OPTION_NUMBER, OPTION_DEFINES, "X", NULL,
     "cost of a unit of length (default: as in the network's header, or 0)"},
    {"demand-scale", OPTION_NUMBER, OPTION_DEFINES, "X", "1", "multiplies all trips"},
    {"unreachable", OPTION_CHOICE, OPTION_DEFINES, "error|drop", "error",
     "what to do with trips that have no path"},
    {"cost", OPTION_CHOICE, OPTION_DEFINES, DELAY_NAMES, "bpr",
     "the delay function of links that name none"},
    {"alpha", OPTION_NUMBER, OPTION_DEFINES, "X", NULL, "its first parameter, on all those links"},
    {"beta", OPTION_NUMBER, OPTION_DEFINES, "X", NULL, "its second"},
    {"objective", OPTION_CHOICE, OPTION_DEFINES, "user|system", "user",
     "user equilibrium, or the least total cost"},
    {"detour-limit", OPTION_POSITIVE, OPTION_DEFINES, "X", NULL,
     "in the system optimum, no path is over X times as long as its pair's shortest"},
    {"detour-by", OPTION_CHOICE, OPTION_DEFINES, "equilibrium|free-flow|distance", "equilibrium",
     "how that is measured"},
    {"elasticity", OPTION_NUMBER, OPTION_DEFINES, "E", "0",
     "a pair makes exp(-E (cost / reference - 1)) times its trips"},
    {"pivot", OPTION_CHOICE, OPTION_DEFINES, "free-flow|base", "free-flow", "that reference cost"},
    {"hard-capacities", OPTION_SWITCH, OPTION_DEFINES, NULL, "no",
     "no flow passes its capacity, and queues hold it there"},
    {"capacity-limit", OPTION_POSITIVE, OPTION_DEFINES, "X", "1", "or so many times its capacity"},

    {"skims", OPTION_SWITCH, OPTION_STEERS, NULL, "no",
     "write cost, time, distance and toll as OMX"},
    {"select-link", OPTION_TEXT, OPTION_DEFINES, "LINKS", NULL,
     "follow the trips on each of these links, as in 12,3>4; 5+6 is a set"},
    {"turn-flows", OPTION_SWITCH, OPTION_DEFINES, NULL, "no", "write the flow on each turn"},
    {"path-flows", OPTION_SWITCH, OPTION_DEFINES, NULL, "no", "write the flow on each path"},
    {"counts", OPTION_PATH, OPTION_STEERS, "FILE", NULL, "counted vehicles, to compare with"},

    {"no-refine", OPTION_SWITCH, OPTION_DEFINES, NULL, "no",
     "plain ACCPM: one cut per group and iteration, and no work in between"},
    ROUTING_OPTIONS,
    {0}};

static void warn_of_unused_options(const job *j)
{
    const options *o = &j->options;
    job_warn_of_refinement(j);
    if (!options_given(o, "out"))
        job_warn_unused(j, "skims|turn-flows|path-flows", "there is no --out");
    if (!options_given(o, "detour-limit"))
        job_warn_unused(j, "detour-by", "there is no --detour-limit");
    if (options_number(o, "elasticity") == 0)
        job_warn_unused(j, "pivot", "there is no --elasticity");
}

static failure *solve(const job *j, void *study, const decomposition *d, const settings *s,
                      outcome *result)
{
    (void)d;
    warn_of_unused_options(j);
    return run_cases(study, s, result);
}

static void summarise(const void *study, const outcome *result, json_t *summary)
{
    if (result->solved)
        json_object_update(summary, ((const traffic_study *)study)->summary);
}

const family TRAFFIC = {.name = "traffic",
                        .purpose = "traffic assignment on a road network",
                        .options = TRAFFIC_OPTIONS,
                        .gap_is_relative = true,
                        .owns_section = plan_owns_section,
                        .state_size = sizeof(traffic_study),
                        .load = study_load,
                        .solve = solve,
                        .release = study_free,
                        .summarise = summarise,
                        .write = study_write,
                        .verify = traffic_verify,
                        .generator_options = TRAFFIC_GENERATOR_OPTIONS,
                        .generate = traffic_generate};

static failure *solve_in_series(const job *j, void *series, const decomposition *d,
                                const settings *s, outcome *result)
{
    (void)d;
    job_warn_of_refinement(j);
    return series_solve(*(traffic_series **)series, s, result);
}

static void summarise_in_series(const void *series, const outcome *result, json_t *summary)
{
    if (result->solved)
        summarise(&(*(traffic_series *const *)series)->study, result, summary);
}

static void leave_series(void *series)
{
    (void)series;
}

const family TRAFFIC_IN_SERIES = {.name = "traffic",
                                  .options = TRAFFIC_OPTIONS,
                                  .gap_is_relative = true,
                                  .state_size = sizeof(traffic_series *),
                                  .solve = solve_in_series,
                                  .release = leave_series,
                                  .summarise = summarise_in_series};
