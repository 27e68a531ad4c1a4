/* A run's state after an exact pass, as the sections of a checkpoint: master, mixture, cuts_0,
 * cuts_1, ... and group_0, group_1, ... Nothing in them depends on the number of ranks.
 *
 * All of this is for rank 0, and `section` is room to work in. */
#ifndef WALRAS_SNAPSHOT_H
#define WALRAS_SNAPSHOT_H

#include "common/io/store.h"
#include "master/driver/checkpoint.h"
#include "master/state.h"

failure *snapshot_write(master *m, store *file, record *section);
failure *snapshot_restore(master *m, store *file, record *section);

/* The section "master" with all cuts in it, for a run that needs no other to go on. */
failure *snapshot_pack(master *m, record *to);
failure *snapshot_write_packed(const record *packed, store *file, record *section);

/* Reads every section, which tests its checksum, and notes how far the run had come. */
failure *snapshot_examine(checkpoint *found, store *file, record *section);

#endif
