/* walras verify DIR */
#include "cli/cli.h"

#include "problems/family/result.h"
#include "runner/families.h"
#include "runner/summary_checks.h"

const option_spec VERIFY_OPTIONS[] = {
    {"json", OPTION_SWITCH, OPTION_TRANSIENT, NULL, NULL, "print the findings as one JSON object"},
    {"quiet", OPTION_SWITCH, OPTION_TRANSIENT, NULL, NULL, "print no warnings"},
    {0}};

static failure *check(job *j, const stored_result *result, json_t *findings)
{
    TRY(j->family->verify(j, result, findings));
    if (summary_has_certificate(result->summary))
        return check_certified_summary(result);
    TRY(check_summary(j, result, findings));
    return check_history(j, result);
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
    TRY(failure_prefix(check(j, result, findings), "not verified: "));
    bool as_json = options_on(&j->options, "json");
    console_summary(findings, as_json);
    const json_t *unchecked = json_object_get(findings, "unchecked");
    for (size_t i = 0; !as_json && i < json_array_size(unchecked); i++)
        printf("%-20s %s\n", "unchecked", json_string_value(json_array_get(unchecked, i)));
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
