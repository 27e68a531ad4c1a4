/* The ways to factor the Newton system. */
#ifndef WALRAS_BARRIER_BACKENDS_H
#define WALRAS_BARRIER_BACKENDS_H

#include "workers/barrier/state.h"

extern const newton_backend TREE_BACKEND;

#endif
