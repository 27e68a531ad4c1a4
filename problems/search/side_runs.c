/* Runs of the master before and after the main one. */
#include "problems/search/search.h"

#include <math.h>

settings search_node_settings(const tree *t, int groups)
{
    settings s = settings_default();
    s.groups = groups;
    s.enough = tree_cutoff(t);
    return s;
}

settings search_quick_settings(const tree *t, double settled_cost, int passes)
{
    settings s = search_node_settings(t, 1);
    s.method = &volume_method;
    s.max_iterations = passes;
    s.enough -= settled_cost;
    s.target = s.enough + fmax(t->unit, 1e-6 * fabs(s.enough));
    return s;
}

settings settings_for_opening(const settings *given, int groups)
{
    settings s = settings_default();
    s.groups = groups;
    s.deadline = given->deadline;
    s.divisible_seconds = given->divisible_seconds;
    return s;
}

failure *search_opening(const comm *t, decomposition *d, const settings *given, double target,
                        int passes, double *start)
{
    settings s = settings_for_opening(given, 1);
    outcome result = {0};
    s.method = &volume_method;
    s.max_iterations = passes;
    s.target = target;
    s.enough = target - 1e-9 * fabs(target);
    failure *failed = master_solve(t, d, &s, &result);
    failed = failed ? failed : outcome_share(&result, t);
    if (!failed)
        COPY(start, result.price, d->price_count);
    d->start = start;
    outcome_free(&result);
    return failed;
}
