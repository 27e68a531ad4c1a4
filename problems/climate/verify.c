/* Runs the model's equations on the stored decisions, a scenario at a time, straight from the
 * tables. It checks the stored paths, the welfare, the bounds, the limits and the markets, but not
 * optimality. */
#include "problems/climate/verify.h"

#include "common/io/files.h"
#include "problems/climate/io.h"
#include "problems/climate/verify_tables.h"
#include "problems/family/claims.h"

/* Limits and markets must hold to the first share of their size, and the equations to the second.
 */
static const double TOLERANCE = 1e-6, ROUNDING = 1e-9;

typedef struct verifier {
    climate_model world;
    const stored_result *result;
    failure *mismatch; /* the first stored figure that the equations do not give */
    const double *savings, *control, *consumption, *carbon_price, *goods_price;
    double *capital, *gross, *budget, *wealth; /* by region */
    double welfare, worst;                     /* the largest violation, as a share */
    const char *violated;
    double peak_temperature;
    arena memory;
} verifier;

static void hold(verifier *a, const char *what, double violation)
{
    if (!(violation <= a->worst)) {
        a->worst = violation;
        a->violated = what;
    }
}

static void compare(verifier *a, const char *name, size_t at, double computed, double size)
{
    const record *stored = &a->result->solution;
    size_t count = record_count(stored, name);
    const double *values = record_view(stored, name, FIELD_DOUBLE, count);
    if (a->mismatch)
        return;
    if (!values || at >= count)
        a->mismatch = record_lacks(name);
    else if (!(fabs(values[at] - computed) <= ROUNDING * fmax(fabs(computed), size)))
        a->mismatch = failure_new(WALRAS_BAD_INPUT,
                                  "%s/solution.h5: found %s %.17g, but the decisions give %.17g",
                                  a->result->folder, name, values[at], computed);
}

static double felicity(const climate_model *w, int r, int t, double consumption)
{
    const double *own = csv_rows_at(&w->in.regions, r), *path = climate_path(&w->in, r, t);
    double c = 1000 * consumption / path[PATH_POPULATION], e = own[REGION_ELASTICITY];
    return w->in.years * own[REGION_SCALE] * path[PATH_WEIGHT] * path[PATH_POPULATION] *
           pow(1 + own[REGION_IMPATIENCE], -w->in.years * t) *
           ((e == 1 ? log(c) : (pow(c, 1 - e) - 1) / (1 - e)) - 1);
}

static size_t place_of(const climate_model *w, int s, int r, int t)
{
    return ((size_t)s * (size_t)w->regions + (size_t)r) * (size_t)w->periods + (size_t)t;
}

static double emitted(verifier *a, int s, int r, int t)
{
    const double *own = csv_rows_at(&a->world.in.regions, r),
                 *path = climate_path(&a->world.in, r, t);
    a->capital[r] = t ? a->capital[r] : own[REGION_CAPITAL];
    a->gross[r] = path[PATH_PRODUCTIVITY] *
                  pow(path[PATH_POPULATION] / 1000, 1 - own[REGION_SHARE]) *
                  pow(a->capital[r], own[REGION_SHARE]);
    return path[PATH_INTENSITY] * a->gross[r] * (1 - a->control[place_of(&a->world, s, r, t)]) +
           path[PATH_LAND];
}

/* Returns the region's net exports. */
static double produce(verifier *a, int s, int r, int t, double warming)
{
    const climate_model *w = &a->world;
    const double *own = csv_rows_at(&w->in.regions, r), *path = climate_path(&w->in, r, t);
    size_t at = place_of(w, s, r, t);
    int node = world_node(w, s, t);
    double rate[] = {a->savings[at], a->control[at]}, consumed = a->consumption[at];
    double probability = w->probability[world_node(w, s, w->periods - 1)],
           d = path[PATH_OTHER_DAMAGE];
    if (w->policy != LEAST_COST)
        d += own[REGION_DAMAGE_LINEAR] * warming +
             own[REGION_DAMAGE_FACTOR] * pow(fabs(warming), own[REGION_DAMAGE_EXPONENT]);
    double output = a->gross[r] * (1 - d / (1 + pow(d, 10)) -
                                   path[PATH_ABATEMENT] * pow(rate[CONTROL], own[REGION_EXPONENT]));
    double exports = (1 - rate[SAVINGS]) * output - consumed;
    double emissions = emitted(a, s, r, t), unabated = path[PATH_INTENSITY] * a->gross[r];
    double sold = w->policy == TRADE ? w->permits[world_cell(w, r, node)] - emissions : 0;
    compare(a, "emissions", at, emissions, unabated);
    compare(a, "gross_output", at, a->gross[r], 0);
    compare(a, "output", at, output, a->gross[r]);
    compare(a, "capital", at, a->capital[r], 0);
    compare(a, "net_exports", at, exports, a->gross[r]);
    compare(a, "permit_sales", at, sold, unabated + fabs(emissions));
    for (int k = 0; k < DECISIONS; k++)
        hold(a, "a decision's bounds",
             fmax(w->region[r].nodes[node].least[k] - rate[k],
                  rate[k] - w->region[r].nodes[node].most[k]));
    if (t < w->shared)
        hold(a, "a decision before learning",
             fabs(rate[CONTROL] - a->control[place_of(w, 0, r, t)]) +
                 fabs(rate[SAVINGS] - a->savings[place_of(w, 0, r, t)]));
    if (w->policy == TRADE) {
        double price = probability * a->goods_price[s * w->periods + t];
        a->budget[r] += price * (exports + a->carbon_price[at] / 1000 * sold);
        a->wealth[r] += price * consumed;
    } else {
        hold(a, "a region's consumption", fabs(exports) / output);
    }
    a->capital[r] = pow(1 - own[REGION_DEPRECIATION], w->in.years) * a->capital[r] +
                    w->in.years * rate[SAVINGS] * output;
    a->welfare += probability * felicity(w, r, t, consumed);
    if (t + 2 == w->in.periods.rows && t + 1 == w->periods)
        a->welfare += probability * felicity(w, r, t + 1, consumed) /
                      (1 - pow(1 + own[REGION_IMPATIENCE], -w->in.years));
    return exports;
}

static void follow_scenario(verifier *a, int s)
{
    const climate_model *w = &a->world;
    const physics *p = &w->in.physics;
    double air = p->carbon, upper = p->upper_carbon, deep = p->deep_carbon;
    double warming = p->temperature, ocean = p->ocean_temperature, cumulative = 0;
    for (int t = 0; t < w->periods; t++) {
        int node = world_node(w, s, t);
        double emissions = 0, permits = 0, exports = 0, output = 0, unabated = 0;
        for (int r = 0; r < w->regions; r++) {
            emissions += emitted(a, s, r, t);
            permits += w->permits[world_cell(w, r, node)];
            output += a->gross[r];
            unabated += a->gross[r] * climate_path(&w->in, r, t)[PATH_INTENSITY];
        }
        double next = (1 - p->air_to_upper) * air + p->upper_to_air * upper +
                      w->in.years * emissions / CO2_PER_CARBON;
        next = t == 0 && !isnan(p->second_carbon) ? p->second_carbon : next;
        double forcing = csv_rows_at(&w->in.periods, t)[PERIOD_FORCING] +
                         p->doubling_forcing *
                             log2((air + p->forcing_lead * (next - air)) / p->preindustrial_carbon);
        double lead = warming - ocean, feedback = p->doubling_forcing / w->air.sensitivity[node];
        warming +=
            t ? p->warming_speed * (forcing - feedback * warming - p->heat_exchange * lead) : 0;
        warming = t == 1 && !isnan(p->second_temperature) ? p->second_temperature : warming;
        ocean += t ? p->ocean_speed * lead : 0;
        size_t at = (size_t)s * (size_t)w->periods + (size_t)t;
        compare(a, "temperature", at, warming, 1);
        compare(a, "concentration", at, air / CARBON_PER_PPM, 0);
        compare(a, "forcing", at, forcing, 1);
        a->peak_temperature = fmax(a->peak_temperature, warming);
        const double limited[] = {warming, air / CARBON_PER_PPM,
                                  cumulative += w->in.years * emissions};
        for (int kind = 0; kind < LIMIT_KINDS; kind++)
            hold(a, LIMIT_NAMES[kind],
                 isnan(w->limit[kind]) ? 0 : limited[kind] / w->limit[kind] - 1);
        for (int r = 0; r < w->regions; r++)
            exports += produce(a, s, r, t, warming);
        hold(a, "the market for goods", fabs(exports) / output);
        hold(a, "the market for permits",
             w->policy == TRADE ? (emissions - permits) / unabated : 0);
        double sinking = p->upper_to_deep * upper - p->deep_to_upper * deep;
        upper += p->air_to_upper * air - p->upper_to_air * upper - sinking;
        deep += sinking;
        air = next;
    }
}

static failure *check_summary(const verifier *a)
{
    static const char *const UNKNOWN[] = {"lower_bound", "upper_bound", "gap", "relaxation"};
    const climate_model *w = &a->world;
    const char *status = json_string_value(json_object_get(a->result->summary, "status"));
    const char *solution = world_cooperates(w)     ? "local optimum"
                           : w->policy == SIMULATE ? "simulation"
                                                   : "equilibrium";
    TRY(result_confirm(a->result, "objective", a->welfare,
                       1e-10 * (fabs(a->welfare) + fabs(w->welfare_constant))));
    TRY(result_confirm(a->result, "peak_temperature", a->peak_temperature,
                       ROUNDING * fmax(1, fabs(a->peak_temperature))));
    for (size_t i = 0; i < COUNT_OF(UNKNOWN); i++)
        TRY(result_confirm_or_null(a->result, UNKNOWN[i], NAN, 0));
    return claims_confirm_text(a->result, "solution",
                               status && strcmp(status, "optimal") == 0 ? solution : NULL);
}

static failure *check(verifier *a, job *j, const stored_result *result, json_t *findings)
{
    const climate_model *w = &a->world;
    TRY(climate_model_read(&a->world, j));
    size_t places = place_of(w, w->scenarios, 0, 0), times = places / (size_t)w->regions;
    RECORD_VIEW(&result->solution, "savings", a->savings, places);
    RECORD_VIEW(&result->solution, "control", a->control, places);
    RECORD_VIEW(&result->solution, "consumption", a->consumption, places);
    RECORD_VIEW(&result->solution, "carbon_price", a->carbon_price, places);
    RECORD_VIEW(&result->solution, "goods_price", a->goods_price, times);
    double **by_region[] = {&a->capital, &a->gross, &a->budget, &a->wealth};
    for (size_t k = 0; k < COUNT_OF(by_region); k++)
        NEW(&a->memory, *by_region[k], w->regions);
    for (int s = 0; s < w->scenarios; s++)
        follow_scenario(a, s);
    TRY(a->mismatch);
    for (int r = 0; r < w->regions; r++) {
        a->welfare += csv_rows_at(&w->in.regions, r)[REGION_SHIFT];
        hold(a, "a region's budget", w->policy == TRADE ? fabs(a->budget[r]) / a->wealth[r] : 0);
    }
    summary_set(findings, "objective", a->welfare);
    summary_set(findings, "largest_violation", a->worst);
    if (!(a->worst <= fmax(TOLERANCE, 10 * summary_number(result->summary, "relative_gap"))))
        return failure_new(WALRAS_BAD_INPUT, "%s: %s is off by %g", result->folder, a->violated,
                           a->worst);
    TRY(check_summary(a));
    claims_note_unchecked(findings, "optimality, and with it the carbon prices and relative_gap");
    if (summary_number(result->summary, "format_version") == 1 &&
        !folder_holds(result->folder, "pathways.csv")) {
        claims_note_unchecked(findings, "the tables, which this result of format 1 lacks");
        return NULL;
    }
    return climate_verify_tables(w, result);
}

failure *climate_verify(job *j, const stored_result *result, json_t *findings)
{
    verifier a = {.result = result, .peak_temperature = -INFINITY};
    failure *failed = check(&a, j, result, findings);
    climate_model_free(&a.world);
    arena_free(&a.memory);
    return failed;
}
