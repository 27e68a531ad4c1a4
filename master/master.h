/* Solves a decomposition: chooses the method, and has the driver run it. */
#ifndef WALRAS_MASTER_H
#define WALRAS_MASTER_H

#include "master/driver/driver.h"
#include "master/methods/methods.h"

settings settings_default(void);

/* Collective. Every rank returns the same failure. Free the outcome after one too. */
failure *master_solve(const comm *t, const decomposition *d, const settings *s, outcome *result);

/* Begins the same solve step by step, on one rank. driver.h has the calls that follow. */
failure *master_open(const decomposition *d, const settings *s, outcome *result, master **opened);

#endif
