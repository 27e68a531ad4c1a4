/* The back end for integer programs, on Cbc. It gets those that integer.c does not finish. */
#include "workers/solvers/linear/coin.h"
#include "workers/solvers/linear/incumbent.h"

#ifdef WALRAS_HAS_CBC

#include "common/base/foreign.h"
#include "common/base/number.h"

#include <Cbc_C_Interface.h>

/* Cbc looks only for solutions that are better than its best by this much. */
static const double LEAST_GAIN = 1e-9;

/* In a caller's process, a thread that does not hold SIGINT may run Cbc's handler. */
enum { CBC_SIGNALLED = 5 };

/* In nanoseconds, roughly. What comes before the search is worth so many nodes. */
static const double NODE_PER_ENTRY = 500, CALL_NODES = 200;

static void describe(Cbc_Model *cbc, const packed_matrix *a, const linear_program *p)
{
    Cbc_loadProblem(cbc, program_columns(p), program_rows(p), a->first.at, a->index.at, a->value.at,
                    NULL, NULL, NULL, NULL, NULL);
    for (int j = 0; j < program_columns(p); j++) {
        const linear_column *column = &p->columns.at[j];
        Cbc_setObjCoeff(cbc, j, column->cost);
        Cbc_setColLower(cbc, j, coin_bound(column->integer ? ceil(column->lower) : column->lower));
        Cbc_setColUpper(cbc, j, coin_bound(column->integer ? floor(column->upper) : column->upper));
        if (column->integer)
            Cbc_setInteger(cbc, j);
    }
    for (int i = 0; i < program_rows(p); i++) {
        Cbc_setRowLower(cbc, i, coin_bound(p->rows.at[i].lower));
        Cbc_setRowUpper(cbc, i, coin_bound(p->rows.at[i].upper));
    }
}

static void set_number(Cbc_Model *cbc, const char *name, double value)
{
    if (isfinite(value))
        Cbc_setParameter(cbc, name, number_format(value).text);
}

static void instruct(Cbc_Model *cbc, integer_limits limits)
{
    Cbc_setLogLevel(cbc, 0);
    set_number(cbc, "log", 0);
    set_number(cbc, "slog", 0);
    /* The preprocessor of Cbc 2.10 sometimes cuts off the optimum. */
    Cbc_setParameter(cbc, "preprocess", "off");
    set_number(cbc, "increment", LEAST_GAIN);
    set_number(cbc, "allowableGap", limits.gap);
    set_number(cbc, "maxNodes", limits.nodes);
    /* By default Cbc counts processor time, which lags when ranks share a core. */
    Cbc_setParameter(cbc, "timeMode", "elapsed");
    set_number(cbc, "seconds", limits.seconds);
    set_number(cbc, "cutoff", limits.cutoff);
}

static failure *read_answer(Cbc_Model *cbc, double_list *incumbent, const linear_program *p,
                            integer_limits limits, linear_answer *out)
{
    if (Cbc_isAbandoned(cbc))
        return failure_new(WALRAS_SYSTEM_ERROR, "Cbc gave up on a MIP of %d rows and %d columns",
                           program_rows(p), program_columns(p));
    bool stopped = Cbc_isNodeLimitReached(cbc) || Cbc_isSecondsLimitReached(cbc) ||
                   Cbc_status(cbc) == CBC_SIGNALLED;
    *out = (linear_answer){LINEAR_INFEASIBLE, .value = INFINITY, .bound = limits.cutoff};
    if (Cbc_bestSolution(cbc)) {
        TRY(incumbent_store(incumbent, p, Cbc_bestSolution(cbc), out));
        out->status = LINEAR_OPTIMAL;
        out->bound = out->value - limits.gap;
    }
    if (stopped) {
        out->status = LINEAR_LIMIT;
        out->bound = fmin(out->bound, Cbc_getBestPossibleObjValue(cbc));
    }
    return NULL;
}

static failure *solve_integer(void *state, const lp_request *r, integer_limits limits,
                              double_list *incumbent, linear_answer *out)
{
    (void)state;
    const linear_program *p = r->program;
    Cbc_Model *cbc = Cbc_newModel();
    NEED(cbc);
    describe(cbc, r->by_columns, p);
    instruct(cbc, limits);

    foreign_call call = foreign_enter(FOREIGN_CBC);
    Cbc_solve(cbc);
    foreign_leave(&call);

    *r->work += (CALL_NODES + Cbc_getNodeCount(cbc)) * NODE_PER_ENTRY *
                (double)(p->entries.count + p->rows.count);
    failure *failed = read_answer(cbc, incumbent, p, limits, out);
    Cbc_deleteModel(cbc);
    return failed;
}

const lp_backend CBC_BACKEND = {.solve_integer = solve_integer};

#endif
