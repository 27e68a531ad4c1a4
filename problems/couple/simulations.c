/* Runs the simulators at one point. Each call of a simulator is a probe, either at the point
 * itself or, for a forward difference, a step away in one good. The probes are divided among the
 * ranks as blocks are, and each sends its outcomes back attached to an empty cut. */
#include "common/base/clock.h"
#include "problems/couple/state.h"
#include "workers/dispatch/worker_pool.h"

enum { PROBE_SIMULATOR, PROBE_GOOD, PROBE_TOTAL, PROBE_SIZE };
enum { NO_GOOD = -1 };

typedef struct probing {
    couple_state *couple_state;
    const double *probes; /* in the order */
    double_list point, outcomes;
} probing;

static failure *probe(void *state, const query *call, answer *out)
{
    const block_run *own = state;
    probing *p = own->problem;
    coupling *c = &p->couple_state->coupling;
    const double *which = p->probes + (size_t)own->blocks.first * PROBE_SIZE;
    RESIZE(p->point, goods_count(c));
    COPY(p->point.at, call->price, p->point.count);
    if (which[PROBE_GOOD] != NO_GOOD)
        p->point.at[(int)which[PROBE_GOOD]] = which[PROBE_TOTAL];
    TRY(ask_simulator(c, (int)which[PROBE_SIMULATOR], p->point.at, &p->outcomes));
    TRY(cuts_add(out->cuts, (cut){.group = out->group}, &(int){0}, p->outcomes.at));
    for (size_t k = 0; k < p->outcomes.count; k++)
        TRY(cuts_extend_combination(out->cuts, (int)k, p->outcomes.at[k]));
    return NULL;
}

/* A simulator's own probe comes before those for its differences. */
static void store_probe(couple_state *t, const double *which, const double *outcomes, size_t count)
{
    outer_state *b = &t->outer;
    size_t n = (size_t)goods_count(&t->coupling), limits = t->coupling.limits.count;
    int simulator = (int)which[PROBE_SIMULATOR], good = (int)which[PROBE_GOOD];
    double *values = b->values.at + b->values.count - limits;
    double *slopes = b->slopes.at + b->slopes.count - limits * n;
    if (good == NO_GOOD)
        b->has_gradients.at[simulator] = count > limits;
    for (size_t l = 0; l < limits; l++) {
        if (t->coupling.limits.at[l].simulator != simulator)
            continue;
        if (good == NO_GOOD)
            values[l] = outcomes[l];
        if (good == NO_GOOD && count > limits)
            COPY(slopes + l * n, outcomes + limits + l * n, n);
        if (good != NO_GOOD && b->has_gradients.at[simulator] == 0)
            slopes[l * n + (size_t)good] =
                (outcomes[l] - values[l]) / (which[PROBE_TOTAL] - t->mix.total.at[good]);
    }
}

static failure *lead(const probing *p, worker_pool *c)
{
    couple_state *t = p->couple_state;
    const cut_list *cuts = &c->answers.cuts;
    COPY(c->query.price, t->mix.total.at, t->mix.total.count);
    TRY(worker_pool_ask(c, &(request){.kind = REQUEST_EVALUATE}));
    for (const cut *each = cuts->cuts.at; each < cuts->cuts.at + cuts->cuts.count; each++)
        store_probe(t, p->probes + (size_t)each->group * PROBE_SIZE, cuts->value.at + each->first,
                    (size_t)each->combination_length);
    return NULL;
}

failure *simulation_serve(couple_state *t)
{
    static const oracle PROBES = {.open = block_run_open, .close = free, .evaluate = probe};
    const comm *all = t->coupling.comm;
    size_t numbers = record_count(&t->order, "probes");
    probing p = {.couple_state = t,
                 .probes = record_view(&t->order, "probes", FIELD_DOUBLE, numbers)};
    decomposition d = {.price_count = goods_count(&t->coupling),
                       .block_count = (int)numbers / PROBE_SIZE,
                       .oracle = &PROBES,
                       .problem = &p};
    worker_pool c;
    failure *failed = comm_agree(all, worker_pool_create(&c, all, &d, d.block_count));
    if (!failed)
        failed = all->rank == 0 ? worker_pool_dismiss(&c, lead(&p, &c))
                                : worker_pool_serve(&c, &(int){0});
    worker_pool_free(&c);
    free(p.point.at);
    free(p.outcomes.at);
    return failed;
}

static failure *list_probes(const couple_state *t, int simulator, int first, int end,
                            double_list *to)
{
    for (int good = first; good < end; good++) {
        double step = t->coupling.simulators.at[simulator].step;
        APPEND(*to, simulator);
        APPEND(*to, good);
        APPEND(*to, good == NO_GOOD ? 0 : t->mix.total.at[good] + step * t->outer.sizes.at[good]);
    }
    return NULL;
}

static failure *send_probes(couple_state *t, double_list *probes)
{
    if (!probes->count)
        return NULL;
    t->order.count = 0;
    RECORD_PUT(&t->order, "probes", probes->at, probes->count);
    probes->count = 0;
    TRY(outer_broadcast_request(t));
    return simulation_serve(t);
}

/* Where a simulator gave no gradients last time, the differences run beside the point itself. */
static failure *call_simulators(couple_state *t, double_list *probes, int_list *differenced)
{
    int n = goods_count(&t->coupling), count = (int)t->coupling.simulators.count;
    const double *has_gradients = t->outer.has_gradients.at;
    RESIZE(*differenced, count);
    for (int s = 0; s < count; s++) {
        differenced->at[s] = has_gradients[s] == 0;
        TRY(list_probes(t, s, NO_GOOD, has_gradients[s] > 0 ? 0 : n, probes));
    }
    TRY(send_probes(t, probes));
    for (int s = 0; s < count; s++) {
        if (has_gradients[s] == 0)
            outer_doubt(t, DIFFERENCED);
        if (has_gradients[s] == 0 && !differenced->at[s])
            TRY(list_probes(t, s, 0, n, probes));
    }
    return send_probes(t, probes);
}

/* A good that no block has used yet takes its size from its limit, or else from the largest
 * good. */
static void measure_goods(couple_state *t)
{
    const coupling *c = &t->coupling;
    double *sizes = t->outer.sizes.at, largest = 0;
    for (int i = 0; i < goods_count(c); i++) {
        const double *plan = t->mix.plans.at;
        double size = 0;
        for (int k = 0; k < (int)c->blocks.count; plan += plan_size(c, k++))
            size += fabs(plan[plan_quantities(c) + i]);
        sizes[i] = fmax(sizes[i], size);
        largest = fmax(largest, sizes[i]);
    }
    for (const limit *l = c->limits.at; l < c->limits.at + c->limits.count; l++)
        if (l->good >= 0 && sizes[l->good] == 0)
            sizes[l->good] = fabs(l->bound);
    for (int i = 0; i < goods_count(c); i++)
        sizes[i] = sizes[i] > 0 ? sizes[i] : largest > 0 ? largest : 1;
}

/* A limit on a good is its own tangent. */
static failure *begin_simulation(couple_state *t)
{
    outer_state *b = &t->outer;
    const coupling *c = &t->coupling;
    measure_goods(t);
    for (int i = 0; i < goods_count(c); i++)
        APPEND(b->points, t->mix.total.at[i]);
    for (const limit *l = c->limits.at; l < c->limits.at + c->limits.count; l++) {
        APPEND(b->values, l->good < 0 ? 0 : t->mix.total.at[l->good]);
        APPEND(b->tangent_shifts, 0);
        for (int i = 0; i < goods_count(c); i++)
            APPEND(b->slopes, i == l->good);
    }
    return NULL;
}

failure *simulation_run(couple_state *t)
{
    double_list probes = {0};
    int_list differenced = {0};
    double start = clock_seconds();
    TRY(begin_simulation(t));
    failure *failed = call_simulators(t, &probes, &differenced);
    free(probes.at);
    free(differenced.at);
    t->result->worker_seconds += clock_seconds() - start;
    return failed;
}
