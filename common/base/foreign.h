/* Calls to other libraries that keep global state. One thread at a time may be inside each, and the
 * signal handlers that it installs are taken out again; see signals.h. */
#ifndef WALRAS_FOREIGN_H
#define WALRAS_FOREIGN_H

#include "common/base/signals.h"

/* METIS seeds and draws from the C library's random numbers. Cbc keeps its parameters
 * in static variables. */
typedef enum foreign_library { FOREIGN_METIS, FOREIGN_CBC, FOREIGN_LIBRARIES } foreign_library;

enum { FOREIGN_SIGNALS = 2 };

typedef struct foreign_call {
    foreign_library library;
    held_signals held;
    struct sigaction handlers[FOREIGN_SIGNALS];
} foreign_call;

foreign_call foreign_enter(foreign_library library);
void foreign_leave(const foreign_call *call);

#endif
