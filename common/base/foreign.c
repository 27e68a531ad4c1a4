#include "common/base/foreign.h"

#include <pthread.h>

/* The signals whose handlers each library replaces. METIS raises SIGABRT itself when memory runs
 * out, so that one cannot be blocked. */
static const int TAKEN[FOREIGN_LIBRARIES][FOREIGN_SIGNALS] = {
    [FOREIGN_METIS] = {SIGTERM, SIGABRT}, [FOREIGN_CBC] = {SIGINT}};

static pthread_mutex_t locks[FOREIGN_LIBRARIES] = {PTHREAD_MUTEX_INITIALIZER,
                                                   PTHREAD_MUTEX_INITIALIZER};

foreign_call foreign_enter(foreign_library library)
{
    pthread_mutex_lock(&locks[library]);
    foreign_call call = {library, .held = signals_hold()};
    for (int i = 0; i < FOREIGN_SIGNALS && TAKEN[library][i]; i++)
        sigaction(TAKEN[library][i], NULL, &call.handlers[i]);
    return call;
}

void foreign_leave(const foreign_call *call)
{
    for (int i = 0; i < FOREIGN_SIGNALS && TAKEN[call->library][i]; i++)
        sigaction(TAKEN[call->library][i], &call->handlers[i], NULL);
    signals_release(&call->held);
    pthread_mutex_unlock(&locks[call->library]);
}
