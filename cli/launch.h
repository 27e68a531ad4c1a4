/* Whether this process is one of the ranks that solve a command together.
 *
 * A launcher's variables do not settle that, since whatever a rank starts inherits them. MPI starts
 * only once in each rank, and then waits for all the others. So a process that merely inherited the
 * variables must leave MPI alone. */
#ifndef WALRAS_LAUNCH_H
#define WALRAS_LAUNCH_H

#include "common/comm/comm.h"

/* Joins the ranks that were given the same `words`, or makes a communicator of one. */
failure *launch_join(comm *world, char **words, const notifier *warnings);

/* For a process on its own. Fails if another task of the same srun writes in this folder too, as
 * all do when srun has not set up MPI. */
failure *launch_check_tasks(const char *folder);
/* Without a folder the tasks cannot meet, so this only warns that they may be solving the same
 * job. */
void launch_warn_of_tasks(const notifier *warnings);

#endif
