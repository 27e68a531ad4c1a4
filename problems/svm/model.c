#include "problems/svm/model.h"

int samples_feature(const samples *s, int column)
{
    return s->features.count ? s->features.at[column] : s->lowest + column;
}

int samples_column(const samples *s, int feature)
{
    if (feature < s->lowest || feature > s->highest)
        return -1;
    if (!s->features.count)
        return feature - s->lowest;
    return find_sorted_int(s->features.at, s->features.count, feature);
}

void samples_use_columns(samples *s, const samples *training)
{
    int64_t kept = 0, entry = 0;
    for (int i = 0; i < samples_count(s); s->first.at[++i] = kept)
        for (; entry < s->first.at[i + 1]; entry++) {
            s->index.at[kept] = samples_column(training, s->index.at[entry]);
            s->value.at[kept] = s->value.at[entry];
            kept += s->index.at[kept] >= 0;
        }
    s->index.count = s->value.count = (size_t)kept;
}

double svm_score(const svm_model *m, const samples *s, int i, const double *w)
{
    int features = m->training.feature_count;
    double score = m->bias * w[features];
    for (int64_t e = s->first.at[i]; e < s->first.at[i + 1] && s->index.at[e] < features; e++)
        score += s->value.at[e] * w[s->index.at[e]];
    return score;
}

double svm_predict(const svm_model *m, const samples *s, int i, const double *w)
{
    return m->classes[!(svm_score(m, s, i, w) > 0)];
}

double svm_accuracy(const svm_model *m, const samples *s, const double *w)
{
    int right = 0;
    for (int i = 0; i < samples_count(s); i++)
        right += svm_predict(m, s, i, w) == s->label.at[i];
    return (double)right / samples_count(s);
}

void samples_add(const samples *s, int i, double amount, double *w, double bias)
{
    w[s->feature_count] += amount * bias;
    for (int64_t e = s->first.at[i]; e < s->first.at[i + 1]; e++)
        w[s->index.at[e]] += amount * s->value.at[e];
}
