/* Turns the tables and the policy into a timeline, regions and an atmosphere. */
#include "problems/climate/model.h"

#include <math.h>

const char *const LIMIT_NAMES[] = {"temperature-limit", "concentration-limit", "carbon-budget"};
const char *const POLICY_NAMES[] = {"optimal", "least-cost", "trade", "nash", "none", "simulate"};

/* The master's algebra is dense in the nodes. */
enum { MOST_NODES = 2000 };

static failure *choose_policy(climate_model *w, const climate_settings *asked)
{
    w->policy = asked->policy;
    for (int kind = 0; kind < LIMIT_KINDS; kind++)
        w->limited |= !isnan(w->limit[kind] = asked->limit[kind]);
    if (w->limited ? !world_cooperates(w) : w->policy == LEAST_COST)
        return failure_new(WALRAS_BAD_INPUT, "the policy %s takes %s of --%s, --%s and --%s",
                           POLICY_NAMES[w->policy], w->limited ? "none" : "at least one",
                           LIMIT_NAMES[0], LIMIT_NAMES[1], LIMIT_NAMES[2]);
    return NULL;
}

static failure *count_nodes(climate_model *w, const climate_settings *asked)
{
    const climate_inputs *in = &w->in;
    double first = csv_rows_at(&in->periods, 0)[PERIOD_YEAR];
    double shared = ceil((asked->learning_year - first) / in->years);
    w->regions = in->regions.rows;
    w->shared = w->periods = in->periods.rows - asked->last_period_repeats;
    w->scenarios = in->scenarios.rows ? in->scenarios.rows : 1;
    if (isnan(shared) != !in->scenarios.rows)
        return failure_new(WALRAS_BAD_INPUT, "--scenarios and --learning-year go together");
    if (shared < 1 || shared >= w->periods)
        return failure_new(WALRAS_BAD_INPUT, "--learning-year: expected one after %g, up to %g",
                           first, first + (w->periods - 1) * in->years);
    w->shared = isnan(shared) ? w->periods : (int)shared;
    double nodes = w->shared + (double)w->scenarios * (w->periods - w->shared);
    if (nodes > MOST_NODES)
        return failure_new(WALRAS_BAD_INPUT,
                           "found %.0f periods over all scenarios, expected at most %d", nodes,
                           MOST_NODES);
    w->time = (timeline){(int)nodes, NULL, in->years};
    return NULL;
}

/* Until the scenario is learnt, the climate sensitivity is the mean, since any other value would
 * give the scenario away through the temperature. */
static failure *lay_out_time(climate_model *w)
{
    const climate_inputs *in = &w->in;
    double *forcing = NULL, *sensitivity = NULL;
    NEW(&w->memory, w->time.parent, w->time.count);
    NEW(&w->memory, w->period, w->time.count);
    double **by_node[] = {&w->probability, &w->emissions, &forcing, &sensitivity};
    for (size_t a = 0; a < COUNT_OF(by_node); a++)
        NEW(&w->memory, *by_node[a], w->time.count);
    for (int s = 0; s < w->scenarios; s++) {
        const double sure[] = {0, in->physics.sensitivity, 1};
        const double *own = in->scenarios.rows ? csv_rows_at(&in->scenarios, s) : sure;
        for (int t = 0; t < w->periods; t++) {
            int node = world_node(w, s, t);
            w->time.parent[node] = world_node(w, s, t - 1);
            w->period[node] = t;
            w->probability[node] += own[SCENARIO_PROBABILITY];
            forcing[node] = csv_rows_at(&in->periods, t)[PERIOD_FORCING];
            sensitivity[node] +=
                own[SCENARIO_SENSITIVITY] * (t < w->shared ? own[SCENARIO_PROBABILITY] : 1);
        }
    }
    w->air = (atmosphere){&w->time, &in->physics, forcing, .sensitivity = sensitivity};
    return atmosphere_create(&w->air);
}

/* A period adds  worth population ((c^(1 - e) - 1) / (1 - e) - 1)  to the welfare, for c the
 * consumption per head in thousands. This counts it at a node, in terms of all consumption. */
static void add_utility(climate_model *w, int r, int node, int period, double times)
{
    const double *own = csv_rows_at(&w->in.regions, r), *path = climate_path(&w->in, r, period);
    double e = own[REGION_ELASTICITY], heads = path[PATH_POPULATION], years = w->time.years;
    double worth = times * w->probability[node] * years * own[REGION_SCALE] * heads *
                   pow(1 + own[REGION_IMPATIENCE], -years * period);
    double factor = worth * pow(1000 / heads, 1 - e);
    w->weighted[world_cell(w, r, node)] += path[PATH_WEIGHT] * factor;
    w->region[r].nodes[node].utility += (w->policy == TRADE ? 1 : path[PATH_WEIGHT]) * factor;
    w->welfare_constant +=
        path[PATH_WEIGHT] * worth * ((e == 1 ? log(1000 / heads) : 1 / (e - 1)) - 1);
}

static failure *set_node(climate_model *w, int r, int node)
{
    int period = w->period[node], row = w->in.path_row[r * w->in.periods.rows + period];
    const double *path = csv_rows_at(&w->in.paths, row);
    growth_node *n = &w->region[r].nodes[node];
    *n = (growth_node){path[PATH_PRODUCTIVITY] *
                           pow(path[PATH_POPULATION] / 1000, 1 - w->region[r].share),
                       path[PATH_INTENSITY], path[PATH_ABATEMENT], path[PATH_LAND],
                       .other_damage = path[PATH_OTHER_DAMAGE]};
    for (int d = 0; d < DECISIONS; d++) {
        bool given = w->policy == SIMULATE || (w->policy == NO_POLICY && d == CONTROL);
        double rate = path[PATH_RATE + d];
        if (w->policy == SIMULATE && isnan(rate))
            return input_failure(CSV_ROWS_PLACE(&w->in.paths, row),
                                 "expected the savings and control to simulate");
        n->least[d] = given && !isnan(rate) ? rate : path[PATH_LEAST + d];
        n->most[d] = given ? n->least[d] : path[PATH_MOST + d];
    }
    add_utility(w, r, node, period, 1);
    if (period + 1 < w->periods || w->periods == w->in.periods.rows)
        return NULL;
    double impatience = csv_rows_at(&w->in.regions, r)[REGION_IMPATIENCE];
    if (impatience == 0)
        return input_failure(CSV_ROWS_PLACE(&w->in.regions, r),
                             "found no time_preference, which a last period that repeats needs");
    add_utility(w, r, node, period + 1, 1 / (1 - pow(1 + impatience, -w->time.years)));
    return NULL;
}

static failure *set_region(climate_model *w, int r)
{
    const double *own = csv_rows_at(&w->in.regions, r);
    double counted = w->policy != LEAST_COST;
    w->region[r] = (growth_region){.first_capital = own[REGION_CAPITAL],
                                   .share = own[REGION_SHARE],
                                   .survival = pow(1 - own[REGION_DEPRECIATION], w->time.years),
                                   .elasticity = own[REGION_ELASTICITY],
                                   .exponent = own[REGION_EXPONENT],
                                   .damage_linear = counted * own[REGION_DAMAGE_LINEAR],
                                   .damage_factor = counted * own[REGION_DAMAGE_FACTOR],
                                   .damage_exponent = own[REGION_DAMAGE_EXPONENT]};
    w->welfare_constant += own[REGION_SHIFT];
    NEW(&w->memory, w->region[r].nodes, w->time.count);
    for (int node = 0; node < w->time.count; node++)
        TRY(set_node(w, r, node));
    return NULL;
}

static double claim_of(const climate_model *w, const climate_settings *asked, int r, int node)
{
    const growth_region *own = &w->region[r];
    if (asked->allocation == BY_POPULATION)
        return climate_path(&w->in, r, w->period[node])[PATH_POPULATION];
    return own->nodes->intensity * own->nodes->productivity * pow(own->first_capital, own->share);
}

static failure *allocate_permits(climate_model *w, const climate_settings *asked, int node)
{
    bool listed = asked->allocation == BY_LISTED_PERMITS;
    int period = w->period[node];
    double cap = csv_rows_at(&w->in.periods, period)[PERIOD_CAP], claims = 0;
    if (!listed && isnan(cap))
        return input_failure(CSV_ROWS_PLACE(&w->in.periods, period), "expected a cap to allocate");
    for (int r = 0; !listed && r < w->regions; r++)
        claims += claim_of(w, asked, r, node);
    for (int r = 0; r < w->regions; r++) {
        int row = w->in.path_row[r * w->in.periods.rows + period];
        double own = listed ? csv_rows_at(&w->in.paths, row)[PATH_PERMITS]
                            : cap * claim_of(w, asked, r, node) / claims;
        if (isnan(own))
            return input_failure(CSV_ROWS_PLACE(&w->in.paths, row),
                                 "expected the region's permits");
        w->permits[world_cell(w, r, node)] = own;
    }
    return NULL;
}

failure *climate_model_create(climate_model *w, const climate_settings *asked)
{
    TRY(choose_policy(w, asked));
    TRY(count_nodes(w, asked));
    TRY(lay_out_time(w));
    size_t cells = world_cell(w, w->regions, 0);
    NEW(&w->memory, w->region, w->regions);
    NEW(&w->memory, w->weighted, cells);
    NEW(&w->memory, w->permits, cells);
    NEW(&w->memory, w->plan, cells);
    NEW(&w->memory, w->economy, cells);
    for (int r = 0; r < w->regions; r++)
        TRY(set_region(w, r));
    for (int node = 0; w->policy == TRADE && node < w->time.count; node++)
        TRY(allocate_permits(w, asked, node));
    return NULL;
}

static void free_inputs(climate_inputs *in)
{
    csv_rows *all[] = {&in->regions,    &in->paths,     &in->periods,
                       &in->parameters, &in->scenarios, NULL};
    for (csv_rows **each = all; *each; each++)
        record_free(&(*each)->storage);
    arena_free(&in->memory);
}

void climate_model_free(climate_model *w)
{
    free_inputs(&w->in);
    arena_free(&w->air.memory);
    arena_free(&w->memory);
}
