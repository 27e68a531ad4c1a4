#include "common/io/endings.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* The endings of compressed files, after the empty one. */
static const char *const PACKINGS[] = {"", ".gz", ".zst", ".bz2", ".xz"};
enum { PACKING_COUNT = sizeof PACKINGS / sizeof *PACKINGS };

static int stem_length(const char *path)
{
    size_t length = strlen(path);
    const char *last = strrchr(path, '.');
    for (int k = 1; last && last > path && k < PACKING_COUNT; k++)
        length = strcasecmp(last, PACKINGS[k]) == 0 ? (size_t)(last - path) : length;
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
        for (int form = 0; form < 2 * PACKING_COUNT; form++) {
            bool capitals = form & 1;
            snprintf(found->text, PATH_SIZE, "%.*s.%s%s", stem, path, *endings, PACKINGS[form / 2]);
            for (size_t k = 1; capitals && k <= strlen(*endings); k++)
                found->text[(size_t)stem + k] = (char)toupper((*endings)[k - 1]);
            if (path_exists(found->text))
                return true;
        }
    return false;
}
