#include "common/io/endings.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static int stem_length(const char *path)
{
    size_t length = strlen(path);
    if (length > 3 && strcasecmp(path + length - 3, ".gz") == 0)
        length -= 3;
    const char *dot = memrchr(path, '.', length);
    return (int)(dot && !strchr(dot, '/') ? (size_t)(dot - path) : length);
}

bool path_has_ending(const char *path, const char *const *endings)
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

bool path_find_sibling(const char *path, const char *const *endings, file_path *found)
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
