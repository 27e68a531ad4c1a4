/* The summary of a study: each case's totals, and how the schemes differ from the base. */
#include "problems/traffic/study.h"

#include "common/base/sum.h"
#include "problems/family/result.h"

enum { COST, TIME, DISTANCE, TOLLS, LOADED, DROPPED, TOTALS };
static const char *const KEYS[TOTALS] = {"total_cost",   "vehicle_time",  "vehicle_distance",
                                         "toll_revenue", "demand_loaded", "demand_dropped"};

static failure *add_up_class(const traffic_study *t, const case_view *v, int k, double *total)
{
    const road_case *c = &v->costs;
    precise_sum sum[TOTALS] = {{0}};
    for (int a = 0; a < c->arc_count; a++) {
        double vehicles = view_vehicles(v, k, a);
        if (vehicles == 0)
            continue;
        sum_add(&sum[COST], vehicles * view_cost(v, k, a));
        sum_add(&sum[TIME], vehicles * (v->time[a] + c->penalty[case_cell(c, k, a)]));
        sum_add(&sum[DISTANCE], a < c->link_count ? vehicles * c->links[a].length : 0);
        sum_add(&sum[TOLLS], vehicles * c->toll[case_cell(c, k, a)]);
    }
    for (int i = 0; i < TOTALS; i++)
        total[i] = sum_value(sum[i]);

    const double *loaded = NULL, *dropped = NULL;
    const double *made =
        record_view(v->results, "trips_made", FIELD_DOUBLE, (size_t)t->first_pair[c->class_count]);
    double pce = t->scenario.plan.classes.at[k].pce;
    RECORD_VIEW(v->results, "loaded", loaded, c->class_count);
    RECORD_VIEW(v->results, "dropped", dropped, c->class_count);
    int first = t->first_pair[k];
    total[LOADED] = (made ? sum_of(made + first, t->first_pair[k + 1] - first) : loaded[k]) / pce;
    total[DROPPED] = c->scale[k] * t->scenario.dropped[k] + dropped[k] / pce;
    return NULL;
}

/* Adds up a case's totals. `classes` gets a row for each class, unless it is NULL. */
static failure *add_up(const traffic_study *t, const case_view *v, double *total, json_t *classes)
{
    ZERO(total, TOTALS);
    for (int k = 0; k < t->class_count; k++) {
        double own[TOTALS];
        TRY(add_up_class(t, v, k, own));
        json_t *row = json_pack("{ss}", "class", t->scenario.plan.classes.at[k].name);
        for (int i = 0; i < TOTALS; i++) {
            total[i] += own[i];
            summary_set(row, KEYS[i], own[i]);
        }
        json_array_append_new(classes, row);
    }
    return NULL;
}

/* The objective of the system optimum, at the flows of the user equilibrium. */
static failure *cost_of_anarchy(const traffic_study *t, case_view *v, double *cost)
{
    TRY(case_view_open(v, &t->scenario, 0, &t->equilibrium));
    precise_sum sum = {v->figures[OBJECTIVE], 0};
    for (int a = 0; a < v->costs.link_count; a++) {
        delay d = case_delay(&v->costs, a);
        sum_add(&sum, delay_total_at(&d, 0, v->flow[a]).value -
                          delay_integral_at(&d, 0, v->flow[a]).value);
    }
    *cost = v->figures[STATUS] == WALRAS_OPTIMAL ? sum_value(sum) : NAN;
    return NULL;
}

static failure *summarise_base(traffic_study *t, const case_view *v, double *total)
{
    json_t *classes = plan_names_classes(&t->scenario.plan) ? json_array() : NULL;
    failure *failed = add_up(t, v, total, classes);
    for (int i = 0; i < TOTALS; i++)
        summary_set(t->summary, KEYS[i], total[i]);
    summary_set(t->summary, "demand_within_zones", t->scenario.within_zones);
    if (!failed && total[LOADED] > 0)
        trip_times_warn(t, v, total[TIME], total[LOADED]);
    counts_summarise(t, v, t->summary);
    json_object_set_new(t->summary, "classes", classes);
    if (failed || !t->asked.system_optimum)
        return failed;

    case_view equilibrium = {0};
    double cost = NAN;
    if (record_count(&t->equilibrium, "flow"))
        failed = cost_of_anarchy(t, &equilibrium, &cost);
    arena_free(&equilibrium.costs.memory);
    summary_set(t->summary, "price_of_anarchy", cost == 0 ? 1 : cost / v->figures[OBJECTIVE]);
    return failed;
}

static json_t *scheme_row(const traffic_study *t, int scheme, const double *total,
                          const double *base)
{
    const double *figures = record_view(&t->results[scheme], "figures", FIELD_DOUBLE, FIGURES);
    json_t *row =
        json_pack("{ssss}", "scheme", names_at(&t->scenario.plan.schemes, scheme), "status",
                  figures ? walras_status_name((walras_status)figures[STATUS]) : "not run");
    for (int i = 0; i < TOTALS; i++) {
        char key[FIELD_NAME_SIZE];
        snprintf(key, sizeof key, "%s_change", KEYS[i]);
        summary_set(row, KEYS[i], total[i]);
        if (i != DROPPED)
            summary_set(row, key, total[i] - base[i]);
    }
    static const char *const FIGURE_KEYS[FIGURES] = {NULL,           "objective",  "lower_bound",
                                                     "relative_gap", "iterations", "seconds"};
    for (int i = OBJECTIVE; i < FIGURES; i++)
        summary_set(row, FIGURE_KEYS[i], figures ? figures[i] : NAN);
    return row;
}

static failure *summarise_case(traffic_study *t, int scheme, case_view *v, double *base,
                               json_t *rows)
{
    double total[TOTALS] = {NAN, NAN, NAN, NAN, NAN, NAN};
    if (record_count(&t->results[scheme], "flow")) {
        TRY(case_view_open(v, &t->scenario, scheme, &t->results[scheme]));
        TRY(scheme ? add_up(t, v, total, NULL) : summarise_base(t, v, base));
    }
    json_array_append_new(rows, scheme_row(t, scheme, scheme ? total : base, base));
    return NULL;
}

failure *study_summarise(traffic_study *t)
{
    double base[TOTALS] = {0};
    NEED(t->summary = json_object());
    json_t *rows = t->scheme_count > 1 ? json_array() : NULL;
    failure *failed = NULL;
    for (int scheme = 0; scheme < t->scheme_count && !failed; scheme++) {
        case_view v = {0};
        failed = summarise_case(t, scheme, &v, base, rows);
        arena_free(&v.costs.memory);
    }
    json_object_set_new(t->summary, "schemes", rows);
    return failed;
}
