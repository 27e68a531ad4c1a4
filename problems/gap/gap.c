#include "problems/gap/gap.h"

#include "common/base/number.h"
#include "common/io/files.h"
#include "problems/family/result.h"

static const option_spec GAP_OPTIONS[] = {
    {"problem", OPTION_INPUT, OPTION_STEERS, "FILE", NULL,
     "costs, uses and capacities, as in OR-Library"},
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|orlib", "auto", "the format of the input"},
    SEARCH_OPTIONS,
    {0}};

static const double WORK_LIMIT = 1.5e10;
enum { RUNNERS_UP = 8 }; /* packings that each agent adds to its best */

typedef struct gap_study {
    workforce force;
    job_market query;
    double *start;
    search search;
} gap_study;

static failure *create(gap_study *t)
{
    NEW(&t->query.memory, t->start, t->force.jobs);
    return agents_create(&t->query, &t->force);
}

static failure *load(job *j, void *study, decomposition *d)
{
    gap_study *t = study;
    TRY(workforce_read(j, &t->force));
    TRY(comm_agree(j->comm, create(t)));
    agents_restrict(&t->query, NULL);
    agents_decompose(&t->query, d);
    t->query.runners_up = RUNNERS_UP;
    return job_warm_start(j, "prices", d->price_count, &t->query.memory, &d->start);
}

/* The search needs the rents, so a resumed run finds them too. */
static failure *prepare(const job *j, void *study, bool resumed, settings *s, decomposition *d)
{
    (void)resumed;
    gap_study *t = study;
    TRY(rents_find(&t->force, j->comm, s, t->query.rent));
    d->first_reach = rents_price_jobs(&t->force, t->query.rent, t->start);
    d->start = d->start ? d->start : t->start;
    s->enough = bound_beyond(t->force.most_cost);
    return NULL;
}

static failure *conclude(const job *j, void *study, const settings *s, outcome *result,
                         failure *verdict)
{
    gap_study *t = study;
    const search_plan plan = {
        .unit = common_unit(t->force.cost, (size_t)t->force.agents * (size_t)t->force.jobs),
        .most_cost = t->force.most_cost,
        .work_limit = WORK_LIMIT,
        .exhaustive = true,
        .begin = assignments_begin,
        .expand = assignments_expand};
    t->query.runners_up = 0;
    return verdict ? verdict : search_run(&t->search, &plan, j, &t->query, s, result);
}

static void release(void *study)
{
    gap_study *t = study;
    tree_clear(&t->search.tree);
    agents_free(&t->query);
    record_free(&t->force.storage);
}

static void summarise(const void *study, const outcome *result, json_t *summary)
{
    search_summarise(&((const gap_study *)study)->search, result, summary);
}

static void print_assignment(FILE *file, const void *study)
{
    const gap_study *t = study;
    fputs(GAP_RESULT_HEADER "\n", file);
    for (int k = 0; k < t->force.jobs; k++) {
        int agent = t->search.tree.solution.at[k], arc = agent * t->force.jobs + k;
        fprintf(file, "%d,%d,%s,%.15g\n", k + 1, agent + 1, number_format(t->force.cost[arc]).text,
                (double)t->force.use[arc] / t->force.scale);
    }
}

static failure *write_solution(const void *study, const outcome *result, stored_result *to)
{
    const gap_study *t = study;
    TRY(search_write(result, to));
    return search_found(&t->search) ? file_write(to->folder, GAP_RESULT_FILE, print_assignment, t)
                                    : NULL;
}

const family GAP = {.name = "gap",
                    .purpose = "generalised assignment of jobs to agents",
                    .options = GAP_OPTIONS,
                    .integer = true,
                    .state_size = sizeof(gap_study),
                    .load = load,
                    .prepare = prepare,
                    .conclude = conclude,
                    .release = release,
                    .summarise = summarise,
                    .write = write_solution,
                    .verify = gap_verify,
                    .generator_options = AGENCY_OPTIONS,
                    .generate = agency_generate};
