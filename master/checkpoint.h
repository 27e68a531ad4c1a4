/* Finding a checkpoint to resume from. */
#ifndef WALRAS_CHECKPOINT_H
#define WALRAS_CHECKPOINT_H

#include "common/files.h"
#include "common/record.h"

typedef struct checkpoint {
    file_path path;
    record job, problem; /* as the checkpoint_plan had them */
    int groups, iteration;
} checkpoint;

/* Picks the newest checkpoint in the folder whose checksums all hold, and warns of a newer one
 * that is damaged. Free it after a failure too. */
failure *checkpoint_find(checkpoint *found, const char *folder, const notifier *warnings);
void checkpoint_free(checkpoint *found);

bool checkpoint_exists(const char *folder);

#endif
