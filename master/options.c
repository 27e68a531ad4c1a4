#include "master/options.h"

#include <limits.h>
#include <math.h>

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
    s.method = method_named(options_text(o, "master"));
    s.checkpoints = plan_from(o);
    return s;
}
