#include "problems/linear_support/inputs.h"

#include <ctype.h>
#include <strings.h>

typedef struct path_key {
    char text[FIELD_NAME_SIZE];
} path_key;

static path_key key_of(const char *name)
{
    path_key key;
    snprintf(key.text, sizeof key.text, "path of %s", name);
    return key;
}

failure *input_put(record *texts, const char *name, const char *path, const char *text)
{
    TRY(record_put_text(texts, name, text));
    return record_put_text(texts, key_of(name).text, path);
}

failure *input_gather(job *j, const char *name, const char *path, record *texts)
{
    scanner file = {0};
    failure *failed = job_open_input(j, name, path, 0, &file);
    failed = failed ? failed : input_put(texts, name, path, file.text.at);
    scanner_close(&file);
    return failed;
}

failure *input_view(const record *texts, const char *name, scanner *text)
{
    *text = (scanner){.path = record_text(texts, key_of(name).text),
                      .text.at = (char *)record_text(texts, name)};
    scanner_rewind(text);
    return text->path && text->at ? NULL : record_lacks(name);
}

static int stem_length(const char *path)
{
    size_t length = strlen(path);
    if (length > 3 && strcasecmp(path + length - 3, ".gz") == 0)
        length -= 3;
    const char *dot = memrchr(path, '.', length);
    return (int)(dot && !strchr(dot, '/') ? (size_t)(dot - path) : length);
}

bool input_has_ending(const char *path, const char *const *endings)
{
    const char *dot = path + stem_length(path);
    for (; *dot && *endings; endings++) {
        size_t length = strlen(*endings);
        if (strncasecmp(dot + 1, *endings, length) == 0 &&
            (!dot[1 + length] || dot[1 + length] == '.'))
            return true;
    }
    return false;
}

bool input_beside(const char *path, const char *const *endings, file_path *found)
{
    int stem = stem_length(path);
    for (; *endings && stem < PATH_SIZE / 2; endings++)
        for (int form = 0; form < 4; form++) {
            bool capitals = form & 1, gzipped = form & 2;
            snprintf(found->text, PATH_SIZE, "%.*s.%s%s", stem, path, *endings,
                     gzipped ? ".gz" : "");
            for (size_t k = 1; capitals && k <= strlen(*endings); k++)
                found->text[(size_t)stem + k] = (char)toupper((*endings)[k - 1]);
            if (path_exists(found->text))
                return true;
        }
    return false;
}
