/* A continuous model's result is checked as one of convex is, whichever method found it. */
#include "problems/solve/verify.h"

#include "problems/convex/verify.h"
#include "problems/solve/io.h"
#include "problems/solve/methods.h"
#include "problems/solve/verify_parts.h"

static failure *check_continuous(job *j, const solve_plan *plan, const stored_result *result,
                                 json_t *findings)
{
    const options *o = &j->options;
    double usual = solve_default_tolerance(plan, options_number(o, "gap"));
    TRY(convex_verify_within(j, options_number_or(o, "tolerance", usual), result, findings));
    if (json_is_true(json_object_get(result->summary, "vertex")))
        claims_note_unchecked(findings, "that the solution is a vertex");
    return NULL;
}

static failure *check(job *j, const stored_result *result, solve_plan *plan, convex_model *m,
                      arena *scratch, json_t *findings)
{
    bool certified = summary_has_certificate(result->summary);
    TRY(solve_plan_load(plan, &result->solution));
    if (!certified && !plan->integer)
        return check_continuous(j, plan, result, findings);
    TRY(solve_read_model(j, m));
    TRY(solve_plan_check(plan, &m->linear.program));
    if (!convex_model_is_quadratic(m))
        return claims_refuse(result, "found a result that a nonlinear model cannot have");
    TRY(result_confirm(result, "variables", program_columns(&m->linear.program), 0));
    TRY(result_confirm(result, "constraints", program_rows(&m->linear.program), 0));
    return certified ? verify_certificate(m, result, scratch, findings)
                     : verify_integer(m, plan, result, scratch, findings);
}

failure *solve_verify(job *j, const stored_result *result, json_t *findings)
{
    solve_plan plan = {0};
    convex_model m = {0};
    arena scratch = {0};
    failure *failed = check(j, result, &plan, &m, &scratch, findings);
    arena_free(&scratch);
    convex_model_free(&m);
    solve_plan_free(&plan);
    return failed;
}
