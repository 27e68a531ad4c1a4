/* Checks the summary's totals by class and by scheme, and the comparison with counts. */
#include "problems/traffic/verify/verifier.h"

#include "problems/family/result.h"

static const char *const KEYS[TOTALS] = {"total_cost",   "vehicle_time",  "vehicle_distance",
                                         "toll_revenue", "demand_loaded", "demand_dropped"};
static const char *const CHANGE_KEYS[] = {"total_cost_change", "vehicle_time_change",
                                          "vehicle_distance_change", "toll_revenue_change",
                                          "demand_loaded_change"};

/* Distances are not known where a link with traffic has no length. */
static failure *confirm(const stored_result *claims, const char *key, sized_sum sum)
{
    return result_confirm_or_null(claims, key, (double)sum.value, VERIFY_TOLERANCE * sum.size);
}

/* Format 1 has fewer totals. */
static failure *confirm_totals(const stored_result *claims, const sized_sum *total)
{
    bool older = summary_number(claims->summary, "format_version") == 1;
    for (int i = 0; i < TOTALS; i++)
        if (!older || json_object_get(claims->summary, KEYS[i]))
            TRY(confirm(claims, KEYS[i], total[i]));
    return NULL;
}

static void add_up_class(const case_verifier *c, int k, sized_sum *total)
{
    const road_case *costs = &c->costs;
    const scenario *s = costs->scenario;
    for (int a = 0; a < costs->arc_count; a++) {
        double vehicles = verify_vehicles(c, k, a);
        size_t cell = case_cell(costs, k, a);
        if (vehicles == 0)
            continue;
        sized_add(&total[TOTAL_COST], vehicles * c->time[a]);
        sized_add(&total[TOTAL_COST], vehicles * case_surcharge(costs, k, a));
        sized_add(&total[TOTAL_TIME], vehicles * (c->time[a] + costs->penalty[cell]));
        sized_add(&total[TOTAL_DISTANCE], vehicles * verify_link(c, a)->length);
        sized_add(&total[TOTAL_TOLLS], vehicles * costs->toll[cell]);
    }
    double pce = verify_class(c, k)->pce;
    sized_add(&total[TOTAL_DROPPED], costs->scale[k] * s->dropped[k]);
    for (int p = s->first_pair[k]; p < s->first_pair[k + 1]; p++) {
        sized_add(&total[TOTAL_LOADED], c->trips[p] / pce);
        if (isinf(c->study->least[p]))
            sized_add(&total[TOTAL_DROPPED], costs->scale[k] * s->trips.volume.at[p] / pce);
    }
}

static stored_result row_of(const stored_result *result, const char *list, int row)
{
    json_t *summary = json_array_get(json_object_get(result->summary, list), (size_t)row);
    return (stored_result){result->folder, summary, {0}};
}

static failure *confirm_length(const stored_result *result, const char *list, int count)
{
    size_t found = json_array_size(json_object_get(result->summary, list));
    if (found == (size_t)count)
        return NULL;
    return failure_new(WALRAS_BAD_INPUT, "%s/summary.json: found %zu %s, expected %d",
                       result->folder, found, list, count);
}

static failure *check_classes(const case_verifier *c)
{
    const stored_result *result = c->study->result;
    int listed = plan_names_classes(&c->costs.scenario->plan) ? c->costs.class_count : 0;
    TRY(confirm_length(result, "classes", listed));
    for (int k = 0; k < listed; k++) {
        sized_sum total[TOTALS] = {{0}};
        stored_result row = row_of(result, "classes", k);
        add_up_class(c, k, total);
        TRY(claims_confirm_text(&row, "class", verify_class(c, k)->name));
        TRY(failure_prefix(confirm_totals(&row, total), "class %s: ", verify_class(c, k)->name));
    }
    return NULL;
}

static failure *check_base(const case_verifier *c, const sized_sum *total)
{
    static const char *const REPEATED[] = {"objective", "lower_bound", "relative_gap"};
    const stored_result *result = c->study->result;
    const stored_result row = row_of(result, "schemes", 0);
    double within = c->costs.scenario->within_zones;
    COPY(c->study->base_totals, total, TOTALS);
    TRY(confirm_totals(result, total));
    TRY(confirm(result, "demand_within_zones", (sized_sum){within, within}));
    for (size_t i = 0; row.summary && i < COUNT_OF(REPEATED); i++)
        TRY(result_confirm_or_null(&row, REPEATED[i], summary_number(result->summary, REPEATED[i]),
                                   0));
    return check_classes(c);
}

failure *verify_check_totals(const case_verifier *c)
{
    const sized_sum *base = c->study->base_totals;
    const stored_result row = row_of(c->study->result, "schemes", c->costs.scheme);
    sized_sum total[TOTALS] = {{0}};
    for (int k = 0; k < c->costs.class_count; k++)
        add_up_class(c, k, total);
    if (!c->costs.scheme)
        TRY(check_base(c, total));
    if (!row.summary)
        return NULL;
    for (size_t i = 0; i < COUNT_OF(CHANGE_KEYS); i++)
        TRY(confirm(&row, CHANGE_KEYS[i],
                    (sized_sum){total[i].value - base[i].value, total[i].size + base[i].size}));
    return confirm_totals(&row, total);
}

static failure *check_count_rows(written_table *row, void *context)
{
    const case_verifier *c = context;
    const traffic_study *t = &c->study->inputs;
    const road_network *n = &t->scenario.network;
    double squares = 0, counted = 0, good = 0, size = 0, rows = (double)t->counts.count;
    for (const link_count *l = t->counts.at; l < t->counts.at + t->counts.count; l++) {
        int a = t->counted_links.at[l->first];
        double flow = 0;
        for (int i = l->first; i < l->end; i++)
            for (int k = 0; k < c->costs.class_count; k++)
                flow += verify_vehicles(c, k, t->counted_links.at[i]);
        double off = flow - l->count, both = flow + l->count;
        double geh = off == 0 ? 0 : sqrt(2 * off * off / both);
        TRY(written_row(row));
        EXPECT_CELLS(row, CELL_TEXT(names_at(&n->link_ids, a)),
                     CELL_TEXT(names_at(&n->node_ids, n->links.at[a].from)),
                     CELL_TEXT(names_at(&n->node_ids, n->links.at[a].to)), CELL_EXACT(l->count),
                     verify_near(flow), CELL_NEAR(off, VERIFY_TOLERANCE * both),
                     CELL_NEAR(geh, VERIFY_TOLERANCE * sqrt(both)));
        squares += off * off;
        counted += l->count;
        size = fmax(size, both);
        good += fabs(off) / sqrt(both / 2) < 5 || off == 0;
    }
    double rmse = sqrt(squares / rows), percent = counted > 0 ? 100 * rows / counted : NAN;
    TRY(confirm(&c->claims, "counts_rmse", (sized_sum){rmse, size}));
    TRY(confirm(&c->claims, "counts_percent_rmse", (sized_sum){percent * rmse, percent * size}));
    return confirm(&c->claims, "counts_geh_under_5", (sized_sum){good / rows, 1});
}

failure *verify_check_counts(case_verifier *c)
{
    if (c->costs.scheme || !c->study->inputs.counts.count)
        return NULL;
    return written_check(c->claims.folder, "count_comparison.csv",
                         "link_id,from,to,count,flow,difference,geh", check_count_rows, c);
}

static failure *check_scheme_rows(written_table *row, void *rows)
{
    const char *key = NULL;
    json_t *value = NULL;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        TRY(written_row(row));
        json_object_foreach (json_array_get(rows, 0), key, value) {
            const json_t *own = json_array_get(rows, i);
            EXPECT_CELLS(
                row, {json_string_value(json_object_get(own, key)), summary_number(own, key), 0});
        }
    }
    return NULL;
}

/* The study is optimal only if every scheme is, and one without a solution has no figures. */
static failure *check_status(verifier *v, const stored_result *row)
{
    const char *status = json_string_value(json_object_get(row->summary, "status"));
    const char *overall = json_string_value(json_object_get(v->result->summary, "status"));
    bool solved = !isnan(summary_number(row->summary, "objective"));
    double gap = options_number(v->scenario->options, "gap");
    const char *allowed = !solved ? "infeasible|limit|stalled|interrupted|not run"
                          : summary_number(row->summary, "relative_gap") <= gap
                              ? "optimal|limit|stalled|interrupted"
                              : "limit|stalled|interrupted";
    if (!status || !word_among(status, allowed))
        return failure_new(WALRAS_BAD_INPUT, "%s/summary.json: found status %s, expected one of %s",
                           row->folder, status ? status : "null", allowed);
    if (overall && strcmp(overall, "optimal") == 0)
        TRY(claims_confirm_text(row, "status", "optimal"));
    for (size_t i = 0; !solved && i < TOTALS; i++) {
        TRY(result_confirm_or_null(row, KEYS[i], NAN, 0));
        TRY(i < COUNT_OF(CHANGE_KEYS) ? result_confirm_or_null(row, CHANGE_KEYS[i], NAN, 0) : NULL);
    }
    if (strcmp(status, "infeasible") == 0)
        claims_note_unchecked(v->findings, "that an infeasible scheme has no solution");
    return NULL;
}

failure *verify_check_schemes(verifier *v)
{
    const names *schemes = &v->scenario->plan.schemes;
    json_t *rows = json_object_get(v->result->summary, "schemes"), *value = NULL;
    const char *header = "", *key = NULL;
    if (names_count(schemes) == 1)
        return confirm_length(v->result, "schemes", 0);
    TRY(confirm_length(v->result, "schemes", names_count(schemes)));
    for (int scheme = 0; scheme < names_count(schemes); scheme++) {
        stored_result row = row_of(v->result, "schemes", scheme);
        TRY(claims_confirm_text(&row, "scheme", names_at(schemes, scheme)));
        TRY(failure_prefix(check_status(v, &row), "scheme %s: ", names_at(schemes, scheme)));
    }
    json_object_foreach (json_array_get(rows, 0), key, value)
        NEED(header = arena_format(&v->memory, "%s%s%s", header, *header ? "," : "", key));
    return written_check(v->result->folder, "schemes.csv", header, check_scheme_rows, rows);
}
