/* A run's state after an iteration, as the sections of a checkpoint. Nothing in them depends on the
 * number of ranks. `state` is the method's. */
#ifndef WALRAS_DRIVER_SNAPSHOT_H
#define WALRAS_DRIVER_SNAPSHOT_H

#include "master/driver/method.h"

/* On rank 0, for a method that calls prices: the section "master", the method's own sections, and
 * one for each group that has state. */
failure *snapshot_write(master_run *run, void *state, store *file);
failure *snapshot_read(master_run *run, void *state, const char *path);
/* The section "master" with all cuts in it, for a run that needs no other to go on. */
failure *snapshot_pack(master_run *run, void *state, record *to);

/* Collective, for a method that calls no prices. All is in the section "master", which these keep
 * in the outcome's `last_state`. */
failure *snapshot_pack_steps(master_run *run, void *state);
failure *snapshot_read_steps(master_run *run, void *state, const char *path);

#endif
