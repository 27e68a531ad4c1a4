#include "problems/pmedian/pmedian.h"

#include "problems/places/places.h"
#include "problems/pmedian/io.h"
#include "problems/pmedian/state.h"
#include "problems/pmedian/verify.h"

static const option_spec PMEDIAN_OPTIONS[] = {
    {"places", OPTION_INPUT, OPTION_STEERS, "FILE", NULL,
     "an OR-Library graph, a TSPLIB file, or a table of points"},
    {"p", OPTION_COUNT, OPTION_DEFINES, "N", NULL, "the number of medians, if not the file's"},
    {"distance", OPTION_CHOICE, OPTION_DEFINES, "file|floor|round|exact", "file",
     "how straight lines are rounded"},
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|orlib|tsplib|csv", "auto",
     "the format of the input"},
    {"search", OPTION_CHOICE, OPTION_STEERS, "auto|semi-lagrangian|branch", "auto",
     "how the gap is closed"},
    SEARCH_OPTIONS,
    {0}};

/* The relaxation's default gap. Its last digits take few iterations, and let the search rule out
 * many more sites. */
static const double RELAXATION_GAP = 1e-8;

failure *pmedian_set_up(const job *j, pmedian_state *t, decomposition *d)
{
    pmedian_method method = options_is(&j->options, "search", "semi-lagrangian") ? CLOSE_SEMI
                            : options_is(&j->options, "search", "auto")          ? CLOSE_AUTO
                                                                                 : CLOSE_BRANCH;
    const pmedian_model problem = {&t->places.metric, t->places.weight, t->places.medians};
    return comm_agree(j->comm, pmedian_solver_create(&t->solver, problem, method, d));
}

static failure *load(job *j, void *state, decomposition *d)
{
    pmedian_state *t = state;
    TRY(pmedian_read(j, &t->places));
    TRY(pmedian_set_up(j, t, d));
    return job_warm_start(j, "prices", t->places.metric.count, &t->solver.memory, &d->start);
}

static failure *prepare(const job *j, void *state, bool resumed, settings *s, decomposition *d)
{
    if (options_on(&j->options, "bound-only"))
        job_warn_unused(j, "search", "--bound-only skips the search");
    s->gap = options_given(&j->options, "gap") ? s->gap : RELAXATION_GAP;
    return pmedian_prepare(&((pmedian_state *)state)->solver, j->comm, resumed, s, d);
}

static failure *conclude(const job *j, void *state, const settings *s, outcome *result,
                         failure *verdict)
{
    pmedian_state *t = state;
    TRY(verdict);
    return pmedian_search(&t->solver, j->comm, search_options_of(j), s, result);
}

static void release(void *state)
{
    pmedian_state *t = state;
    pmedian_solver_free(&t->solver);
    record_free(&t->places.storage);
}

static failure *write_solution(const void *state, const outcome *result, stored_result *to)
{
    const pmedian_state *t = state;
    const search *done = &t->solver.search;
    outcome without_fee = *result;
    without_fee.price_count--;
    TRY(search_write(&without_fee, to));
    return search_found(done) ? pmedian_write(&t->places, &done->tree.solution, to->folder) : NULL;
}

const family PMEDIAN = {.name = "pmedian",
                        .purpose = "the p sites that are nearest to all customers",
                        .options = PMEDIAN_OPTIONS,
                        .integer = true,
                        .state_size = sizeof(pmedian_state),
                        .load = load,
                        .prepare = prepare,
                        .conclude = conclude,
                        .release = release,
                        .summarise = search_summarise,
                        .write = write_solution,
                        .verify = pmedian_verify,
                        .generator_options = PLACES_GENERATOR_OPTIONS,
                        .generate = places_generate};
