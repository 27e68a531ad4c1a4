/* Checks the objective from the model file, and the lower bound from the samples' multipliers: any
 * a with 0 <= a_i <= C proves  sum a_i - |sum a_i y_i x_i|^2 / 2. */
#include "problems/svm/svm.h"

#include "common/files.h"
#include "problems/result.h"

#include <math.h>

static const double TOLERANCE = 1e-9;

typedef struct audit {
    samples data;
    scanner model;
    file_path model_path;
    arena memory;
} audit;

static failure *read_weights(audit *v, const char *folder, double *w, double bias)
{
    scanner *s = &v->model;
    TRY(path_join(&v->model_path, folder, SVM_MODEL_FILE));
    TRY(scanner_open(s, v->model_path.text, 0));
    while (scanner_next_word(s) && !scanner_accept_word(s, "w"))
        scanner_skip_line(s);
    return weights_read(s, &v->data, w, bias);
}

static failure *check(job *j, const stored_result *result, audit *v, json_t *findings)
{
    const samples *data = &v->data;
    const double *multiplier = NULL, c = options_number(&j->options, "c"),
                 bias = options_number(&j->options, "bias");
    double classes[2], *w = NULL, *combination = NULL;
    TRY(samples_read(j, "training", &v->data, classes));
    NEW(&v->memory, w, data->feature_count + 1);
    NEW(&v->memory, combination, data->feature_count + 1);
    TRY(read_weights(v, result->folder, w, bias));
    RECORD_VIEW(&result->solution, "multipliers", multiplier, samples_count(data));

    long double objective = 0, bound = 0;
    for (int i = 0; i < samples_count(data); i++) {
        double side = data->label.at[i] == classes[0] ? 1 : -1, a = fmin(fmax(multiplier[i], 0), c);
        objective += c * fmax(0, 1 - side * samples_score(data, i, w, data->feature_count, bias));
        samples_add(data, i, a * side, combination, bias);
        bound += a;
    }
    for (int f = 0; f <= data->feature_count; f++) {
        objective += w[f] * w[f] / 2;
        bound -= combination[f] * combination[f] / 2;
    }
    summary_set(findings, "objective", (double)objective);
    summary_set(findings, "lower_bound", (double)bound);
    double tolerance = TOLERANCE * fmax(1, fmax((double)objective, fabs((double)bound)));
    TRY(result_confirm(result, "objective", (double)objective, tolerance));
    TRY(result_confirm(result, "upper_bound", (double)objective, tolerance));
    return result_confirm(result, "lower_bound", (double)bound, tolerance);
}

failure *svm_verify(job *j, const stored_result *result, json_t *findings)
{
    audit v = {0};
    failure *failed = check(j, result, &v, findings);
    samples_free(&v.data);
    scanner_close(&v.model);
    arena_free(&v.memory);
    return failed;
}
