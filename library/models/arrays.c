#include "library/models/arrays.h"

#include <float.h>
#include <math.h>

failure *check_count(const char *name, int count, int least, int most)
{
    if (count >= least && count <= most)
        return NULL;
    return failure_new(WALRAS_BAD_INPUT, "%s: found %d, expected %d to %d", name, count, least,
                       most);
}

static failure *check_given(const char *name, const void *values, size_t count)
{
    return values || !count ? NULL : failure_new(WALRAS_BAD_INPUT, "%s: found no array", name);
}

failure *check_reals(const char *name, const double *values, size_t count, double least,
                     double most)
{
    TRY(check_given(name, values, count));
    size_t i = 0;
    while (i < count && values[i] >= least && values[i] <= most)
        i++;
    if (i == count)
        return NULL;
    char range[64] = "";
    if (most < DBL_MAX)
        snprintf(range, sizeof range, " from %g to %g", least, most);
    else if (least == DBL_MIN)
        snprintf(range, sizeof range, " above 0");
    else if (least > -DBL_MAX)
        snprintf(range, sizeof range, " of %g or more", least);
    return failure_new(WALRAS_BAD_INPUT, "%s[%zu]: found %g, expected a %snumber%s", name, i,
                       values[i], most == DBL_MAX ? "finite " : "", range);
}

failure *check_integers(const char *name, const int *values, size_t count, int least, int most)
{
    TRY(check_given(name, values, count));
    for (size_t i = 0; i < count; i++)
        if (values[i] < least || values[i] > most)
            return failure_new(WALRAS_BAD_INPUT, "%s[%zu]: found %d, expected %d to %d", name, i,
                               values[i], least, most);
    return NULL;
}

failure *check_sparse_rows(int rows, int columns, const int *row_start, const int *column,
                           const double *value)
{
    TRY(check_integers("row_start", row_start, 1, 0, 0));
    for (int i = 0; i < rows; i++)
        if (row_start[i + 1] < row_start[i])
            return failure_new(WALRAS_BAD_INPUT, "row_start[%d] is below the one before it", i + 1);
    TRY(check_integers("the entries' columns", column, (size_t)row_start[rows], 0, columns - 1));
    return check_reals("the entries' values", value, (size_t)row_start[rows], -DBL_MAX, DBL_MAX);
}

failure *check_decimals(const char *name, const double *values, size_t count, decimal_scale *scale)
{
    for (size_t i = 0; i < count; i++)
        if (!decimal_scale_admit(scale, values[i]))
            return failure_new(WALRAS_BAD_INPUT,
                               "%s[%zu]: found %.17g, expected a number that can be added to the "
                               "others within 15 digits; round it",
                               name, i, values[i]);
    return NULL;
}

failure *arrays_put_or_fill(record *to, const char *name, const double *values, int count,
                            double otherwise)
{
    double *kept = NULL;
    RECORD_ADD(to, name, kept, count);
    for (int i = 0; i < count; i++)
        kept[i] = values ? values[i] : otherwise;
    return NULL;
}

static bool has_field(const record *r, const char *name)
{
    const field *f = record_next(r, NULL);
    while (f && strcmp(f->name, name) != 0)
        f = record_next(r, f);
    return f;
}

/* `fresh` gets the other fields, and then takes the place of `kept`. */
static failure *merge(record *kept, record *fresh, failure *failed)
{
    for (const field *f = failed ? NULL : record_next(kept, NULL); f && !failed;
         f = record_next(kept, f))
        if (!has_field(fresh, f->name))
            failed = record_put(fresh, f->name, (field_type)f->type, f + 1, f->count);
    record_free(failed ? fresh : kept);
    if (!failed)
        *kept = *fresh;
    return failed;
}

failure *arrays_replace(record *kept, const char *name, field_type type, const void *values,
                        size_t count)
{
    record fresh = {0};
    return merge(kept, &fresh, record_put(&fresh, name, type, values, count));
}

failure *arrays_share(const job *j, record *kept, const char *name, const char *call)
{
    TRY(comm_agree(j->comm, comm_broadcast(j->comm, 0, kept)));
    return arrays_need(kept, name, call);
}

failure *arrays_need(const record *kept, const char *name, const char *call)
{
    if (has_field(kept, name))
        return NULL;
    return failure_new(WALRAS_BAD_INPUT, "the model is not complete: call %s", call);
}

const double *arrays_reals(const record *kept, const char *name)
{
    return record_view(kept, name, FIELD_DOUBLE, record_count(kept, name));
}

const int *arrays_integers(const record *kept, const char *name)
{
    return record_view(kept, name, FIELD_INT, record_count(kept, name));
}

void warm_arrays_free(void *data)
{
    warm_arrays *w = data;
    record_free(&w->given);
    record_free(&w->start);
}

walras_status warm_arrays_set(walras_model *m, record *fresh, failure *failed)
{
    if (failed)
        record_free(fresh);
    return model_report(m, failed ? failed : merge(&((warm_arrays *)m->data)->given, fresh, NULL));
}

failure *warm_start_keep(warm_arrays *w, const char *name, const double *values, int count)
{
    w->start.count = 0;
    RECORD_PUT(&w->start, name, values, count);
    return NULL;
}

failure *warm_start_find(const job *j, warm_arrays *w, const char *name, int count,
                         const double **start)
{
    TRY(comm_agree(j->comm, comm_broadcast(j->comm, 0, &w->start)));
    const double *kept = record_view(&w->start, name, FIELD_DOUBLE, (size_t)count);
    *start = kept ? kept : *start;
    return NULL;
}
