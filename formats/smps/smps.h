/* The SMPS format: a core file, a time file that divides it into stages, and a stoch file that says
 * which of its numbers are random. */
#ifndef WALRAS_SMPS_H
#define WALRAS_SMPS_H

#include "common/io/files.h"
#include "common/io/scanner.h"
#include "formats/smps/smps_program.h"

typedef enum smps_file { SMPS_CORE, SMPS_TIME, SMPS_STOCH, SMPS_FILES } smps_file;

extern const char *const SMPS_FILE_NAMES[SMPS_FILES];

/* Whether the text is a .smps file, which lists the three files, one on a line. */
bool smps_is_list(scanner s);
/* `listed` must be zeroed. A file that the list lacks keeps an empty path. */
failure *smps_read_list(scanner *s, file_path listed[SMPS_FILES]);
/* Finds the time or stoch file that is named like the core file. */
failure *smps_find_beside(const char *core, smps_file which, file_path *found);

/* Free the program after a failure too. */
failure *smps_read(smps *p, scanner text[SMPS_FILES], const notifier *warnings);

#endif
