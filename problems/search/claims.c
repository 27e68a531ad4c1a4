#include "problems/search/claims.h"

#include "problems/family/result.h"

/* Sums in another order differ by less than this share of their terms. Costs that neither the
 * solution nor the prices use are no terms. */
static const double ROUNDING = 1e-12;

static failure *check_lower_bound(const job *j, const stored_result *result,
                                  const search_proof *proof, json_t *findings)
{
    double relaxation = summary_number(result->summary, "relaxation");
    double objective = summary_number(result->summary, "objective"), stored = 0;
    double proven = fmin(bound_rounded_up(relaxation, proof->unit), objective);
    RECORD_GET(&result->solution, "lower_bound", &stored, 1);
    summary_set(findings, "lower_bound", proven);
    TRY(result_confirm(result, "lower_bound", stored, 0));
    if (stored <= proven)
        return NULL;
    if (!proof->branches || options_on(&j->options, "bound-only"))
        return result_confirm(result, "lower_bound", proven, 0);
    claims_note_unchecked(findings, "what branching added to the lower bound");
    return NULL;
}

failure *search_check_claims(const job *j, const stored_result *result, const search_proof *proof,
                             json_t *findings)
{
    double cost = search_claims_solution(result) ? (double)proof->cost.value : NAN;
    double relaxation = (double)proof->relaxation.value;
    summary_set(findings, "objective", cost);
    summary_set(findings, "relaxation", relaxation);
    TRY(result_confirm_or_null(result, "objective", cost, ROUNDING * proof->cost.size));
    TRY(result_confirm_or_null(result, "upper_bound", cost, ROUNDING * proof->cost.size));
    TRY(result_confirm(result, "relaxation", relaxation, ROUNDING * proof->relaxation.size));
    return check_lower_bound(j, result, proof, findings);
}
