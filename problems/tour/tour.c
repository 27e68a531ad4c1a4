#include "problems/tour/tour.h"

#include "problems/places/places.h"
#include "problems/tour/io.h"
#include "problems/tour/state.h"
#include "problems/tour/verify.h"

static const option_spec TOUR_OPTIONS[] = {
    {"places", OPTION_INPUT, OPTION_STEERS, "FILE", NULL, "a TSPLIB file, or a table of points"},
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|tsplib|csv", "auto", "the format of the input"},
    SEARCH_OPTIONS,
    {0}};

static failure *load(job *j, void *state, decomposition *d)
{
    tour_state *t = state;
    TRY(tour_read(j, &t->places));
    TRY(comm_agree(j->comm, tour_solver_create(&t->solver, &t->places.metric, d)));
    return job_warm_start(j, "prices", d->price_count, &t->solver.memory, &d->start);
}

static failure *prepare(const job *j, void *state, bool resumed, settings *s, decomposition *d)
{
    return resumed ? NULL : tour_prepare(&((tour_state *)state)->solver, j->comm, s, d);
}

static failure *conclude(const job *j, void *state, const settings *s, outcome *result,
                         failure *verdict)
{
    tour_state *t = state;
    TRY(verdict);
    return tour_search(&t->solver, j->comm, search_options_of(j), s, result);
}

static void release(void *state)
{
    tour_state *t = state;
    tour_solver_free(&t->solver);
    record_free(&t->places.storage);
}

static failure *write_solution(const void *state, const outcome *result, stored_result *to)
{
    const tour_state *t = state;
    const search *done = &t->solver.search;
    TRY(search_write(result, to));
    return search_found(done) ? tour_write(&t->places, &done->tree.solution, to->folder) : NULL;
}

const family TOUR = {.name = "tour",
                     .purpose = "the Held-Karp bound of a travelling salesman, and a tour",
                     .options = TOUR_OPTIONS,
                     .integer = true,
                     .state_size = sizeof(tour_state),
                     .load = load,
                     .prepare = prepare,
                     .conclude = conclude,
                     .release = release,
                     .summarise = search_summarise,
                     .write = write_solution,
                     .verify = tour_verify,
                     .generator_options = PLACES_GENERATOR_OPTIONS,
                     .generate = places_generate};
