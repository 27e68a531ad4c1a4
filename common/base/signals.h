/* Keeps other libraries away from the signals that ask a run to stop: SIGUSR1, SIGTERM and SIGINT.
 *
 * METIS answers SIGTERM by abandoning its work, and Cbc answers SIGINT with a search that only
 * seems complete. A handler serves the whole process, so these signals must be blocked on every
 * thread while such a library runs. All threads but the main one are therefore started with them
 * held, and keep them so. */
#ifndef WALRAS_SIGNALS_H
#define WALRAS_SIGNALS_H

#include <signal.h>
#include <stdbool.h>

enum { STOP_SIGNAL_COUNT = 3 };

typedef struct held_signals {
    sigset_t mask;
} held_signals;

/* Sets what these signals do. */
void signals_handle(void (*handler)(int));

/* Blocks them on this thread, and on those that it starts meanwhile. */
held_signals signals_hold(void);
/* Lets them through again. */
void signals_release(const held_signals *held);

/* Whether one has come and is being held. Any thread may ask. */
bool signals_are_pending(void);

#endif
