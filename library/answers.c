/* Checks the cuts that a user gives, and sums them into the answers of the engine's groups. */
#include "library/handle.h"

#include "common/base/sum.h"

#include <math.h>
#include <stdio.h>

void answer_reset(walras_answer *a, int block)
{
    failure_free(a->refusal);
    cuts_clear(&a->cuts);
    *a = (walras_answer){.owner = a->owner, .block = block, .cuts = a->cuts, .best = -1};
}

static failure *check_entries(const char *what, int count, const int *index, const double *values,
                              int limit)
{
    for (int e = 0; e < count; e++) {
        if (index && (index[e] < 0 || index[e] >= limit))
            return failure_new(WALRAS_BAD_INPUT, "the %s has index %d, expected 0 to %d", what,
                               index[e], limit - 1);
        if (!isfinite(values[e]))
            return failure_new(WALRAS_BAD_INPUT, "the %s has %g at index %d", what, values[e],
                               index ? index[e] : e);
    }
    return NULL;
}

static void add_to_dense(walras *w, int i, double value)
{
    w->dense[i] += value;
    marks_add(&w->touched, i);
}

/* Appends a cut with the slope in `dense`, and clears that. */
static failure *close_dense(walras *w, cut shape, cut_list *to)
{
    int count = marks_drain(&w->touched, w->index);
    double *packed = w->dense + w->variables;
    for (int e = 0; e < count; e++) {
        int i = w->index[shape.length] = w->index[e];
        packed[shape.length] = w->dense[i];
        shape.length += w->dense[i] != 0;
        w->dense[i] = 0;
    }
    return cuts_add(to, shape, w->index, packed);
}

static failure *add_cut(walras_answer *a, walras_cut_kind kind, double value, int count,
                        const int *index, const double *slope)
{
    walras *w = a->owner;
    if (kind != WALRAS_EXACT && kind != WALRAS_INEXACT && kind != WALRAS_FEASIBILITY)
        return failure_new(WALRAS_BAD_INPUT, "there is no kind of cut %d", (int)kind);
    if (!isfinite(value))
        return failure_new(WALRAS_BAD_INPUT, "the value is %g", value);
    if (count < 0 || (!index && count != w->variables))
        return failure_new(WALRAS_BAD_INPUT, "the slope has %d entries, expected %d", count,
                           w->variables);
    TRY(check_entries("slope", count, index, slope, w->variables));

    bool feasibility = kind == WALRAS_FEASIBILITY;
    double scale =
        feasibility ? -1 : w->sign * (w->vectors[WEIGHTS] ? w->vectors[WEIGHTS][a->block] : 1);
    precise_sum constant = {value, 0};
    for (int e = 0; e < count; e++) {
        sum_add(&constant, -slope[e] * w->point[index ? index[e] : e]);
        add_to_dense(w, index ? index[e] : e, scale * slope[e]);
    }
    TRY(close_dense(w, (cut){.feasibility = feasibility, .constant = scale * sum_value(constant)},
                    &a->cuts));
    a->infeasible |= feasibility && value > 0;
    a->exact |= kind == WALRAS_EXACT;
    if (!feasibility && (a->best < 0 || scale * value < a->value)) {
        a->best = cuts_count(&a->cuts) - 1;
        a->value = scale * value;
    }
    return NULL;
}

/* The solve fails too, whether or not the oracle looks at the status. */
static int note(walras_answer *a, failure *failed)
{
    walras_status status = failed ? failed->status : WALRAS_OK;
    a->refusal = failure_first(a->refusal, failed);
    return (int)status;
}

int walras_add_cut(walras_answer *a, walras_cut_kind kind, double value, int count,
                   const int *index, const double *slope)
{
    return a ? note(a, add_cut(a, kind, value, count, index, slope)) : WALRAS_BAD_INPUT;
}

static failure *add_primal(walras_answer *a, int count, const int *index, const double *values)
{
    enum { LONGEST_PRIMAL = 500000000 };
    if (!cuts_count(&a->cuts))
        return failure_new(WALRAS_BAD_INPUT, "a primal solution came before its cut");
    TRY(check_entries("primal solution", count, index, values, LONGEST_PRIMAL));
    for (int e = 0; e < count; e++)
        if (values[e] != 0 || e == count - 1)
            TRY(cuts_extend_combination(&a->cuts, index ? index[e] : e, values[e]));
    return NULL;
}

int walras_add_primal(walras_answer *a, int count, const int *index, const double *values)
{
    return a ? note(a, add_primal(a, count, index, values)) : WALRAS_BAD_INPUT;
}

double walras_answer_accuracy(const walras_answer *a)
{
    const walras *w = a->owner;
    return w->accuracy / w->blocks / (w->vectors[WEIGHTS] ? w->vectors[WEIGHTS][a->block] : 1);
}

typedef struct block_group {
    walras *owner;
    block_range blocks;
} block_group;

static failure *open_group(void *problem, int group, block_range blocks, void **state)
{
    (void)group;
    walras *w = problem;
    block_group *g = NULL;
    NEW(&w->run_memory, g, 1);
    *g = (block_group){w, blocks};
    *state = g;
    return NULL;
}

static failure *consult(walras *w, walras_answer *a, int block)
{
    int code = 0;
    if (!w->stepper) {
        answer_reset(a, block);
        code = w->oracle(w->oracle_context, block, w->point, a);
    }
    failure *refusal = a->refusal;
    a->refusal = NULL;
    TRY(refusal);
    if (code)
        return failure_new(WALRAS_SYSTEM_ERROR, "the oracle failed with code %d", code);
    if (a->best < 0 && !a->infeasible)
        return failure_new(WALRAS_BAD_INPUT,
                           "the oracle gave neither a value nor a violated feasibility cut");
    return NULL;
}

/* A group of one block passes on all its cuts. A larger one sums its blocks' best, and passes on
 * only the feasibility cuts. */
static failure *pass_on(const walras_answer *a, bool alone, answer *out)
{
    for (int j = 0; j < cuts_count(&a->cuts); j++)
        if (alone || a->cuts.cuts.at[j].feasibility) {
            TRY(cuts_copy(out->cuts, &a->cuts, j));
            out->cuts->cuts.at[cuts_count(out->cuts) - 1].group = out->group;
        }
    return NULL;
}

static failure *append_sum(walras *w, const cut_list *parts, answer *out)
{
    cut sum = {.group = out->group};
    for (const cut *c = parts->cuts.at; c < parts->cuts.at + cuts_count(parts); c++) {
        sum.constant += c->constant;
        for (size_t e = c->first; e < c->first + (size_t)c->length; e++)
            add_to_dense(w, parts->index.at[e], parts->value.at[e]);
    }
    TRY(close_dense(w, sum, out->cuts));
    for (const cut *c = parts->cuts.at; c < parts->cuts.at + cuts_count(parts); c++)
        for (size_t e = c->first + (size_t)c->length;
             e < c->first + (size_t)(c->length + c->combination_length); e++)
            TRY(cuts_extend_combination(out->cuts, parts->index.at[e], parts->value.at[e]));
    return NULL;
}

static failure *evaluate(void *state, const query *m, answer *out)
{
    const block_group *g = state;
    walras *w = g->owner;
    w->point = m->price;
    w->accuracy = m->accuracy;
    cuts_clear(&w->parts);
    for (int block = g->blocks.first; block < g->blocks.first + g->blocks.count; block++) {
        walras_answer *a = &w->answers[w->stepper ? block : 0];
        TRY(failure_prefix(consult(w, a, block), "block %d, iteration %d: ", block, m->pass + 1));
        TRY(pass_on(a, g->blocks.count == 1, out));
        if (g->blocks.count > 1 && a->best >= 0)
            TRY(cuts_copy(&w->parts, &a->cuts, a->best));
        out->value += a->infeasible ? -INFINITY : a->value;
        out->excess += a->exact || a->infeasible ? 0 : INFINITY;
    }
    return cuts_count(&w->parts) == g->blocks.count ? append_sum(w, &w->parts, out) : NULL;
}

static failure *save_group(void *state, record *to)
{
    const block_group *g = state;
    const walras *w = g->owner;
    for (int block = g->blocks.first; block < g->blocks.first + g->blocks.count; block++) {
        const void *bytes = NULL;
        size_t size = 0;
        char name[FIELD_NAME_SIZE];
        snprintf(name, sizeof name, "block_%d", block);
        if (w->save(w->state_context, block, &bytes, &size))
            return failure_new(WALRAS_SYSTEM_ERROR, "block %d could not save its state", block);
        RECORD_PUT(to, name, (const char *)bytes, size);
    }
    return NULL;
}

static failure *load_group(void *state, const record *from)
{
    const block_group *g = state;
    const walras *w = g->owner;
    for (int block = g->blocks.first; block < g->blocks.first + g->blocks.count; block++) {
        char name[FIELD_NAME_SIZE];
        snprintf(name, sizeof name, "block_%d", block);
        const char *bytes = record_text(from, name);
        if (!bytes || w->load(w->state_context, block, bytes, record_count(from, name)))
            return failure_new(WALRAS_SYSTEM_ERROR, "block %d could not load its state", block);
    }
    return NULL;
}

failure *answers_connect(walras *w, bool stepping)
{
    int count = stepping ? w->blocks : 1;
    NEW(&w->run_memory, w->answers, count);
    w->answer_count = count;
    for (int i = 0; i < count; i++)
        w->answers[i].owner = w;
    NEW(&w->run_memory, w->dense, 2 * (size_t)w->variables);
    NEW(&w->run_memory, w->index, w->variables);
    w->operations = (oracle){.open = open_group, .evaluate = evaluate};
    if (w->save && w->load) {
        w->operations.save = save_group;
        w->operations.load = load_group;
    }
    w->problem.oracle = &w->operations;
    w->problem.problem = w;
    return marks_create(&w->touched, &w->run_memory, w->variables);
}
