/* The oracle for groups that keep their flows by origin, and improve them between exact passes. */
#ifndef WALRAS_REFINING_H
#define WALRAS_REFINING_H

#include "workers/oracles/assignment/group.h"

/* The caller adds `open`, `close` and `prepare`. */
extern const oracle REFINING;

#endif
