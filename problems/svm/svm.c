#include "problems/svm/svm.h"

#include "problems/svm/generate.h"
#include "problems/svm/io.h"
#include "problems/svm/state.h"
#include "problems/svm/verify.h"

static const option_spec SVM_OPTIONS[] = {
    {"training", OPTION_INPUT, OPTION_STEERS, "FILE", NULL,
     "samples with two labels, in LIBSVM's format"},
    {"test", OPTION_INPUT, OPTION_STEERS, "[TEST]", NULL, "samples to predict"},
    {"c", OPTION_POSITIVE, OPTION_DEFINES, "C", "1", "the cost of a unit of hinge loss; also -c"},
    {"bias", OPTION_NUMBER, OPTION_DEFINES, "X", "0", "a constant feature for every sample"},
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|libsvm", "auto", "the format of the inputs"},
    {0}};

static failure *load(job *j, void *state, decomposition *d)
{
    svm_state *t = state;
    TRY(svm_read(j, &t->inputs));
    TRY(comm_agree(j->comm, svm_solver_create(&t->solver, &t->inputs.model, d)));
    d->start = t->inputs.start.at;
    return NULL;
}

static failure *prepare(const job *j, void *state, bool resumed, settings *s, decomposition *d)
{
    (void)j, (void)state, (void)resumed;
    svm_prepare(s, d);
    return NULL;
}

static failure *conclude(const job *j, void *state, const settings *s, outcome *result,
                         failure *verdict)
{
    (void)s, (void)result;
    svm_conclude(&((svm_state *)state)->solver, j->comm);
    return verdict;
}

static void release(void *state)
{
    svm_state *t = state;
    svm_solver_free(&t->solver);
    svm_inputs_free(&t->inputs);
}

static void summarise(const void *state, const outcome *result, json_t *summary)
{
    const svm_inputs *in = &((const svm_state *)state)->inputs;
    if (!result->solved)
        return;
    summary_set(summary, "training_accuracy",
                svm_accuracy(&in->model, &in->model.training, result->price));
    summary_set(summary, "test_accuracy", svm_accuracy(&in->model, &in->test, result->price));
}

static failure *write_solution(const void *state, const outcome *result, stored_result *to)
{
    const svm_state *t = state;
    return svm_write(&t->inputs, result->price, t->solver.multiplier, to);
}

const family SVM = {.name = "svm",
                    .purpose = "a linear support vector machine",
                    .options = SVM_OPTIONS,
                    .state_size = sizeof(svm_state),
                    .load = load,
                    .prepare = prepare,
                    .conclude = conclude,
                    .release = release,
                    .summarise = summarise,
                    .write = write_solution,
                    .verify = svm_verify,
                    .generator_options = SVM_GENERATOR_OPTIONS,
                    .generate = svm_generate};
