/* Recognises iterates that grow without end, as they do on an unbounded program. */
#ifndef WALRAS_INTERIOR_RUNAWAY_H
#define WALRAS_INTERIOR_RUNAWAY_H

#include "workers/solvers/interior/state.h"

/* Whether some variable has become vastly larger than it was at the start. */
bool has_diverged(const interior *s);

/* Whether x has moved so far along a ray of descent, which is then left in `ray`. */
bool diverges_along_ray(interior *s);

#endif
