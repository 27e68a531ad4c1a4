#include "problems/svm/io.h"

#include "common/base/number.h"
#include "problems/svm/weights.h"

/* Up to this number, columns for features that never occur cost too little to matter. */
enum { FEW_FEATURES = 4096 };

static failure *list_features(samples *s)
{
    int_list *all = &s->features;
    RESIZE(*all, s->index.count);
    COPY(all->at, s->index.at, all->count);
    all->count = sort_distinct_ints(all->at, all->count);
    return NULL;
}

static failure *samples_choose_columns(job *j, samples *s)
{
    /* A run that began with a column for every number must keep them, since its cuts have those
     * columns. */
    bool may_skip = !j->earlier.count || record_text(&j->earlier, "hash of features that occur");
    if (may_skip && s->highest > FEW_FEATURES)
        TRY(list_features(s));
    if (s->features.count > (size_t)s->highest / 2)
        s->features.count = 0;
    if (s->features.count)
        TRY(job_note_hash(j, "features that occur", options_text(&j->options, "training"),
                          s->features.count));
    s->feature_count = s->features.count ? (int)s->features.count : s->highest - s->lowest + 1;
    samples_use_columns(s, s);
    return NULL;
}

failure *samples_read(job *j, const char *name, samples *s, double *classes)
{
    scanner text = {0};
    failure *failed = job_open_numbers(j, name, options_text(&j->options, name), &text);
    failed = failed ? failed : libsvm_read(&text, &j->warnings, s, classes);
    scanner_close(&text);
    TRY(failed);
    return classes ? samples_choose_columns(j, s) : NULL;
}

/* Feature numbers are taken as they stand. This warns if the two files start at different
 * numbers, since the features may then be off by one. */
static failure *read_test(job *j, svm_inputs *t)
{
    TRY(samples_read(j, "test", &t->test, NULL));
    bool shifted =
        t->test.highest - t->test.lowest == t->model.training.highest - t->model.training.lowest;
    if (t->test.lowest < t->model.training.lowest ||
        (t->test.lowest > t->model.training.lowest && shifted))
        notify(&j->warnings,
               "the features are numbered from %d for training, but from %d in %s; equal numbers "
               "are taken for the same feature",
               t->model.training.lowest, t->test.lowest, options_text(&j->options, "test"));
    samples_use_columns(&t->test, &t->model.training);
    return NULL;
}

static failure *put_start(const job *j, const svm_inputs *t, stored_result *earlier,
                          record *message)
{
    double *start = NULL;
    TRY(result_open(earlier, options_text(&j->options, "warm-start"), NULL));
    RECORD_ADD(message, "start", start, t->model.training.feature_count + 1);
    return failure_prefix(weights_load(&earlier->solution, &t->model.training, start),
                          "--warm-start %s is of another problem: ", earlier->folder);
}

static failure *read_and_pack(job *j, void *state, record *message)
{
    svm_inputs *t = state;
    const samples *s = &t->model.training;
    TRY(samples_read(j, "training", &t->model.training, t->model.classes));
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
    RECORD_PUT(message, "classes", t->model.classes, 2);
    RECORD_PUT(message, "features", &s->feature_count, 1);
    RECORD_PUT_LIST(message, "label", s->label);
    RECORD_PUT_LIST(message, "value", s->value);
    RECORD_PUT_LIST(message, "index", s->index);
    RECORD_PUT_LIST(message, "first", s->first);
    return NULL;
}

static failure *unpack(svm_inputs *t, const record *message)
{
    samples *s = &t->model.training;
    RECORD_GET(message, "classes", t->model.classes, 2);
    RECORD_GET(message, "features", &s->feature_count, 1);
    RECORD_GET_LIST(message, "label", s->label);
    RECORD_GET_LIST(message, "value", s->value);
    RECORD_GET_LIST(message, "index", s->index);
    RECORD_GET_LIST(message, "first", s->first);
    return NULL;
}

static failure *take_start(svm_inputs *in, const record *message)
{
    if (!record_count(message, "start"))
        return NULL;
    RESIZE(in->start, in->model.training.feature_count + 1);
    RECORD_GET(message, "start", in->start.at, in->start.count);
    return NULL;
}

failure *svm_read(job *j, svm_inputs *in)
{
    record message = {0};
    in->model.c = options_number(&j->options, "c");
    in->model.bias = options_number(&j->options, "bias");
    failure *failed = job_read_for_all(j, read_and_pack, in, &message);
    failed = failed || j->comm->rank == 0 ? failed : unpack(in, &message);
    failed = failed ? failed : take_start(in, &message);
    record_free(&message);
    return comm_agree(j->comm, failed);
}

void svm_inputs_free(svm_inputs *in)
{
    samples_free(&in->model.training);
    samples_free(&in->test);
    free(in->start.at);
}

typedef struct trained {
    const svm_inputs *inputs;
    const double *weights;
} trained;

/* As LIBLINEAR writes it, so that its `predict` reads it. */
static void print_model(FILE *file, const void *context)
{
    const trained *m = context;
    const svm_inputs *t = m->inputs;
    fprintf(
        file,
        "solver_type L2R_L1LOSS_SVC_DUAL\nnr_class 2\nlabel %s %s\nnr_feature %lld\nbias %s\nw\n",
        number_format(t->model.classes[0]).text, number_format(t->model.classes[1]).text,
        1LL + t->model.training.highest - t->model.training.lowest,
        number_format(t->model.bias > 0 ? t->model.bias : -1).text);
    weights_print(file, &t->model.training, m->weights, t->model.bias);
}

static void print_predictions(FILE *file, const void *context)
{
    const trained *m = context;
    const svm_inputs *t = m->inputs;
    fputs("label,predicted,score\n", file);
    for (int i = 0; i < samples_count(&t->test); i++)
        fprintf(file, "%s,%s,%s\n", number_format(t->test.label.at[i]).text,
                number_format(svm_predict(&t->model, &t->test, i, m->weights)).text,
                number_format(svm_score(&t->model, &t->test, i, m->weights)).text);
}

failure *svm_write(const svm_inputs *in, const double *weights, const double *multipliers,
                   stored_result *to)
{
    const trained m = {in, weights};
    TRY(weights_store(&to->solution, &in->model.training, weights));
    RECORD_PUT(&to->solution, "multipliers", multipliers, samples_count(&in->model.training));
    TRY(file_write(to->folder, SVM_MODEL_FILE, print_model, &m));
    return file_write(to->folder, "predictions.csv", print_predictions, &m);
}
