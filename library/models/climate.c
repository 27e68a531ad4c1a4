#include "include/walras/climate.h"

#include "library/models/arrays.h"
#include "problems/climate/climate.h"
#include "problems/climate/io.h"
#include "problems/climate/state.h"
#include "problems/climate/tables.h"

enum { MOST_ROWS = 100000000, MOST_COLUMNS = 100 };

static failure *load(void *data, job *j, void *state, decomposition *d)
{
    warm_arrays *w = data;
    climate_state *c = state;
    TRY(comm_agree(j->comm, comm_broadcast(j->comm, 0, &w->given)));
    TRY(comm_agree(j->comm, climate_model_unpack(&c->world, &j->options, &w->given)));
    TRY(comm_agree(j->comm, climate_solver_create(&c->solver, &c->world, d)));
    return warm_start_find(j, w, POLICY_NAMES[c->world.policy], d->price_count, &d->start);
}

static failure *collect(void *data, const job *j, void **state, const outcome *result,
                        record *arrays)
{
    const climate_state *c = *state;
    if (j->comm->rank > 0 || !result->solved)
        return NULL;
    TRY(climate_put_arrays(&c->solver.markets, &c->solver.accounts, arrays));
    if (c->world.policy == TRADE)
        RECORD_PUT(arrays, "negishi_weight", c->solver.accounts.negishi, c->world.regions);
    if (result->status != WALRAS_OPTIMAL)
        return NULL;
    return warm_start_keep(data, POLICY_NAMES[c->world.policy], result->price, result->price_count);
}

static const model_kind KIND = {&CLIMATE, sizeof(warm_arrays), NULL, load,
                                collect,  warm_arrays_free};

walras_model *walras_climate_create(void)
{
    return model_new(&KIND);
}

static failure *put_table(record *to, const char *table, int rows, const char *const *ids,
                          int columns, const char *const *titles, const double *values)
{
    TRY(check_count("the number of rows", rows, 0, MOST_ROWS));
    TRY(check_count("the number of columns", columns, 0, MOST_COLUMNS));
    if (!table || (columns && !titles) || (columns && rows && !values))
        return failure_new(WALRAS_BAD_INPUT, "a table needs its name, its titles and its values");
    return climate_table_pack(table, &(csv_arrays){rows, columns, ids, titles, values}, to);
}

walras_status walras_climate_set_table(walras_model *m, const char *table, int rows,
                                       const char *const *ids, int columns,
                                       const char *const *titles, const double *values)
{
    record fresh = {0};
    failure *failed = model_check_kind(m, &KIND);
    return warm_arrays_set(
        m, &fresh, failed ? failed : put_table(&fresh, table, rows, ids, columns, titles, values));
}
