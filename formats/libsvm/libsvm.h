/* LIBSVM's format: a line per sample, "label index:value ...", with indices from 1, or from 0 as
 * scikit-learn writes them. OBOE's has every feature's value, and then the label. */
#ifndef WALRAS_LIBSVM_H
#define WALRAS_LIBSVM_H

#include "common/io/scanner.h"

/* Row i has entries first[i] .. first[i + 1] - 1, and `index` has their features. The
 * caller may turn those into columns, and then sets `feature_count` and `features`. */
typedef struct samples {
    int lowest, highest; /* the range of the file's numbers for features, which start at 0 or 1 */
    double_list label, value;
    int_list index;
    LIST(int64_t) first;

    int feature_count; /* the number of columns, without the bias's */
    int_list features; /* each column's feature; empty if every number in the range has a column */
} samples;

static inline int samples_count(const samples *s)
{
    return (int)s->label.count;
}

/* With `classes`, the samples must have two labels, which are stored there with the greater first.
 * Free the samples after a failure too. */
failure *libsvm_read(scanner *s, const notifier *warnings, samples *to, double *classes);
void samples_free(samples *s);

#endif
