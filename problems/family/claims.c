#include "problems/family/claims.h"

void claims_note_unchecked(json_t *findings, const char *what)
{
    if (!json_object_get(findings, "unchecked"))
        json_object_set_new(findings, "unchecked", json_array());
    json_t *list = json_object_get(findings, "unchecked");
    for (size_t i = 0; i < json_array_size(list); i++)
        if (strcmp(json_string_value(json_array_get(list, i)), what) == 0)
            return;
    json_array_append_new(list, json_string(what));
}

const char *claims_text(const stored_result *result, const char *key)
{
    const char *text = json_string_value(json_object_get(result->summary, key));
    return text ? text : "";
}

failure *claims_refuse(const stored_result *result, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    failure *failed = failure_from_list(WALRAS_BAD_INPUT, format, arguments);
    va_end(arguments);
    return failure_prefix(failed, "%s/summary.json: ", result->folder);
}

failure *claims_confirm_text(const stored_result *result, const char *key, const char *text)
{
    if (strcmp(claims_text(result, key), text ? text : "") == 0)
        return NULL;
    return claims_refuse(result, "found %s \"%s\", expected %s", key, claims_text(result, key),
                         text ? text : "none");
}
