/* What the results of all integer families have in common. */
#include "problems/search/search.h"

#include "problems/family/result.h"

#include <math.h>

search_options search_options_of(const job *j)
{
    const options *o = &j->options;
    return (search_options){.bound_only = options_on(o, "bound-only"),
                            .effort = options_number(o, "effort"),
                            .gap = options_number(o, "gap"),
                            .exact_if_integral = !options_given(o, "gap"),
                            .saved = &j->problem};
}

void search_summarise(const void *state, const outcome *result, json_t *summary)
{
    const search *s = state;
    if (!result->solved)
        return;
    summary_set(summary, "relaxation", s->relaxation);
    json_object_set_new(summary, "nodes", json_integer((json_int_t)s->tree.expanded));
}

failure *search_write(const outcome *result, stored_result *to)
{
    RECORD_PUT(&to->solution, "prices", result->price, result->price_count);
    RECORD_PUT(&to->solution, "lower_bound", &result->last.lower_bound, 1);
    return NULL;
}

bool search_claims_solution(const stored_result *result)
{
    return !isnan(summary_number(result->summary, "objective"));
}
