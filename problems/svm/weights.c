#include "problems/svm/weights.h"

#include "common/base/number.h"

/* Beyond these numbers only the features that occur are listed, in the model file and in the
 * solution. The second is lower because the solution is held in memory. */
enum { MOST_MODEL_LINES = 100000000, MOST_STORED_WEIGHTS = 1 << 22 };

/* Whether a line is "feature:weight". Otherwise every number has a line, as in LIBLINEAR. */
static bool names_features(const samples *s)
{
    return s->highest > MOST_MODEL_LINES;
}

/* The features between a column's and the one before, which no sample has. */
static int lines_before(const samples *s, int column)
{
    int next = column ? samples_feature(s, column - 1) + 1 : s->lowest;
    return names_features(s) ? 0 : samples_feature(s, column) - next;
}

void weights_print(FILE *file, const samples *s, const double *w, double bias)
{
    for (int column = 0; column < s->feature_count; column++) {
        for (int zeros = lines_before(s, column); zeros > 0; zeros--)
            fputs_unlocked("0\n", file);
        if (names_features(s))
            fprintf(file, "%d:", samples_feature(s, column));
        fprintf(file, "%s\n", number_format(w[column]).text);
    }
    if (bias > 0)
        fprintf(file, "%s\n", number_format(w[s->feature_count]).text);
}

static failure *read_weight(scanner *text, const samples *s, int column, double *weight)
{
    for (int zeros = lines_before(s, column); zeros > 0; zeros--) {
        scanner_next_word(text);
        TRY(scanner_within(text, "the weight of a feature that no sample has,", 0, 0, weight));
    }
    scanner_next_word(text);
    if (names_features(s)) {
        int64_t feature = samples_feature(s, column);
        TRY(scanner_integer(text, "the next feature,", feature, feature, &feature));
        scanner_accept(text, ':');
    }
    return scanner_number(text, "a weight", weight);
}

failure *weights_read(scanner *text, const samples *s, double *w, double bias)
{
    for (int column = 0; column < s->feature_count; column++)
        TRY(read_weight(text, s, column, &w[column]));
    if (bias > 0) {
        scanner_next_word(text);
        TRY(scanner_number(text, "a weight", &w[s->feature_count]));
    }
    return scanner_next_word(text) ? scanner_expected(text, "the end of the file") : NULL;
}

failure *weights_store(record *solution, const samples *s, const double *w)
{
    int *features = NULL;
    double *weights = NULL;
    if (s->lowest == 1 && s->highest <= MOST_STORED_WEIGHTS) {
        RECORD_ADD(solution, "weights", weights, s->highest + 1);
        ZERO(weights, s->highest);
        for (int column = 0; column < s->feature_count; column++)
            weights[samples_feature(s, column) - 1] = w[column];
        weights[s->highest] = w[s->feature_count];
        return NULL;
    }
    RECORD_PUT(solution, "weights", w, s->feature_count + 1);
    RECORD_ADD(solution, "features", features, s->feature_count);
    for (int column = 0; column < s->feature_count; column++)
        features[column] = samples_feature(s, column);
    return NULL;
}

failure *weights_load(const record *solution, const samples *s, double *w)
{
    size_t count = record_count(solution, "features");
    const int *features = count ? record_view(solution, "features", FIELD_INT, count) : NULL;
    const double *weights = NULL;
    count = features ? count : (size_t)s->highest;
    RECORD_VIEW(solution, "weights", weights, count + 1);
    ZERO(w, s->feature_count);
    for (size_t k = 0; k < count; k++) {
        int column = samples_column(s, features ? features[k] : (int)k + 1);
        if (column >= 0)
            w[column] = weights[k];
    }
    w[s->feature_count] = weights[count];
    return NULL;
}
