#include "include/walras/gap.h"

#include "library/models/arrays.h"
#include "problems/gap/gap.h"
#include "problems/gap/io.h"
#include "problems/gap/state.h"

#include <float.h>

enum { MOST_ARCS = 200000000 };
/* Beyond this, whole costs no longer add up exactly. */
static const double MOST_COST = 1e15;

static failure *load(void *data, job *j, void *state, decomposition *d)
{
    warm_arrays *w = data;
    gap_state *t = state;
    TRY(arrays_share(j, &w->given, "cost", "walras_gap_set_problem"));
    TRY(comm_agree(j->comm, record_copy_fields(&t->model.storage, "", &w->given, "")));
    TRY(gap_unpack(&t->model));
    TRY(comm_agree(j->comm, gap_solver_create(&t->solver, &t->model, d)));
    return warm_start_find(j, w, "prices", d->price_count, &d->start);
}

static failure *collect(void *data, const job *j, void **state, const outcome *result,
                        record *arrays)
{
    const gap_state *t = *state;
    const search *done = &t->solver.search;
    if (j->comm->rank > 0 || !result->price)
        return NULL;
    RECORD_PUT(arrays, "price", result->price, result->price_count);
    if (search_found(done))
        RECORD_PUT(arrays, "agent", done->tree.solution.at, t->model.jobs);
    return result->solved ? warm_start_keep(data, "prices", result->price, result->price_count)
                          : NULL;
}

static const model_kind KIND = {&GAP,    sizeof(warm_arrays), "format", load,
                                collect, warm_arrays_free};

walras_model *walras_gap_create(void)
{
    return model_new(&KIND);
}

static failure *put_problem(record *to, int agents, int jobs, const double *cost, const double *use,
                            const double *capacity)
{
    decimal_scale scale = {1, 0};
    TRY(check_count("the number of agents", agents, 1, MOST_ARCS));
    TRY(check_count("the number of jobs", jobs, 1, MOST_ARCS / agents));
    size_t arcs = (size_t)agents * (size_t)jobs;
    TRY(check_reals("cost", cost, arcs, -MOST_COST, MOST_COST));
    TRY(check_reals("use", use, arcs, 0, DBL_MAX));
    TRY(check_reals("capacity", capacity, (size_t)agents, 0, DBL_MAX));
    TRY(check_decimals("use", use, arcs, &scale));
    TRY(check_decimals("capacity", capacity, (size_t)agents, &scale));
    return gap_pack(&(gap_arrays){agents, jobs, cost, use, capacity, scale.factor}, to);
}

walras_status walras_gap_set_problem(walras_model *m, int agents, int jobs, const double *cost,
                                     const double *use, const double *capacity)
{
    record fresh = {0};
    failure *failed = model_check_kind(m, &KIND);
    return warm_arrays_set(
        m, &fresh, failed ? failed : put_problem(&fresh, agents, jobs, cost, use, capacity));
}
