#include "include/walras/svm.h"

#include "library/models/arrays.h"
#include "problems/svm/state.h"
#include "problems/svm/svm.h"

static failure *copy_samples(const record *given, samples *s)
{
    int count = (int)record_count(given, "label");
    const int *label = arrays_integers(given, "label"),
              *start = arrays_integers(given, "row_start");
    s->feature_count = *arrays_integers(given, "features");
    RESIZE(s->label, count);
    RESIZE(s->first, count + 1);
    for (int i = 0; i < count; i++)
        s->label.at[i] = label[i];
    for (int i = 0; i <= count; i++)
        s->first.at[i] = start[i];
    RESIZE(s->index, start[count]);
    RESIZE(s->value, start[count]);
    RECORD_GET(given, "feature", s->index.at, start[count]);
    RECORD_GET(given, "value", s->value.at, start[count]);
    return NULL;
}

static failure *load(void *data, job *j, void *state, decomposition *d)
{
    warm_arrays *w = data;
    svm_state *t = state;
    svm_model *m = &t->inputs.model;
    *m = (svm_model){
        .classes = {1, -1}, options_number(&j->options, "c"), options_number(&j->options, "bias")};
    TRY(arrays_share(j, &w->given, "label", "walras_svm_set_samples"));
    TRY(comm_agree(j->comm, copy_samples(&w->given, &m->training)));
    TRY(comm_agree(j->comm, svm_solver_create(&t->solver, m, d)));
    return warm_start_find(j, w, "weights", d->price_count, &d->start);
}

static failure *collect(void *data, const job *j, void **state, const outcome *result,
                        record *arrays)
{
    const svm_state *t = *state;
    const samples *s = &t->inputs.model.training;
    if (j->comm->rank > 0 || !result->solved)
        return NULL;
    double intercept = t->inputs.model.bias * result->price[s->feature_count];
    RECORD_PUT(arrays, "weights", result->price, s->feature_count);
    RECORD_PUT(arrays, "intercept", &intercept, 1);
    RECORD_PUT(arrays, "multipliers", t->solver.multiplier, samples_count(s));
    return warm_start_keep(data, "weights", result->price, result->price_count);
}

static const model_kind KIND = {&SVM,    sizeof(warm_arrays), "format", load,
                                collect, warm_arrays_free};

walras_model *walras_svm_create(void)
{
    return model_new(&KIND);
}

static failure *check_labels(const int *label, int count)
{
    int positive = 0, negative = 0;
    TRY(check_integers("label", label, (size_t)count, -1, 1));
    for (int i = 0; i < count; i++) {
        positive += label[i] == 1;
        negative += label[i] == -1;
    }
    if (positive && negative && positive + negative == count)
        return NULL;
    return failure_new(WALRAS_BAD_INPUT, "the labels must be 1 and -1, and both must occur");
}

static failure *put_samples(record *to, int count, int features, const int *row_start,
                            const int *feature, const double *value, const int *label)
{
    TRY(check_count("the number of samples", count, 2, INT32_MAX - 2));
    TRY(check_count("the number of features", features, 1, INT32_MAX - 2));
    TRY(check_labels(label, count));
    TRY(check_sparse_rows(count, features, row_start, feature, value));
    RECORD_PUT(to, "features", &features, 1);
    RECORD_PUT(to, "label", label, count);
    RECORD_PUT(to, "row_start", row_start, count + 1);
    RECORD_PUT(to, "feature", feature, row_start[count]);
    RECORD_PUT(to, "value", value, row_start[count]);
    return NULL;
}

walras_status walras_svm_set_samples(walras_model *m, int count, int features, const int *row_start,
                                     const int *feature, const double *value, const int *label)
{
    record fresh = {0};
    failure *failed = model_check_kind(m, &KIND);
    return warm_arrays_set(
        m, &fresh,
        failed ? failed : put_samples(&fresh, count, features, row_start, feature, value, label));
}
