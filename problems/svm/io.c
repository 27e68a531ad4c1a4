/* Reads a job's samples, and multiplies them with the weights. */
#include "problems/svm/svm.h"

failure *samples_read(job *j, const char *name, samples *s, double *classes)
{
    scanner text = {0};
    failure *failed = job_open_numbers(j, name, options_text(&j->options, name), &text);
    failed = failed ? failed : libsvm_read(&text, &j->warnings, s, classes);
    scanner_close(&text);
    TRY(failed);
    return classes ? samples_choose_columns(j, s) : NULL;
}

double samples_score(const samples *s, int i, const double *w, int features, double bias)
{
    double score = bias * w[features];
    for (int64_t e = s->first.at[i]; e < s->first.at[i + 1] && s->index.at[e] < features; e++)
        score += s->value.at[e] * w[s->index.at[e]];
    return score;
}

void samples_add(const samples *s, int i, double amount, double *w, double bias)
{
    w[s->feature_count] += amount * bias;
    for (int64_t e = s->first.at[i]; e < s->first.at[i + 1]; e++)
        w[s->index.at[e]] += amount * s->value.at[e];
}
