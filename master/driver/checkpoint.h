/* Checkpoint files: when one is due, and how it is put in place and found again. */
#ifndef WALRAS_CHECKPOINT_H
#define WALRAS_CHECKPOINT_H

#include "common/io/store.h"
#include "master/driver/settings.h"

typedef struct checkpoint {
    file_path path;
    record job, problem; /* as the checkpoint_plan had them */
    int groups, iteration;
    bool opening; /* it has only the job, which starts from its beginning */
} checkpoint;

/* Picks the newest checkpoint in the folder whose checksums all hold, and warns of a newer one
 * that is damaged. Free it after a failure too. */
failure *checkpoint_find(checkpoint *found, const char *folder, const notifier *warnings);
void checkpoint_free(checkpoint *found);

bool checkpoint_exists(const char *folder);
/* Of the newest, as path_time gives it. */
double checkpoint_time(const char *folder);
failure *checkpoint_discard(const char *folder);
/* For a run that is given up before its first checkpoint. */
failure *checkpoint_write_opening(const char *folder, const record *job);

/* `steps` counts the iterations, and is 0 if a checkpoint has this one already. `waited` is the
 * time since the last, and `cost` what one takes. */
bool checkpoint_due(const checkpoint_plan *plan, walras_status verdict, double steps, double waited,
                    double cost);

typedef struct checkpoint_timer {
    double last; /* when the last checkpoint was written, or the work began; on clock_seconds */
    double cost; /* its seconds; 0 until this process has written one */
} checkpoint_timer;

/* checkpoint_due, with the times from the timer. */
bool checkpoint_timer_due(const checkpoint_timer *timer, const checkpoint_plan *plan,
                          walras_status verdict, double steps);
/* After a checkpoint whose writing began at `start`. Adds its seconds to the outcome's. */
void checkpoint_timer_note(checkpoint_timer *timer, double start, outcome *result);

/* On rank 0: writes the plan's sections and those of `write_state`, and puts the file in place.
 * `first` tells that this process has written none before. */
typedef failure *state_writer(void *context, store *file);
failure *checkpoint_write(const checkpoint_plan *plan, const char *folder, bool first,
                          state_writer *write_state, void *context);
/* For a state_writer: a section that has only these cuts. */
failure *checkpoint_write_cuts(store *file, const char *name, const cut_list *cuts);

/* On rank 0, for work that follows a run whose groups keep no state and need no replay: stores the
 * run's end, with the plan's sections as they are now. `first` is for this process. */
failure *checkpoint_after_run(const checkpoint_plan *plan, const outcome *result, bool first);

#endif
