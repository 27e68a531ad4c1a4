/* Confidence intervals after a sample was solved. The expected optimum of a sample is a lower bound
 * on the model's, and the expected cost of any decisions is an upper one. */
#include "common/base/random.h"
#include "common/base/sum.h"
#include "problems/stochastic/state.h"

/* Beyond two stages, only the spread of several optima tells how far one may be off. */
enum { MULTISTAGE_REPLICATIONS = 5 };
enum { PATHS_PER_BATCH = 1000 };

typedef enum purpose { REPLICATION = 1, BATCH } purpose;

/* Welford's running mean and sum of squares. */
typedef struct observations {
    double count, mean, squares;
} observations;

static void observe(observations *o, double value)
{
    double apart = value - o->mean;
    o->mean += apart / ++o->count;
    o->squares += apart * (value - o->mean);
}

/* The 97.5% point of Student's distribution: from tables, then by Fisher's expansion. */
static double student(double freedom)
{
    static const double FIRST[] = {12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469, 2.3646, 2.3060};
    static const double Z = 1.959964;
    if ((size_t)freedom <= COUNT_OF(FIRST))
        return FIRST[(int)freedom - 1];
    return Z + (2.372272 + (2.822499 + 2.555850 / freedom) / freedom) / freedom;
}

/* For a mean of `count` observations that are spread like these. */
static double margin_of(observations o, double count)
{
    return o.count < 2 ? NAN : student(o.count - 1) * sqrt(o.squares / (o.count - 1) / count);
}

static event_tree another_sample(const stochastic_state *t, purpose what, int number)
{
    event_tree future = t->model.tree;
    future.seed =
        random_scramble(random_scramble(future.seed + ((uint64_t)what << 60)) + (uint64_t)number);
    return future;
}

/* A fresh tree would let the later stages see their own few futures, and so cost too little. They
 * follow the cuts from the solved sample instead, along paths drawn from the whole tree. */
static failure *simulate(const stochastic_state *t, int batches, void **nest, double *slope,
                         observations *costs)
{
    const event_tree *future = &t->model.tree;
    recourse_answer found = {.slope = slope};
    double own = program_cost(&future->stages.at[0].program, t->decisions) + t->model.core.constant;
    TRY(NESTED.open(future, (block_range){0, (int)events_count(future, FIRST_BRANCHING)}, nest));
    TRY(NESTED.evaluate(*nest, (recourse_request){t->decisions, INFINITY, 0}, &found));
    for (int b = 0; b < batches; b++) {
        random_stream seeds = {another_sample(t, BATCH, b).seed};
        for (int path = 0; path < PATHS_PER_BATCH; path++) {
            double later = 0;
            TRY(nested_simulate(*nest, t->decisions, random_bits(&seeds), &later));
            observe(costs, own + later);
        }
    }
    return NULL;
}

static failure *try_policy(const stochastic_state *t, int batches, observations *costs)
{
    void *nest = NULL;
    double *slope = calloc((size_t)t->columns, sizeof *slope);
    NEED(slope);
    failure *failed = simulate(t, batches, &nest, slope, costs);
    if (nest)
        NESTED.close(nest);
    free(slope);
    return failed;
}

static failure *try_decisions(const stochastic_state *t, int batches, observations *costs)
{
    if (events_stages(&t->model.tree) > 2)
        return comm_agree(t->asked.comm, t->asked.comm->rank == 0 && !t->integer_later
                                             ? try_policy(t, batches, costs)
                                             : NULL);
    for (int b = 0; b < batches; b++) {
        event_tree future = another_sample(t, BATCH, b);
        double cost = 0;
        TRY(cost_of_decisions(t->asked.comm, t, &future, t->decisions, &cost));
        observe(costs, cost);
    }
    return NULL;
}

failure *estimate_bounds(stochastic_state *t, const settings *given, double bound)
{
    bool two_stages = events_stages(&t->model.tree) == 2;
    int batches = t->asked.batches;
    int replications = t->asked.replications ? t->asked.replications
                       : two_stages          ? 1
                                             : MULTISTAGE_REPLICATIONS;
    observations bounds = {0}, costs = {0};
    if (!batches)
        return NULL;
    observe(&bounds, bound);
    for (int r = 1; r < replications; r++) {
        event_tree future = another_sample(t, REPLICATION, r);
        TRY(cost_bound(t->asked.comm, t, &future, given, &bound));
        observe(&bounds, bound);
    }
    TRY(try_decisions(t, batches, &costs));
    if (!isfinite(costs.mean) && t->asked.comm->rank == 0)
        notify(t->asked.warnings, "the decisions are infeasible in a scenario outside the sample");
    if (costs.count > 0)
        t->cost_of_decisions = (interval){costs.mean, margin_of(costs, costs.count)};
    /* A large sample's optimum varies as its cost at fixed decisions does (Shapiro, 1991). */
    t->least_cost = (interval){
        bounds.mean, margin_of(two_stages && replications == 1 ? costs : bounds, bounds.count)};
    return NULL;
}
