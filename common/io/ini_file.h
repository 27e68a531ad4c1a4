/* The entries of an INI file, however it was saved. */
#ifndef WALRAS_INI_FILE_H
#define WALRAS_INI_FILE_H

#include "common/io/files.h"
#include "common/io/scanner.h"

typedef struct ini_entry {
    const char *section, *key;
    const char *written, *value; /* with any quotes round it, and without */
    int line;
} ini_entry;

/* Goes through the text from its start. A failure of `take` gets the file and line in front. */
typedef failure *ini_taker(void *context, const ini_entry *entry);
failure *ini_file_read(scanner *text, ini_taker *take, void *context);

/* The folder that the file's paths are relative to: its own or, in a copy, the one that a last line
 * names after these words. */
#define INI_FOLDER_NOTE "; Paths are relative to "
failure *ini_file_folder(const scanner *text, file_path *folder);

/* What follows the kind in a section's title, as in [block north]; NULL if it is of another kind.
 */
const char *ini_section_name(const char *section, const char *kind);

#endif
