/* Reads a job's flow problem in whichever format it is, and tells whether it is one of pairs. */
#include "problems/flow/model.h"

#include "formats/link_list/link_list.h"
#include "formats/mnetgen/mnetgen.h"

#include <math.h>

flow_cost flow_cost_of(const job *j)
{
    if (options_is(&j->options, "cost", "linear"))
        return COST_LINEAR;
    return options_is(&j->options, "cost", "bpr") ? COST_BPR : COST_KLEINROCK;
}

static failure *read_oboe(job *j, scanner *s, multiflow *f)
{
    if (!options_given(&j->options, "demand"))
        return failure_new(WALRAS_BAD_INPUT, "the oboe format needs a DEMAND file too");
    TRY(job_open_numbers(j, "network", options_text(&j->options, "network"), s));
    TRY(oboe_read_links(s, f));
    scanner_close(s);
    TRY(job_open_numbers(j, "demand", options_text(&j->options, "demand"), s));
    return oboe_read_pairs(s, f);
}

static failure *read_any_format(job *j, scanner *s, multiflow *f)
{
    const options *o = &j->options;
    const char *path = options_text(o, "network");
    const input_log inputs = job_input_log(j);
    bool automatic = options_is(o, "format", "auto");
    if (options_is(o, "format", "oboe") || (automatic && options_given(o, "demand")))
        return read_oboe(j, s, f);
    if (options_given(o, "demand"))
        return failure_new(WALRAS_BAD_INPUT, "only the oboe format has a DEMAND file");
    if (options_is(o, "format", "mnetgen") || (automatic && mnetgen_recognise(path)))
        return mnetgen_read(&inputs, path, f);
    TRY(job_open_numbers(j, "network", path, s));
    return planar_read(s, f);
}

failure *flow_read(job *j, multiflow *f)
{
    const char *path = options_text(&j->options, "network");
    scanner s = {0};
    failure *failed = read_any_format(j, &s, f);
    scanner_close(&s);
    TRY(failed);
    TRY(flow_drop_unused_nodes(j, f));
    double scale = options_number(&j->options, "demand-scale");
    for (size_t i = 0; i < f->supplies.count; i++)
        f->supplies.at[i].amount *= scale;
    TRY(multiflow_index(f));

    if (flow_cost_of(j) == COST_LINEAR)
        return NULL;
    bool suits = flow_is_pairs(f);
    for (int a = 0; suits && a < multiflow_link_count(f); a++)
        suits = isfinite(flow_link_capacity(f, a));
    if (!suits)
        return failure_new(WALRAS_BAD_INPUT,
                           "%s: --cost %s needs a capacity on every link, the same links for all "
                           "commodities, and one source and sink for each",
                           path, options_text(&j->options, "cost"));
    return NULL;
}

double flow_link_capacity(const multiflow *f, int link)
{
    int resource = f->offers.at[link].resource;
    return resource == NO_RESOURCE ? INFINITY : f->capacity.at[resource];
}

bool flow_pair(const multiflow *f, int commodity, int *from, int *to, double *volume)
{
    if (f->first_supply[commodity + 1] == f->first_supply[commodity + 2])
        return false;
    const node_supply *ends = &f->supplies.at[f->first_supply[commodity + 1]];
    int source = ends[1].amount > 0;
    *from = ends[source].node;
    *to = ends[!source].node;
    *volume = ends[source].amount;
    return *volume > 0;
}

bool flow_is_pairs(const multiflow *f)
{
    double largest = 0;
    if (f->first_supply[1] || f->offers.count != f->tail.count ||
        f->first_offer[1] != multiflow_link_count(f))
        return false;
    for (int k = 0; k < f->commodity_count; k++) {
        int first = f->first_supply[k + 1], count = f->first_supply[k + 2] - first;
        if (count && (count != 2 || f->supplies.at[first].node == f->supplies.at[first + 1].node))
            return false;
        largest = fmax(largest, count ? fabs(f->supplies.at[first].amount) : 0);
    }
    for (int a = 0, last_resource = NO_RESOURCE; a < multiflow_link_count(f); a++) {
        const offer *o = &f->offers.at[a];
        bool shared = o->resource != NO_RESOURCE && o->resource <= last_resource;
        if (o->link != a || o->cost < 0 || shared ||
            o->capacity < fmin(largest, flow_link_capacity(f, a)))
            return false;
        last_resource = o->resource == NO_RESOURCE ? last_resource : o->resource;
    }
    return true;
}
