/* Checks the objective and the predictions from the model file, and the lower bound from the
 * samples' multipliers: any a with 0 <= a_i <= C proves  sum a_i - |sum a_i y_i x_i|^2 / 2. */
#include "problems/svm/verify.h"

#include "common/base/number.h"
#include "problems/family/claims.h"
#include "problems/family/result.h"
#include "problems/family/written_table.h"
#include "problems/svm/io.h"
#include "problems/svm/weights.h"

/* The objective and the bound must hold to the first share of their terms, and a score to the
 * second. */
static const double TOLERANCE = 1e-9, ROUNDING = 1e-13;

typedef struct verifier {
    const stored_result *result;
    samples training, test;
    double classes[2], c, bias, *w;
    scanner model;
    file_path model_path;
    arena memory;
} verifier;

static failure *expect_line(scanner *s, const char *key, const double *values, int count)
{
    double found = 0;
    if (!scanner_next_word(s) || !scanner_accept_word(s, key))
        return scanner_expected(s, key);
    for (int i = 0; i < count; i++)
        TRY(scanner_within(s, key, values[i], values[i], &found));
    return scanner_end_row(s);
}

static failure *read_model(verifier *v)
{
    scanner *s = &v->model;
    TRY(path_join(&v->model_path, v->result->folder, SVM_MODEL_FILE));
    TRY(scanner_open(s, v->model_path.text, 0));
    TRY(expect_line(s, "solver_type L2R_L1LOSS_SVC_DUAL", NULL, 0));
    TRY(expect_line(s, "nr_class", &(double){2}, 1));
    TRY(expect_line(s, "label", v->classes, 2));
    TRY(expect_line(s, "nr_feature", &(double){1.0 + v->training.highest - v->training.lowest}, 1));
    TRY(expect_line(s, "bias", &(double){v->bias > 0 ? v->bias : -1}, 1));
    TRY(expect_line(s, "w", NULL, 0));
    return weights_read(s, &v->training, v->w, v->bias);
}

static sized_sum score_of(const verifier *v, const samples *s, int i)
{
    int features = v->training.feature_count;
    sized_sum score = {0};
    for (int64_t e = s->first.at[i]; e < s->first.at[i + 1]; e++)
        sized_add(&score, s->value.at[e] * v->w[s->index.at[e]]);
    sized_add(&score, v->bias * v->w[features]);
    return score;
}

/* A score that rounding could tip may count either way. */
static failure *check_accuracy(const verifier *v, const samples *s, const char *key)
{
    double surely = 0, maybe = 0, count = samples_count(s);
    for (int i = 0; i < samples_count(s); i++) {
        sized_sum score = score_of(v, s, i);
        bool doubtful = fabsl(score.value) < ROUNDING * score.size;
        maybe += doubtful;
        surely += !doubtful && s->label.at[i] == v->classes[!(score.value > 0)];
    }
    return result_confirm_or_null(v->result, key, (surely + maybe / 2) / count,
                                  maybe / 2 / count + ROUNDING);
}

static failure *check_predictions(written_table *row, void *context)
{
    const verifier *v = context;
    for (int i = 0; i < samples_count(&v->test); i++) {
        sized_sum score = score_of(v, &v->test, i);
        double predicted = 0, found = 0;
        TRY(written_row(row));
        EXPECT_CELLS(row, CELL_EXACT(v->test.label.at[i]));
        TRY(written_number(row, &predicted));
        TRY(written_within(row, (double)score.value - ROUNDING * score.size,
                           (double)score.value + ROUNDING * score.size, &found));
        if (predicted != v->classes[!(found > 0)])
            return scanner_failure(&row->text, "found predicted %s, which is not the score's class",
                                   number_format(predicted).text);
    }
    return NULL;
}

/* `relative_gap` is at least the bounds' distance over the loss, where that is not 0. */
static failure *check_objective(const verifier *v, json_t *findings)
{
    const samples *data = &v->training;
    const json_t *summary = v->result->summary;
    long double loss = 0, square = 0;
    double noise = 0;
    for (int i = 0; i < samples_count(data); i++) {
        sized_sum score = score_of(v, data, i);
        long double hinge = 1 - (data->label.at[i] == v->classes[0] ? score.value : -score.value);
        loss += hinge > 0 ? v->c * hinge : 0;
        noise += hinge > -ROUNDING * score.size ? v->c * ROUNDING * score.size : 0;
    }
    for (int f = 0; f <= data->feature_count; f++)
        square += v->w[f] * v->w[f];
    double objective = (double)(loss + square / 2);
    summary_set(findings, "objective", objective);
    TRY(result_confirm(v->result, "objective", objective, TOLERANCE * objective + noise));
    TRY(result_confirm(v->result, "upper_bound", objective, TOLERANCE * objective + noise));
    if (isnan(summary_number(summary, "relative_gap")) || loss <= 2 * noise)
        return NULL;
    double gap = (summary_number(summary, "upper_bound") - summary_number(summary, "lower_bound")) /
                 (double)loss;
    if (summary_number(summary, "relative_gap") >= gap)
        return NULL;
    return result_confirm(v->result, "relative_gap", gap,
                          TOLERANCE * fabs(gap) +
                              (2 * noise * fabs(gap) + ROUNDING * objective) / (double)loss);
}

static failure *check_bound(verifier *v, json_t *findings)
{
    const samples *data = &v->training;
    const double *multiplier = NULL;
    double *combination = NULL;
    sized_sum bound = {0};
    NEW(&v->memory, combination, data->feature_count + 1);
    RECORD_VIEW(&v->result->solution, "multipliers", multiplier, samples_count(data));
    for (int i = 0; i < samples_count(data); i++) {
        double a = fmin(fmax(multiplier[i], 0), v->c);
        samples_add(data, i, data->label.at[i] == v->classes[0] ? a : -a, combination, v->bias);
        sized_add(&bound, a);
    }
    for (int f = 0; f <= data->feature_count; f++)
        sized_add(&bound, -combination[f] * combination[f] / 2);
    summary_set(findings, "lower_bound", (double)bound.value);
    /* A run that stopped before it had a bound claims none. */
    if (json_is_null(json_object_get(v->result->summary, "lower_bound")) ||
        summary_number(v->result->summary, "lower_bound") <= bound.value)
        return NULL;
    return result_confirm(v->result, "lower_bound", (double)bound.value, TOLERANCE * bound.size);
}

static failure *check(job *j, verifier *v, json_t *findings)
{
    TRY(samples_read(j, "training", &v->training, v->classes));
    if (options_given(&j->options, "test")) {
        TRY(samples_read(j, "test", &v->test, NULL));
        samples_use_columns(&v->test, &v->training);
    }
    NEW(&v->memory, v->w, v->training.feature_count + 1);
    TRY(read_model(v));
    TRY(check_objective(v, findings));
    TRY(check_bound(v, findings));
    TRY(check_accuracy(v, &v->training, "training_accuracy"));
    TRY(check_accuracy(v, &v->test, "test_accuracy"));
    TRY(result_confirm_or_null(v->result, "relaxation", NAN, 0));
    return written_check(v->result->folder, "predictions.csv", "label,predicted,score",
                         check_predictions, v);
}

failure *svm_verify(job *j, const stored_result *result, json_t *findings)
{
    verifier v = {result, .c = options_number(&j->options, "c"),
                  .bias = options_number(&j->options, "bias")};
    failure *failed = check(j, &v, findings);
    samples_free(&v.training);
    samples_free(&v.test);
    scanner_close(&v.model);
    arena_free(&v.memory);
    return failed;
}
