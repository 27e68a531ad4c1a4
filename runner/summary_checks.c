#include "runner/summary_checks.h"

#include "problems/family/claims.h"
#include "problems/family/written_table.h"

#include <limits.h>

/* Two bounds that meet may cross by this share of their size, through rounding. */
static const double CROSSING = 1e-9;
/* A solution that is costed again as it was written may move by this share. */
static const double RECOSTING = 1e-6;

/* Bounds on a sample of the scenarios have keys of their own. */
static const char *key_of(const stored_result *result, const char *sample_key)
{
    bool sampled = json_object_get(result->summary, "sample_gap");
    return sampled ? sample_key : sample_key + strlen("sample_");
}

static double figure_of(const stored_result *result, const char *sample_key)
{
    return summary_number(result->summary, key_of(result, sample_key));
}

static failure *check_bounds(const stored_result *result)
{
    double lower = figure_of(result, "sample_lower_bound");
    double upper = figure_of(result, "sample_upper_bound");
    double objective = summary_number(result->summary, "objective");
    double size = fmax(1, fabs(objective)), gap = (upper - lower) / size;
    if (lower - upper > CROSSING * size)
        return claims_refuse(result, "found lower_bound %.17g above upper_bound %.17g", lower,
                             upper);
    bool bounded = !isnan(lower) || !isnan(upper);
    if (bounded && !isnan(objective) && objective != lower && objective != upper)
        return claims_refuse(result, "found objective %.17g, which is neither of the bounds",
                             objective);
    if (json_object_get(result->summary, "sample_gap"))
        for (const char *const *key = (const char *[]){"lower_bound", "upper_bound", "gap", NULL};
             *key; key++)
            TRY(result_confirm_or_null(result, *key, NAN, 0));
    return result_confirm_or_null(result, key_of(result, "sample_gap"), gap,
                                  1e-15 * (1 + fabs(gap)));
}

/* Results of earlier versions give no stop reason. A study whose base is solved is infeasible if a
 * scheme is. */
static failure *check_ending(const stored_result *result)
{
    static const char *const ENDINGS[][2] = {
        {"optimal", "gap|estimate"},         {"dual_optimal", "gap|estimate|effort|no_progress"},
        {"limit", "iterations|time|effort"}, {"stalled", "no_progress|effort"},
        {"interrupted", "signal"},           {"infeasible", "certificate"}};
    const char *status = claims_text(result, "status"),
               *reason = claims_text(result, "stop_reason");
    size_t count = COUNT_OF(ENDINGS) - !json_object_get(result->summary, "schemes"), i = 0;
    while (i < count && strcmp(status, ENDINGS[i][0]) != 0)
        i++;
    if (i == count)
        return claims_refuse(result, "found status \"%s\", expected that of a run with a result",
                             status);
    if (*reason && !word_among(reason, ENDINGS[i][1]))
        return claims_refuse(result, "found stop_reason \"%s\" with status %s", reason, status);
    return NULL;
}

static failure *check_optimal(const job *j, const stored_result *result, json_t *findings)
{
    double reached = j->family->gap_is_relative ? summary_number(result->summary, "relative_gap")
                                                : figure_of(result, "sample_gap");
    bool estimated = json_object_get(result->summary, "estimated_gap");
    if (estimated || strcmp(claims_text(result, "stop_reason"), "estimate") == 0) {
        claims_note_unchecked(findings, "optimality, which rests on an estimate");
        if (!estimated)
            return NULL;
        reached = summary_number(result->summary, "estimated_gap");
    }
    if (reached <= options_number(&j->options, "gap"))
        return NULL;
    return claims_refuse(result, "found status optimal, but the gap %g is above the %s asked for",
                         reached, options_text(&j->options, "gap"));
}

failure *check_summary(const job *j, const stored_result *result, json_t *findings)
{
    TRY(check_bounds(result));
    TRY(check_ending(result));
    bool optimal = strcmp(claims_text(result, "status"), "optimal") == 0;
    return optimal ? check_optimal(j, result, findings) : NULL;
}

failure *check_certified_summary(const stored_result *result)
{
    const char *status = claims_text(result, "status");
    if (!word_among(status, "infeasible|unbounded"))
        return claims_refuse(result, "found status \"%s\" with a certificate", status);
    for (const char *const *key = (const char *[]){"objective", "lower_bound", "upper_bound", "gap",
                                                   "relaxation", "relative_gap", NULL};
         *key; key++)
        TRY(result_confirm_or_null(result, *key, NAN, 0));
    return claims_confirm_text(result, "stop_reason", "certificate");
}

#define HISTORY_HEADER \
    "iteration,lower_bound,upper_bound,gap,relative_gap,cuts,rounds,newton_steps,seconds"

enum { ITERATION, LOWER, UPPER, GAP, RELATIVE_GAP, CUTS, ROUNDS, STEPS, SECONDS, COLUMNS };

typedef struct history {
    const job *job;
    const stored_result *result;
    double row[COLUMNS];
} history;

/* The objective is the upper bound, or the lower one of a model that maximises. */
static bool has_own_gap(const double *row)
{
    double distance = row[UPPER] - row[LOWER];
    bool agrees = isnan(distance) && isnan(row[GAP]);
    for (int side = LOWER; side <= UPPER; side++)
        agrees |=
            fabs(distance / fmax(1, fabs(row[side])) - row[GAP]) <= 1e-14 * (1 + fabs(row[GAP]));
    return agrees;
}

static failure *read_row(written_table *w, double *row)
{
    double before[COLUMNS];
    bool repeats = true;
    COPY(before, row, COLUMNS);
    TRY(written_row(w));
    TRY(written_within(w, before[ITERATION], INT_MAX, &row[ITERATION]));
    for (int column = LOWER; column < COLUMNS; column++)
        TRY(written_number(w, &row[column]));
    for (int column = 0; column < COLUMNS; column++)
        repeats &= row[column] == before[column] || (isnan(row[column]) && isnan(before[column]));
    if (repeats)
        return scanner_failure(&w->text, "found the row before a second time");
    return has_own_gap(row) ? NULL
                            : scanner_failure(&w->text, "found a gap that is not the bounds'");
}

static failure *ends_on(const written_table *w, const char *key, double found, double stated)
{
    if (found == stated || (isnan(found) && isnan(stated)))
        return NULL;
    return scanner_failure(&w->text, "found %s %.17g at the end, but the summary has %.17g", key,
                           found, stated);
}

/* A search adds a row whenever a bound moves. Other families may cost their solution or prove their
 * bound again after the last row, so that a run which converged only claims no more there. */
static failure *check_last_row(const written_table *w, const history *h)
{
    const json_t *summary = h->result->summary;
    const double *row = h->row;
    double lower = figure_of(h->result, "sample_lower_bound");
    double upper = figure_of(h->result, "sample_upper_bound");
    double slack = 2 * fmax(options_number(&h->job->options, "gap"), RECOSTING) *
                   fmax(1, fmax(fabs(lower), fabs(upper)));
    bool converged = word_among(claims_text(h->result, "status"), "optimal|dual_optimal");
    bool searched = h->job->family->integer || json_object_get(summary, "nodes");
    bool exact = isnan(upper) ? converged && isnan(lower) : searched;
    TRY(ends_on(w, "iteration", row[ITERATION], summary_number(summary, "iterations")));
    TRY(ends_on(w, "relative_gap", row[RELATIVE_GAP], summary_number(summary, "relative_gap")));
    if (exact || (converged && row[LOWER] > lower + slack))
        TRY(ends_on(w, "lower_bound", row[LOWER], lower));
    if (exact || (converged && row[UPPER] < upper - slack))
        TRY(ends_on(w, "upper_bound", row[UPPER], upper));
    return NULL;
}

static failure *check_rows(written_table *w, void *context)
{
    history *h = context;
    if (!written_has_row(w))
        return ends_on(w, "iteration", 0, summary_number(h->result->summary, "iterations"));
    while (written_has_row(w))
        TRY(read_row(w, h->row));
    return check_last_row(w, h);
}

failure *check_history(const job *j, const stored_result *result)
{
    return written_check(result->folder, "history.csv", HISTORY_HEADER, check_rows,
                         &(history){j, result, .row[SECONDS] = -1});
}
