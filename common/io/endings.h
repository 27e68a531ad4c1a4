/* Finds files by the endings of their names. An ending matches in either letter case, and with .gz,
 * .zst, .bz2 or .xz after it. Lists of endings close with NULL. */
#ifndef WALRAS_ENDINGS_H
#define WALRAS_ENDINGS_H

#include "common/io/files.h"

bool path_has_ending(const char *path, const char *const *endings);

/* Looks for a file that is named like `path`, but has one of these endings. */
bool path_find_sibling(const char *path, const char *const *endings, file_path *found);

#endif
