/* Reading a model's result. */
#include "library/models/model.h"

#include <math.h>

const char *walras_model_summary(const walras_model *m)
{
    return m ? record_text(&m->result, SUMMARY_FIELD) : NULL;
}

/* A dot leads into a part of the summary. */
static const json_t *summary_find(const walras_model *m, const char *key)
{
    const json_t *found = m && key ? m->summary : NULL;
    while (found) {
        char part[FIELD_NAME_SIZE];
        int length = (int)strcspn(key, ".");
        snprintf(part, sizeof part, "%.*s", length, key);
        found = json_object_get(found, part);
        if (!key[length])
            break;
        key += length + 1;
    }
    return found;
}

double walras_model_get_number(const walras_model *m, const char *key)
{
    const json_t *found = summary_find(m, key);
    if (json_is_boolean(found))
        return json_is_true(found);
    return json_is_number(found) ? json_number_value(found) : NAN;
}

const char *walras_model_get_text(const walras_model *m, const char *key)
{
    return json_string_value(summary_find(m, key));
}

const char *walras_model_array_name(const walras_model *m, int index)
{
    for (const field *f = m ? record_next(&m->result, NULL) : NULL; f;
         f = record_next(&m->result, f))
        if ((f->type == FIELD_DOUBLE || f->type == FIELD_INT) && index-- == 0)
            return f->name;
    return NULL;
}

static const void *get_array(const walras_model *m, const char *name, field_type type,
                             size_t *count)
{
    size_t length = m && name ? record_count(&m->result, name) : 0;
    const void *found = m && name ? record_view(&m->result, name, type, length) : NULL;
    if (count)
        *count = found ? length : 0;
    return found;
}

const double *walras_model_get_reals(const walras_model *m, const char *name, size_t *count)
{
    return get_array(m, name, FIELD_DOUBLE, count);
}

const int *walras_model_get_integers(const walras_model *m, const char *name, size_t *count)
{
    return get_array(m, name, FIELD_INT, count);
}
