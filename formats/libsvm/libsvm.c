#include "formats/libsvm/libsvm.h"

#include <limits.h>
#include <math.h>

static failure *note_class(scanner *s, double label, double *classes)
{
    if (isnan(classes[0]) || label == classes[0])
        classes[0] = label;
    else if (isnan(classes[1]) || label == classes[1])
        classes[1] = label;
    else
        return scanner_failure(s, "found a third label %g, expected %g or %g", label, classes[0],
                               classes[1]);
    return NULL;
}

/* The number of features in OBOE's format, which has no colons; 0 for LIBSVM's. */
static int count_dense_features(scanner s)
{
    int features = -1;
    for (scanner line = s; scanner_next_word(&line); scanner_skip_line(&line))
        if (line.at[strcspn(line.at, ":#\n")] == ':')
            return 0;
    for (scanner_next_word(&s); !scanner_at_line_end(&s); scanner_skip_word(&s))
        features++;
    return features > 0 ? features : 0;
}

static failure *read_sample(scanner *s, samples *to, double *classes, int dense_features)
{
    double label = 0, value = 0;
    for (int index = 1; index <= dense_features; index++) {
        TRY(scanner_number(s, "a value", &value));
        if (value != 0) {
            APPEND(to->index, index);
            APPEND(to->value, value);
        }
        to->highest = dense_features;
    }
    TRY(scanner_number(s, "a label", &label));
    if (dense_features)
        TRY(scanner_end_row(s));
    if (classes)
        TRY(failure_suffix(note_class(s, label, classes),
                           dense_features ? "; without colons, the label is the last column" : ""));
    for (int64_t index = -1; !scanner_at_line_end(s);) {
        TRY(scanner_integer(s, "a feature, in rising order,", index + 1, INT_MAX, &index));
        if (!scanner_accept(s, ':'))
            return scanner_expected(s, "a colon, as in \"feature:value\"");
        TRY(scanner_number(s, "a value", &value));
        APPEND(to->index, (int)index);
        APPEND(to->value, value);
        to->lowest = index ? to->lowest : 0;
        to->highest = index > to->highest ? (int)index : to->highest;
    }
    if (samples_count(to) == INT_MAX - 1)
        return scanner_failure(s, "too many samples");
    APPEND(to->label, label);
    APPEND(to->first, (int64_t)to->index.count);
    return NULL;
}

failure *libsvm_read(scanner *s, const notifier *warnings, samples *to, double *classes)
{
    APPEND(to->first, 0);
    to->lowest = 1;
    if (classes)
        classes[0] = classes[1] = NAN;
    int dense_features = count_dense_features(*s);
    if (dense_features)
        notify(warnings, "%s has no colons, so its last column is taken for the label", s->path);
    while (scanner_next_word(s) || !to->label.count)
        TRY(read_sample(s, to, classes, dense_features));
    if (!classes)
        return NULL;
    if (isnan(classes[1]))
        return scanner_failure(s, "found only the label %g, expected two", classes[0]);
    double lesser = fmin(classes[0], classes[1]);
    classes[0] = fmax(classes[0], classes[1]);
    classes[1] = lesser;
    return NULL;
}

void samples_free(samples *s)
{
    free(s->label.at);
    free(s->value.at);
    free(s->index.at);
    free(s->first.at);
    free(s->features.at);
}
