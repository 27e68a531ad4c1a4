/* Replacing a set of files as a whole: write them into the `stage` that staging_begin makes, then
 * commit. The file named `seal` leaves first and arrives last, so where it is, the set is whole.
 * staging_recover finishes a commit that a crash cut short. */
#ifndef WALRAS_STAGING_H
#define WALRAS_STAGING_H

#include "common/io/files.h"

failure *staging_begin(const char *folder, const char *seal, file_path *stage);
/* Has the commit also remove the file of this name from the folder, unless the new set has one. */
failure *staging_remove(const char *stage, const char *name);
/* Has `print` fill the seal first. */
failure *staging_commit(const char *folder, const char *seal, file_printer *print,
                        const void *context);
failure *staging_recover(const char *folder, const char *seal);
void staging_abandon(const char *folder);

#endif
