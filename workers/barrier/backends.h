/* The ways to factor the Newton system. */
#ifndef WALRAS_BARRIER_BACKENDS_H
#define WALRAS_BARRIER_BACKENDS_H

#include "workers/barrier/state.h"

/* One that the build lacks has only its name. */
extern const newton_backend TREE_BACKEND, MUMPS_BACKEND;

#endif
