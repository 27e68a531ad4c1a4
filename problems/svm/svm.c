/* The weights are the prices, a block is a sample, and a group is a shard of the data, whose cut
 * sums the samples inside the margin. The cuts' weights give each sample's multiplier, and so the
 * proof. */
#include "problems/svm/svm.h"

#include "common/base/number.h"
#include "common/base/sum.h"
#include "common/io/files.h"
#include "problems/family/result.h"
#include "problems/svm/generate.h"
#include "problems/svm/verify.h"

#include <math.h>

static const option_spec SVM_OPTIONS[] = {
    {"training", OPTION_INPUT, OPTION_STEERS, "FILE", NULL,
     "samples with two labels, in LIBSVM's format"},
    {"test", OPTION_INPUT, OPTION_STEERS, "[TEST]", NULL, "samples to predict"},
    {"c", OPTION_POSITIVE, OPTION_DEFINES, "C", "1", "the cost of a unit of hinge loss; also -c"},
    {"bias", OPTION_NUMBER, OPTION_DEFINES, "X", "0", "a constant feature for every sample"},
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|libsvm", "auto", "the format of the inputs"},
    {0}};

/* More shards take fewer passes over the data, and more work in the master. */
enum { DEFAULT_SHARDS = 32 };
/* Passes grow with the features, unless each sample is a shard: then a dozen do. That pays for
 * wide data with few samples to a feature, while a Newton step takes no more than this work. */
enum { WIDE = 200, FEW_PER_FEATURE = 10 };
static const double MOST_NEWTON_WORK = 1e10;

typedef struct svm_state {
    samples training, test; /* the second on rank 0 only */
    double classes[2], c, bias;
    double *slope, *multiplier;
    arena memory;
} svm_state;

static double side_of(const svm_state *t, int i)
{
    return t->training.label.at[i] == t->classes[0] ? 1 : -1;
}

static double hinge(const svm_state *t, int i, const double *w)
{
    return 1 -
           side_of(t, i) * samples_score(&t->training, i, w, t->training.feature_count, t->bias);
}

static failure *evaluate(void *state, const query *m, answer *out)
{
    const block_run *s = state;
    svm_state *t = s->problem;
    int count = t->training.feature_count + 1;
    precise_sum loss = {0};
    cut shape = {.group = out->group};
    ZERO(t->slope, count);
    for (int i = s->blocks.first; i < s->blocks.first + s->blocks.count; i++) {
        double own = hinge(t, i, m->price);
        if (own <= 0)
            continue;
        sum_add(&loss, own);
        samples_add(&t->training, i, t->c * side_of(t, i), t->slope, t->bias);
        shape.constant--;
    }
    shape.constant *= t->c;
    out->value = -t->c * sum_value(loss);
    return cuts_add_dense(out->cuts, shape, t->slope, count);
}

static failure *recover(void *state, const query *m, double share)
{
    const block_run *s = state;
    svm_state *t = s->problem;
    for (int i = s->blocks.first; i < s->blocks.first + s->blocks.count; i++)
        t->multiplier[i] += hinge(t, i, m->price) > 0 ? share * t->c : 0;
    return NULL;
}

/* It is its own conjugate. */
static curve_point half_square(const void *context, int index, double w)
{
    (void)context, (void)index;
    return (curve_point){w * w / 2, w, 1};
}

/* Numbers are taken as they stand, but two files that start differently may be one apart. */
static failure *read_test(job *j, svm_state *t)
{
    TRY(samples_read(j, "test", &t->test, NULL));
    bool shifted = t->test.highest - t->test.lowest == t->training.highest - t->training.lowest;
    if (t->test.lowest < t->training.lowest || (t->test.lowest > t->training.lowest && shifted))
        notify(&j->warnings,
               "the features are numbered from %d for training, but from %d in %s; equal numbers "
               "are taken for the same feature",
               t->training.lowest, t->test.lowest, options_text(&j->options, "test"));
    samples_use_columns(&t->test, &t->training);
    return NULL;
}

static failure *put_start(const job *j, const svm_state *t, stored_result *earlier, record *message)
{
    double *start = NULL;
    TRY(result_open(earlier, options_text(&j->options, "warm-start"), NULL));
    RECORD_ADD(message, "start", start, t->training.feature_count + 1);
    return failure_prefix(weights_load(&earlier->solution, &t->training, start),
                          "--warm-start %s is of another problem: ", earlier->folder);
}

static failure *read_and_pack(job *j, void *state, record *message)
{
    svm_state *t = state;
    const samples *s = &t->training;
    TRY(samples_read(j, "training", &t->training, t->classes));
    if (options_given(&j->options, "test"))
        TRY(read_test(j, t));
    if (options_given(&j->options, "warm-start")) {
        stored_result earlier = {0};
        failure *failed = put_start(j, t, &earlier, message);
        result_close(&earlier);
        TRY(failed);
    }
    if (j->comm->size == 1)
        return NULL;
    RECORD_PUT(message, "classes", t->classes, 2);
    RECORD_PUT(message, "features", &s->feature_count, 1);
    RECORD_PUT_LIST(message, "label", s->label);
    RECORD_PUT_LIST(message, "value", s->value);
    RECORD_PUT_LIST(message, "index", s->index);
    RECORD_PUT_LIST(message, "first", s->first);
    return NULL;
}

static failure *unpack(svm_state *t, const record *message)
{
    samples *s = &t->training;
    RECORD_GET(message, "classes", t->classes, 2);
    RECORD_GET(message, "features", &s->feature_count, 1);
    RECORD_GET_LIST(message, "label", s->label);
    RECORD_GET_LIST(message, "value", s->value);
    RECORD_GET_LIST(message, "index", s->index);
    RECORD_GET_LIST(message, "first", s->first);
    return NULL;
}

static int default_shards(const samples *s)
{
    double count = samples_count(s), features = s->feature_count;
    bool pays = features >= WIDE && count <= FEW_PER_FEATURE * features &&
                count * features * fmin(count, features) <= MOST_NEWTON_WORK;
    return pays ? samples_count(s) : DEFAULT_SHARDS;
}

static failure *decompose(const job *j, svm_state *t, decomposition *d)
{
    static const oracle SHARDS = {
        .open = block_run_open, .close = free, .evaluate = evaluate, .recover = recover};
    int count = t->training.feature_count + 1;
    t->c = options_number(&j->options, "c");
    t->bias = options_number(&j->options, "bias");
    NEW(&t->memory, t->slope, count);
    NEW(&t->memory, t->multiplier, samples_count(&t->training));
    *d = (decomposition){.price_count = count,
                         .block_count = samples_count(&t->training),
                         .default_groups = default_shards(&t->training),
                         .smooth = {SMOOTH_OF_PRICE, half_square, .least_curvature = 1},
                         .prices_are_solution = true,
                         .oracle = &SHARDS,
                         .problem = t};
    return NULL;
}

static failure *take_start(svm_state *t, const record *message, decomposition *d)
{
    double *start = NULL;
    if (!record_count(message, "start"))
        return NULL;
    NEW(&t->memory, start, d->price_count);
    RECORD_GET(message, "start", start, d->price_count);
    d->start = start;
    return NULL;
}

static failure *load(job *j, void *state, decomposition *d)
{
    svm_state *t = state;
    record message = {0};
    failure *failed = job_read_for_all(j, read_and_pack, t, &message);
    failed = failed || j->comm->rank == 0 ? failed : unpack(t, &message);
    failed = failed ? failed : decompose(j, t, d);
    failed = failed ? failed : take_start(t, &message, d);
    record_free(&message);
    return comm_agree(j->comm, failed);
}

/* As a function of the prices, the smooth term comes with a proximal term, which saves most of the
 * passes. The masters that have none take it as a cost. */
static failure *prepare(const job *j, void *state, bool resumed, settings *s, decomposition *d)
{
    (void)j, (void)state, (void)resumed;
    if (s->method == METHOD_FRANK_WOLFE || s->method == METHOD_KELLEY)
        d->smooth = (smooth_term){SMOOTH_OF_QUANTITY, .at = half_square};
    return NULL;
}

static failure *conclude(const job *j, void *state, const settings *s, outcome *result,
                         failure *verdict)
{
    (void)s, (void)result;
    svm_state *t = state;
    comm_sum(j->comm, t->multiplier, (size_t)samples_count(&t->training));
    return verdict;
}

static void release(void *state)
{
    svm_state *t = state;
    samples_free(&t->training);
    samples_free(&t->test);
    arena_free(&t->memory);
}

typedef struct trained {
    const svm_state *state;
    const double *weights;
} trained;

static double predict(const trained *m, const samples *s, int i)
{
    const svm_state *t = m->state;
    return t->classes[!(samples_score(s, i, m->weights, t->training.feature_count, t->bias) > 0)];
}

static double accuracy(const trained *m, const samples *s)
{
    int right = 0;
    for (int i = 0; i < samples_count(s); i++)
        right += predict(m, s, i) == s->label.at[i];
    return (double)right / samples_count(s);
}

static void summarise(const void *state, const outcome *result, json_t *summary)
{
    const trained m = {state, result->price};
    if (!result->solved)
        return;
    summary_set(summary, "training_accuracy", accuracy(&m, &m.state->training));
    summary_set(summary, "test_accuracy", accuracy(&m, &m.state->test));
}

/* As LIBLINEAR writes it, so that its `predict` reads it. */
static void print_model(FILE *file, const void *context)
{
    const trained *m = context;
    const svm_state *t = m->state;
    fprintf(
        file,
        "solver_type L2R_L1LOSS_SVC_DUAL\nnr_class 2\nlabel %s %s\nnr_feature %lld\nbias %s\nw\n",
        number_format(t->classes[0]).text, number_format(t->classes[1]).text,
        1LL + t->training.highest - t->training.lowest,
        number_format(t->bias > 0 ? t->bias : -1).text);
    weights_print(file, &t->training, m->weights, t->bias);
}

static void print_predictions(FILE *file, const void *context)
{
    const trained *m = context;
    const svm_state *t = m->state;
    fputs("label,predicted,score\n", file);
    for (int i = 0; i < samples_count(&t->test); i++)
        fprintf(file, "%s,%s,%s\n", number_format(t->test.label.at[i]).text,
                number_format(predict(m, &t->test, i)).text,
                number_format(
                    samples_score(&t->test, i, m->weights, t->training.feature_count, t->bias))
                    .text);
}

static failure *write_solution(const void *state, const outcome *result, stored_result *to)
{
    const trained m = {state, result->price};
    TRY(weights_store(&to->solution, &m.state->training, m.weights));
    RECORD_PUT(&to->solution, "multipliers", m.state->multiplier,
               samples_count(&m.state->training));
    TRY(file_write(to->folder, SVM_MODEL_FILE, print_model, &m));
    return file_write(to->folder, "predictions.csv", print_predictions, &m);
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
