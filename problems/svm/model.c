/* From the numbers that a file gives its features to the columns of the weights. */
#include "problems/svm/svm.h"

/* Up to this number, columns for features that never occur cost too little to matter. */
enum { FEW_FEATURES = 4096 };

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

static failure *list_features(samples *s)
{
    int_list *all = &s->features;
    RESIZE(*all, s->index.count);
    COPY(all->at, s->index.at, all->count);
    all->count = sort_distinct_ints(all->at, all->count);
    return NULL;
}

failure *samples_choose_columns(job *j, samples *s)
{
    /* A run that began with a column for every number goes on so: its cuts have those columns. */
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
