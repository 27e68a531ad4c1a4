/* The search for a ray of a linear program. */
#ifndef WALRAS_INTERIOR_CONE_H
#define WALRAS_INTERIOR_CONE_H

#include "workers/solvers/interior/state.h"

/* If it finds a ray, it leaves that in `ray`. */
failure *cone_search(interior *s, bool *found);

#endif
