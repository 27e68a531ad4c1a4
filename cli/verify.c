/* walras verify DIR */
#include "cli/cli.h"

#include "problems/result.h"

#include <math.h>

const option_spec VERIFY_OPTIONS[] = {
    {"json", OPTION_SWITCH, OPTION_TRANSIENT, NULL, NULL, "print the findings as one JSON object"},
    {"quiet", OPTION_SWITCH, OPTION_TRANSIENT, NULL, NULL, "print no warnings"},
    {0}};

/* What holds for every family: the gap is that of the bounds, and "optimal" means it was reached.
 */
static failure *check_verdict(const job *j, const stored_result *result)
{
    const json_t *summary = result->summary;
    double upper = summary_number(summary, "upper_bound");
    double objective = summary_number(summary, "objective");
    double gap = (upper - summary_number(summary, "lower_bound")) / fmax(1, fabs(objective));
    TRY(result_confirm_or_null(result, "gap", gap, 1e-15 * (1 + gap)));
    const char *status = json_string_value(json_object_get(summary, "status"));
    double reached = j->family->gap_is_relative ? summary_number(summary, "relative_gap") : gap;
    if (json_object_get(summary, "sample_gap"))
        reached = summary_number(summary, "sample_gap");
    if (json_object_get(summary, "estimated_gap"))
        reached = summary_number(summary, "estimated_gap");
    if (status && strcmp(status, "optimal") == 0 &&
        !(reached <= options_number(&j->options, "gap")))
        return failure_new(
            WALRAS_BAD_INPUT,
            "%s/summary.json: found status optimal, but the gap %g is above the %s asked for",
            result->folder, reached, options_text(&j->options, "gap"));
    return NULL;
}

static failure *verify(invocation *in, const char *folder, stored_result *result, json_t *findings)
{
    job *j = &in->job;
    const family *f = NULL;
    TRY(result_open(result, folder, &j->earlier));
    TRY(job_family_of(&j->earlier, &f));
    TRY(job_choose(j, f));
    TRY(arguments_apply(&j->options, in->words));
    TRY(options_restore(&j->options, &j->earlier));
    if (options_on(&j->options, "quiet"))
        j->warnings = (notifier){0};
    json_object_set_new(findings, "status", json_string("verified"));
    TRY(failure_prefix(f->verify(j, result, findings), "not verified: "));
    TRY(failure_prefix(check_verdict(j, result), "not verified: "));
    console_summary(findings, options_on(&j->options, "json"));
    return NULL;
}

failure *command_verify(invocation *in, const char *folder)
{
    stored_result result;
    json_t *findings = json_object();
    failure *failed = verify(in, folder, &result, findings);
    json_decref(findings);
    result_close(&result);
    return failed;
}
