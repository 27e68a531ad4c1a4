#include "problems/flow/flow.h"

#include "problems/flow/generate.h"
#include "problems/flow/io.h"
#include "problems/flow/solve.h"
#include "problems/flow/verify.h"

static const option_spec FLOW_OPTIONS[] = {
    {"network", OPTION_INPUT, OPTION_STEERS, "FILE", NULL,
     "a planar or grid file, any of Mnetgen's four, or a list of links"},
    {"demand", OPTION_INPUT, OPTION_STEERS, "[DEMAND]", NULL,
     "the pairs that go with a list of links"},
    {"cost", OPTION_CHOICE, OPTION_DEFINES, "linear|kleinrock|bpr", "linear",
     "linear under the capacities, or a delay that grows with flow"},
    {"demand-scale", OPTION_NUMBER, OPTION_DEFINES, "X", "1", "multiplies all demand"},
    {"no-refine", OPTION_SWITCH, OPTION_DEFINES, NULL, "no",
     "with a delay: plain ACCPM with a cut per commodity"},
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|planar|mnetgen|oboe", "auto",
     "the format of the inputs"},
    ROUTING_OPTIONS,
    {0}};

static failure *read_and_pack(job *j, void *problem, record *message)
{
    TRY(flow_read(j, problem));
    return j->comm->size > 1 ? multiflow_pack(problem, message) : NULL;
}

/* The smooth term's argument in an earlier result: prices of capacities, or else flows. */
static failure *read_start(const job *j, flow_solver *t, stored_result *earlier, double *start,
                           int count)
{
    const multiflow *f = &t->problem;
    const double *stored = NULL;
    TRY(result_open(earlier, options_text(&j->options, "warm-start"), NULL));
    const char *name = t->cost == COST_LINEAR ? "resource_price" : "flow";
    stored = record_view(&earlier->solution, name, FIELD_DOUBLE,
                         t->cost == COST_LINEAR ? f->capacity.count : f->tail.count);
    if (!stored)
        return failure_new(WALRAS_BAD_INPUT, "--warm-start %s is the result of another network",
                           earlier->folder);
    flow_start_from(t, stored, start, count);
    return NULL;
}

static failure *start_warm(const job *j, flow_solver *t, decomposition *d)
{
    if (!comm_any(j->comm, options_given(&j->options, "warm-start")))
        return NULL;
    double *start = arena_take(&t->memory, (size_t)d->price_count, sizeof *start);
    stored_result earlier = {0};
    failure *failed = start ? NULL : failure_no_memory();
    if (start && j->comm->rank == 0)
        failed = read_start(j, t, &earlier, start, d->price_count);
    result_close(&earlier);
    d->start = start;
    return comm_agree(j->comm, failed);
}

static void warn_of_unused_options(const job *j, const flow_solver *t)
{
    if (t->cost == COST_LINEAR)
        job_warn_unused(j, "no-refine", "linear costs are never refined");
    else
        job_warn_of_refinement(j);
    if (!t->pairs)
        job_warn_unused(j, "paths|kernel",
                        "these commodities are routed as flows, not on shortest paths");
}

static failure *load(job *j, void *state, decomposition *d)
{
    flow_solver *t = state;
    record message = {0};
    t->cost = flow_cost_of(j);
    t->routable_share = NAN; /* a failure while reading has a summary too */
    failure *failed = job_read_for_all(j, read_and_pack, &t->problem, &message);
    failed = failed || j->comm->rank == 0 ? failed : multiflow_unpack(&t->problem, &message);
    record_free(&message);
    TRY(comm_agree(j->comm, failed));
    TRY(flow_set_up(t, j->comm, routing_options_of(j), job_refines(j), d));
    warn_of_unused_options(j, t);
    return start_warm(j, t, d);
}

static failure *conclude(const job *j, void *state, const settings *s, outcome *result,
                         failure *verdict)
{
    return flow_conclude(state, j->comm, s, result, verdict);
}

static void release(void *state)
{
    flow_solver_free(state);
}

static void summarise(const void *state, const outcome *result, json_t *summary)
{
    const flow_solver *t = state;
    if (result->solved)
        json_object_set_new(summary, "paths", json_integer((json_int_t)t->solution.routes.count));
    if (isnan(t->routable_share))
        return;
    summary_set(summary, "routable_share", t->routable_share);
    json_t *links = json_array();
    for (size_t i = 0; i < t->bottlenecks.count; i++) {
        const bottleneck *b = &t->bottlenecks.at[i];
        json_t *entry =
            json_pack("{sisisisfsf}", "link", b->link + 1, "from",
                      multiflow_node_number(&t->problem, t->problem.tail.at[b->link]), "to",
                      multiflow_node_number(&t->problem, t->problem.head.at[b->link]), "capacity",
                      b->capacity, "price", b->price);
        if (b->commodity != EVERY_COMMODITY)
            json_object_set_new(entry, "commodity", json_integer(b->commodity + 1));
        json_array_append_new(links, entry);
    }
    json_object_set_new(summary, "saturated_links", links);
}

const family FLOW = {.name = "flow",
                     .purpose = "multicommodity flow, under capacities or with delays",
                     .options = FLOW_OPTIONS,
                     .state_size = sizeof(flow_solver),
                     .load = load,
                     .conclude = conclude,
                     .release = release,
                     .summarise = summarise,
                     .write = flow_write,
                     .verify = flow_verify,
                     .generator_options = FLOW_GENERATOR_OPTIONS,
                     .generate = flow_generate};
