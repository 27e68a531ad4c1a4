#include "master/driver/stored_state.h"

#include <stdio.h>

failure *stored_array(stored_state *stored, const char *key, double *values, size_t count)
{
    return stored->loading ? record_get(stored->fields, key, FIELD_DOUBLE, values, count)
                           : record_put(stored->fields, key, FIELD_DOUBLE, values, count);
}

failure *stored_number(stored_state *stored, const char *key, double *value)
{
    return stored_array(stored, key, value, 1);
}

failure *stored_optional_number(stored_state *stored, const char *key, double *value)
{
    bool missing = stored->loading && !record_count(stored->fields, key);
    return missing ? NULL : stored_number(stored, key, value);
}

failure *stored_optional_count(stored_state *stored, const char *key, int *count)
{
    if (!stored->loading)
        return record_put(stored->fields, key, FIELD_INT, count, 1);
    const int *found = record_view(stored->fields, key, FIELD_INT, 1);
    *count = found ? *found : *count;
    return NULL;
}

section_name stored_section_name(const char *kind, int number)
{
    section_name name;
    snprintf(name.text, sizeof name.text, "%s_%d", kind, number);
    return name;
}
