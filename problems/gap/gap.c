#include "problems/gap/gap.h"

#include "common/base/number.h"
#include "common/io/files.h"
#include "problems/family/result.h"
#include "problems/gap/generate.h"
#include "problems/gap/verify.h"

static const option_spec GAP_OPTIONS[] = {
    {"problem", OPTION_INPUT, OPTION_STEERS, "FILE", NULL,
     "costs, uses and capacities, as in OR-Library"},
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|orlib", "auto", "the format of the input"},
    SEARCH_OPTIONS,
    {0}};

static const double WORK_LIMIT = 1.5e10;
enum { RUNNERS_UP = 8 }; /* packings that each agent adds to its best */

typedef struct gap_state {
    gap_model model;
    agent_oracle oracle;
    double *start;
    search search;
} gap_state;

static failure *create(gap_state *t)
{
    NEW(&t->oracle.memory, t->start, t->model.jobs);
    return agents_create(&t->oracle, &t->model);
}

static failure *load(job *j, void *state, decomposition *d)
{
    gap_state *t = state;
    TRY(gap_read(j, &t->model));
    TRY(comm_agree(j->comm, create(t)));
    agents_restrict(&t->oracle, NULL);
    agents_decompose(&t->oracle, d);
    t->oracle.runners_up = RUNNERS_UP;
    return job_warm_start(j, "prices", d->price_count, &t->oracle.memory, &d->start);
}

/* The search needs the capacity prices, so a resumed run finds them too. */
static failure *prepare(const job *j, void *state, bool resumed, settings *s, decomposition *d)
{
    (void)resumed;
    gap_state *t = state;
    TRY(capacity_prices_find(&t->model, j->comm, s, t->oracle.capacity_price));
    d->first_reach = capacity_prices_for_jobs(&t->model, t->oracle.capacity_price, t->start);
    d->start = d->start ? d->start : t->start;
    s->enough = bound_beyond(t->model.most_cost);
    return NULL;
}

static failure *conclude(const job *j, void *state, const settings *s, outcome *result,
                         failure *verdict)
{
    gap_state *t = state;
    const search_plan plan = {
        .unit = common_unit(t->model.cost, (size_t)t->model.agents * (size_t)t->model.jobs),
        .most_cost = t->model.most_cost,
        .work_limit = WORK_LIMIT,
        .exhaustive = true,
        .begin = assignments_begin,
        .expand = assignments_expand};
    t->oracle.runners_up = 0;
    return verdict ? verdict
                   : search_run(&t->search, &plan, j->comm, search_options_of(j), &t->oracle, s,
                                result);
}

static void release(void *state)
{
    gap_state *t = state;
    tree_clear(&t->search.tree);
    agents_free(&t->oracle);
    record_free(&t->model.storage);
}

static void summarise(const void *state, const outcome *result, json_t *summary)
{
    search_summarise(&((const gap_state *)state)->search, result, summary);
}

static void print_assignment(FILE *file, const void *state)
{
    const gap_state *t = state;
    fputs(GAP_RESULT_HEADER "\n", file);
    for (int k = 0; k < t->model.jobs; k++) {
        int agent = t->search.tree.solution.at[k], arc = agent * t->model.jobs + k;
        fprintf(file, "%d,%d,%s,%.15g\n", k + 1, agent + 1, number_format(t->model.cost[arc]).text,
                (double)t->model.use[arc] / t->model.scale);
    }
}

static failure *write_solution(const void *state, const outcome *result, stored_result *to)
{
    const gap_state *t = state;
    TRY(search_write(result, to));
    return search_found(&t->search) ? file_write(to->folder, GAP_RESULT_FILE, print_assignment, t)
                                    : NULL;
}

const family GAP = {.name = "gap",
                    .purpose = "generalised assignment of jobs to agents",
                    .options = GAP_OPTIONS,
                    .integer = true,
                    .state_size = sizeof(gap_state),
                    .load = load,
                    .prepare = prepare,
                    .conclude = conclude,
                    .release = release,
                    .summarise = summarise,
                    .write = write_solution,
                    .verify = gap_verify,
                    .generator_options = GAP_GENERATOR_OPTIONS,
                    .generate = gap_generate};
