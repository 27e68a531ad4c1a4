#include "master/options.h"

#include <limits.h>
#include <math.h>

static const char *const METHODS[] = {[METHOD_ACCPM] = "accpm",
                                      [METHOD_KELLEY] = "kelley",
                                      [METHOD_BUNDLE] = "bundle",
                                      [METHOD_SUBGRADIENT] = "subgradient",
                                      [METHOD_FRANK_WOLFE] = "frank-wolfe",
                                      [METHOD_VOLUME] = "volume"};

const char *master_method_name(master_method method)
{
    return METHODS[method];
}

settings settings_default(void)
{
    return (settings){.gap = 1e-6,
                      .max_iterations = INT_MAX,
                      .deadline = INFINITY,
                      .groups = 1,
                      .known_lower = -INFINITY,
                      .known_upper = INFINITY,
                      .enough = INFINITY,
                      .most_rho = INFINITY,
                      .hat_per_slack = NAN,
                      .checkpoints.seconds = NAN};
}

static checkpoint_plan plan_from(const options *o)
{
    const char *every = options_text(o, "checkpoint-every");
    checkpoint_plan plan = {.folder = options_text(o, "out"), .seconds = NAN};
    if (every && strchr(every, 's'))
        plan.seconds = options_number(o, "checkpoint-every");
    else if (every)
        plan.iterations = options_integer(o, "checkpoint-every", 0);
    if (every && isnan(plan.seconds) && !plan.iterations)
        plan.seconds = INFINITY;
    return plan;
}

settings settings_from(const options *o, double started, int default_groups)
{
    settings s = settings_default();
    s.gap = options_number(o, "gap");
    s.max_iterations = options_integer(o, "max-iterations", INT_MAX);
    if (options_given(o, "time-limit"))
        s.deadline = started + options_number(o, "time-limit");
    s.groups = options_integer(o, "groups", default_groups);
    if (!options_is(o, "newton", "auto"))
        s.factoring = options_is(o, "newton", "lapack") ? FACTOR_LAPACK : FACTOR_SCALAPACK;
    for (size_t i = 0; i < COUNT_OF(METHODS); i++)
        s.method = options_is(o, "master", METHODS[i]) ? (master_method)i : s.method;
    s.checkpoints = plan_from(o);
    return s;
}
