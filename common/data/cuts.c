#include "common/data/cuts.h"

#include <math.h>

static failure *make_room(cut_list *list, int length)
{
    RESERVE(list->cuts, list->cuts.count + 1);
    RESERVE(list->index, list->index.count + (size_t)length);
    RESERVE(list->value, list->value.count + (size_t)length);
    return NULL;
}

/* Takes in the entries that were just written behind the last cut. */
static void close_cut(cut_list *list, cut shape)
{
    shape.first = list->index.count;
    list->cuts.at[list->cuts.count++] = shape;
    list->value.count = list->index.count += (size_t)(shape.length + shape.combination_length);
}

failure *cuts_add(cut_list *list, cut shape, const int *index, const double *value)
{
    int entries = shape.length + shape.combination_length;
    TRY(make_room(list, entries));
    if (entries) {
        COPY(list->index.at + list->index.count, index, entries);
        COPY(list->value.at + list->value.count, value, entries);
    }
    close_cut(list, shape);
    return NULL;
}

failure *cuts_add_dense(cut_list *list, cut shape, const double *dense, int price_count)
{
    TRY(make_room(list, price_count));
    int *index = list->index.at + list->index.count;
    double *value = list->value.at + list->value.count;
    shape.length = shape.combination_length = 0;
    for (int i = 0; i < price_count; i++) {
        index[shape.length] = i;
        value[shape.length] = dense[i];
        shape.length += dense[i] != 0;
    }
    close_cut(list, shape);
    return NULL;
}

failure *cuts_copy(cut_list *list, const cut_list *from, int j)
{
    cut shape = from->cuts.at[j];
    return cuts_add(list, shape, from->index.at + shape.first, from->value.at + shape.first);
}

failure *cuts_copy_groups(cut_list *list, const cut_list *from, block_range groups)
{
    for (int j = 0; j < cuts_count(from); j++) {
        int offset = from->cuts.at[j].group - groups.first;
        if (offset >= 0 && offset < groups.count)
            TRY(cuts_copy(list, from, j));
    }
    return NULL;
}

failure *cuts_extend_combination(cut_list *list, int pass, double share)
{
    APPEND(list->index, pass);
    APPEND(list->value, share);
    list->cuts.at[list->cuts.count - 1].combination_length++;
    return NULL;
}

double cut_largest_entry(const cut_list *list, int j)
{
    double largest = 0;
    const double *value = list->value.at + list->cuts.at[j].first;
    for (int e = 0; e < list->cuts.at[j].length; e++)
        largest = fabs(value[e]) > largest ? fabs(value[e]) : largest;
    return largest;
}

void cuts_clear(cut_list *list)
{
    list->cuts.count = list->index.count = list->value.count = 0;
}

void cuts_free(cut_list *list)
{
    free(list->cuts.at);
    free(list->index.at);
    free(list->value.at);
    *list = (cut_list){0};
}

enum { SHAPE_LENGTH, SHAPE_COMBINATION, SHAPE_GROUP, SHAPE_FEASIBILITY, SHAPE_SIZE };

failure *cuts_save(const cut_list *list, record *to)
{
    int *shapes = NULL;
    RECORD_ADD(to, "cut_shapes", shapes, SHAPE_SIZE * list->cuts.count);
    for (size_t j = 0; j < list->cuts.count; j++, shapes += SHAPE_SIZE) {
        shapes[SHAPE_LENGTH] = list->cuts.at[j].length;
        shapes[SHAPE_COMBINATION] = list->cuts.at[j].combination_length;
        shapes[SHAPE_GROUP] = list->cuts.at[j].group;
        shapes[SHAPE_FEASIBILITY] = list->cuts.at[j].feasibility;
    }
    double *constants = NULL;
    RECORD_ADD(to, "cut_constants", constants, list->cuts.count);
    for (size_t j = 0; j < list->cuts.count; j++)
        constants[j] = list->cuts.at[j].constant;
    double *weights = NULL;
    RECORD_ADD(to, "cut_weights", weights, list->cuts.count);
    for (size_t j = 0; j < list->cuts.count; j++)
        weights[j] = list->cuts.at[j].weight;
    RECORD_PUT(to, "cut_index", list->index.at, list->index.count);
    RECORD_PUT(to, "cut_value", list->value.at, list->value.count);
    return NULL;
}

static bool rising_below(const int *index, int length, int limit)
{
    bool rising = true;
    for (int e = 1; e < length; e++)
        rising &= index[e - 1] < index[e];
    return !length || (rising && index[0] >= 0 && index[length - 1] < limit);
}

failure *cuts_load(cut_list *list, const record *from, int price_count, int group_count)
{
    size_t count = record_count(from, "cut_constants"), left = record_count(from, "cut_index");
    const int *shapes = NULL, *index = NULL;
    const double *constants = NULL, *weights = NULL, *value = NULL;
    RECORD_VIEW(from, "cut_shapes", shapes, SHAPE_SIZE * count);
    RECORD_VIEW(from, "cut_constants", constants, count);
    RECORD_VIEW(from, "cut_weights", weights, count);
    RECORD_VIEW(from, "cut_index", index, left);
    RECORD_VIEW(from, "cut_value", value, left);
    for (size_t j = 0; j < count; j++, shapes += SHAPE_SIZE) {
        cut shape = {.length = shapes[SHAPE_LENGTH],
                     .combination_length = shapes[SHAPE_COMBINATION],
                     .group = shapes[SHAPE_GROUP],
                     .feasibility = shapes[SHAPE_FEASIBILITY],
                     .constant = constants[j],
                     .weight = weights[j]};
        size_t entries = (size_t)shape.length + (size_t)shape.combination_length;
        if (shape.length < 0 || shape.combination_length < 0 || entries > left || shape.group < 0 ||
            shape.group >= group_count || !rising_below(index, shape.length, price_count))
            return failure_new(WALRAS_BAD_INPUT, "cut %zu does not fit the problem", j);
        TRY(cuts_add(list, shape, index, value));
        index += entries;
        value += entries;
        left -= entries;
    }
    return NULL;
}
