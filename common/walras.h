/* The names that Walras shares with its callers. */
#ifndef WALRAS_H
#define WALRAS_H

#define WALRAS_VERSION "0.1.0"

typedef enum walras_status {
    WALRAS_RUNNING,      /* no verdict yet */
    WALRAS_OPTIMAL,      /* the requested gap was reached */
    WALRAS_INFEASIBLE,   /* the problem has no solution */
    WALRAS_UNBOUNDED,    /* the problem has no finite optimum */
    WALRAS_LIMIT,        /* the iteration or time limit came first */
    WALRAS_STALLED,      /* the gap stopped falling */
    WALRAS_INTERRUPTED,  /* the caller asked to stop */
    WALRAS_BAD_INPUT,    /* a file, option or argument is wrong */
    WALRAS_SYSTEM_ERROR, /* the machine or a subproblem failed */
    WALRAS_NO_MEMORY
} walras_status;

#endif
