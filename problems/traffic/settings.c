#include "problems/traffic/settings.h"

#include <math.h>

traffic_settings traffic_settings_of(job *j)
{
    const options *o = &j->options;
    return (traffic_settings){
        .comm = j->comm,
        .warnings = &j->warnings,
        .saved = &j->problem,
        .system_optimum = options_is(o, "objective", "system"),
        .detour_limit = options_given(o, "detour-limit") ? options_number(o, "detour-limit") : NAN,
        .detour_by = options_is(o, "detour-by", "equilibrium") ? DETOUR_EQUILIBRIUM
                     : options_is(o, "detour-by", "distance")  ? DETOUR_DISTANCE
                                                               : DETOUR_FREE_FLOW,
        .elasticity = options_number(o, "elasticity"),
        .pivot_about_base = options_is(o, "pivot", "base"),
        .capacity_limit =
            options_on(o, "hard-capacities") ? options_number(o, "capacity-limit") : INFINITY,
        .refine = job_refines(j),
        .drop_unreachable = !options_is(o, "unreachable", "error"),
        .turn_flows = options_on(o, "turn-flows"),
        .path_flows = options_on(o, "path-flows")};
}
