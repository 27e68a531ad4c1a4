/* Finds out whether a program is infeasible or unbounded, by solving auxiliary programs. */
#ifndef WALRAS_INTERIOR_DIAGNOSE_H
#define WALRAS_INTERIOR_DIAGNOSE_H

#include "workers/solvers/interior/iteration.h"

extern const stall_diagnosis DIAGNOSIS;

#endif
