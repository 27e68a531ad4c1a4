/* A running program of the user's, with pipes to it. It and all that it starts form a process
 * group, which ends when it is stopped, or when this process dies in whatever way. */
#ifndef WALRAS_CHILD_H
#define WALRAS_CHILD_H

#include "common/io/text_file.h"

#include <signal.h>
#include <sys/types.h>

enum { CHILD_TAIL_SIZE = 800 };

/* A zeroed child is not running. */
typedef struct child {
    pid_t process;  /* 0 once it has ended */
    pid_t watchdog; /* leads the group, and kills it when `lifeline` closes */
    int ending;     /* as waitpid gives it */
    int lifeline, input[2], output, errors;
    bool converses;             /* otherwise its output goes to the tail too */
    text_buffer reply;          /* its output since the request */
    char tail[CHILD_TAIL_SIZE]; /* the end of its error output */
} child;

typedef struct child_patience {
    double seconds;                         /* may be infinite */
    const volatile sig_atomic_t *interrupt; /* may be NULL */
} child_patience;

/* Runs `words` in `folder`, without a shell. It fails as bad input if there is no such program.
 * Call child_stop after a failure too. */
failure *child_start(child *c, char *const *words, const char *folder, bool converses);

/* The next two functions fail as interrupted, or with a message that completes a sentence whose
 * subject is the program. */
/* Sends a line, and leaves the one that comes back in `reply`. */
failure *child_converse(child *c, const char *line, child_patience patience);
/* Closes the program's input, and waits for it to exit with code 0. */
failure *child_finish(child *c, child_patience patience);

/* Ends the process group. The end of the error output stays in `tail`. */
void child_stop(child *c);

#endif
