#include "problems/blocks/blocks.h"

#include "problems/blocks/generate.h"
#include "problems/blocks/io.h"
#include "problems/blocks/solve.h"
#include "problems/blocks/verify.h"
#include "problems/family/result.h"

static const option_spec BLOCKS_OPTIONS[] = {
    {"model", OPTION_INPUT, OPTION_STEERS, "MODEL", NULL, "a linear or integer program"},
    {"dec", OPTION_INPUT, OPTION_STEERS, "[DEC]", NULL,
     "its blocks (default: the .dec file beside it, or else they are sought)"},
    {"find-blocks", OPTION_SWITCH, OPTION_DEFINES, NULL, "no",
     "seek the blocks even if a .dec file is beside the model"},
    SEARCH_OPTIONS,
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|mps|lp", "auto", "the format of the model"},
    {0}};

static failure *load(job *j, void *state, decomposition *d)
{
    blocks_state *t = state;
    TRY(blocks_read(j, t, j->earlier.count > 0));
    *d = t->split.relaxation.engine;
    if (!t->integer)
        job_warn_unused(j, "bound-only|effort", "the model has no integer columns");
    d->integer = t->integer;
    d->maximises = t->model.sense < 0;
    TRY(job_warm_start(j, "prices", d->price_count, &t->memory, &d->start));
    return comm_agree(j->comm, d->start ? blocks_scale_start(t, d) : NULL);
}

static failure *prepare(const job *j, void *state, bool resumed, settings *s, decomposition *d)
{
    (void)j, (void)resumed, (void)d;
    const blocks_state *t = state;
    /* An integer solution must come within the gap of this bound too. */
    s->gap /= t->integer ? 2 : 1;
    return linear_model_check_bounds(&t->model);
}

static failure *conclude(const job *j, void *state, const settings *s, outcome *result,
                         failure *verdict)
{
    return blocks_conclude(state, j->comm, &j->warnings, search_options_of(j), s, result, verdict);
}

static void release(void *state)
{
    blocks_free(state);
}

static void summarise(const void *state, const outcome *result, json_t *summary)
{
    const blocks_state *t = state;
    if (t->integer && result->solved) {
        search_summarise(&t->search, result, summary);
        summary_set(summary, "relaxation", t->model.sense * t->search.relaxation);
    }
    blocks_summarise_structure(t, summary);
}

const family BLOCKS = {.name = "blocks",
                       .purpose = "a linear or integer program with blocks",
                       .options = BLOCKS_OPTIONS,
                       .state_size = sizeof(blocks_state),
                       .load = load,
                       .prepare = prepare,
                       .conclude = conclude,
                       .release = release,
                       .summarise = summarise,
                       .write = blocks_write,
                       .verify = blocks_verify,
                       .generator_options = BLOCKS_GENERATOR_OPTIONS,
                       .generate = blocks_generate};
