/* The questions to the parts, and their answers, as docs/couple.md gives them. */
#include "problems/couple/coupling.h"

typedef struct hearing {
    const coupling *coupling;
    int simulator;
    double_list *numbers;
} hearing;

static failure *read_number(const json_t *object, const char *key, double *value)
{
    const json_t *found = json_object_get(object, key);
    if (!json_is_number(found))
        return failure_new(WALRAS_SYSTEM_ERROR, "expected a number for \"%s\"", key);
    *value = json_number_value(found) + 0.0;
    return NULL;
}

/* A good that is left out counts as 0. */
static failure *read_by_good(const coupling *c, const json_t *parent, const char *key,
                             double *values)
{
    json_t *object = json_object_get(parent, key);
    if (!json_is_object(object))
        return failure_new(WALRAS_SYSTEM_ERROR, "expected an object by good for \"%s\"", key);
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        const char *name = json_object_iter_key(at);
        int good = names_find(&c->goods, name);
        if (good < 0)
            return failure_new(WALRAS_SYSTEM_ERROR, "\"%s\" is none of the goods", name);
        TRY(read_number(object, name, &values[good]));
    }
    return NULL;
}

static failure *read_plan(void *context, json_t *reply)
{
    const hearing *h = context;
    const coupling *c = h->coupling;
    RESIZE(*h->numbers, plan_columns(c));
    ZERO(h->numbers->at, h->numbers->count);
    TRY(read_number(reply, "cost", &h->numbers->at[PLAN_COST]));
    return read_by_good(c, reply, "quantities", h->numbers->at + plan_quantities(c));
}

static failure *read_outcomes(void *context, json_t *reply)
{
    const hearing *h = context;
    const coupling *c = h->coupling;
    const json_t *outcomes = json_object_get(reply, "outcomes");
    const json_t *gradients = json_object_get(reply, "gradients");
    size_t n = (size_t)goods_count(c), limits = c->limits.count;
    bool has_gradients = gradients && !json_is_null(gradients);
    if (!json_is_object(outcomes))
        return failure_new(WALRAS_SYSTEM_ERROR, "expected an object for \"outcomes\"");
    RESIZE(*h->numbers, limits * (has_gradients ? 1 + n : 1));
    ZERO(h->numbers->at, h->numbers->count);
    for (size_t i = 0; i < limits; i++) {
        const limit *l = &c->limits.at[i];
        if (l->simulator != h->simulator)
            continue;
        TRY(read_number(outcomes, l->name, &h->numbers->at[i]));
        if (has_gradients)
            TRY(failure_prefix(read_by_good(c, gradients, l->name, h->numbers->at + limits + i * n),
                               "in the gradients, "));
    }
    return NULL;
}

static failure *ask_program(part *p, const char *key, const double *by_good, answer_reader *read,
                            hearing *h)
{
    const names *goods = &h->coupling->goods;
    json_t *values = json_object();
    bool whole = values;
    for (int i = 0; whole && i < names_count(goods); i++)
        whole = json_object_set_new(values, names_at(goods, i), json_real(by_good[i])) == 0;
    json_t *request = json_pack("{so}", key, values);
    failure *failed =
        whole && request ? external_ask(&p->program, request, read, h) : failure_no_memory();
    json_decref(request);
    return failed;
}

/* In the journal, the hint and its length follow the plans. */
static failure *answer_anew(coupling *c, int block, question asked, double_list *hint,
                            double_list *plans)
{
    part *p = &c->blocks.at[block];
    if (p->model.path) {
        TRY(model_answer(c, block, asked.numbers, hint, plans));
    } else {
        TRY(ask_program(p, "prices", asked.numbers, read_plan, &(hearing){c, -1, plans}));
        COPY(plans->at + PLAN_PRICES, asked.numbers, asked.count);
    }
    for (size_t k = 0; k < hint->count; k++)
        APPEND(*plans, hint->at[k]);
    APPEND(*plans, (double)hint->count);
    return journal_add(&c->journal, asked, plans, !p->model.path);
}

failure *ask_block(coupling *c, int block, const double *price, double_list *hint,
                   double_list *plans)
{
    question asked = {c->blocks.at[block].name, price, goods_count(c)};
    TRY(journal_find(&c->journal, asked, plans));
    if (!plans->count)
        TRY(failure_prefix(answer_anew(c, block, asked, hint, plans), "block %s: ", asked.name));
    double hinted = plans->at[--plans->count], planned = (double)plans->count - hinted;
    if (hinted < 0 || planned < 1 || fmod(planned, (double)plan_size(c, block)) != 0)
        return failure_new(WALRAS_BAD_INPUT, "a stored answer does not fit block %s", asked.name);
    plans->count = (size_t)planned;
    RESIZE(*hint, hinted);
    COPY(hint->at, plans->at + plans->count, hint->count);
    return NULL;
}

failure *ask_simulator(coupling *c, int simulator, const double *total, double_list *outcomes)
{
    part *p = &c->simulators.at[simulator];
    question asked = {p->name, total, goods_count(c)};
    size_t limits = c->limits.count;
    TRY(journal_find(&c->journal, asked, outcomes));
    if (outcomes->count == limits || outcomes->count == limits * (size_t)(1 + asked.count))
        return NULL;
    c->calls++;
    TRY(failure_prefix(
        ask_program(p, "quantities", total, read_outcomes, &(hearing){c, simulator, outcomes}),
        "simulator %s: ", p->name));
    return journal_add(&c->journal, asked, outcomes, true);
}
