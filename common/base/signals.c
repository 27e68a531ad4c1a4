#include "common/base/signals.h"

#include <stddef.h>

static const int STOP_SIGNALS[STOP_SIGNAL_COUNT] = {SIGUSR1, SIGTERM, SIGINT};

void signals_handle(void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    for (int i = 0; i < STOP_SIGNAL_COUNT; i++)
        sigaction(STOP_SIGNALS[i], &action, NULL);
}

held_signals signals_hold(void)
{
    held_signals held;
    sigset_t stop;
    sigemptyset(&stop);
    for (int i = 0; i < STOP_SIGNAL_COUNT; i++)
        sigaddset(&stop, STOP_SIGNALS[i]);
    pthread_sigmask(SIG_BLOCK, &stop, &held.mask);
    return held;
}

void signals_release(const held_signals *held)
{
    pthread_sigmask(SIG_SETMASK, &held->mask, NULL);
}

bool signals_are_pending(void)
{
    sigset_t pending;
    sigpending(&pending);
    for (int i = 0; i < STOP_SIGNAL_COUNT; i++)
        if (sigismember(&pending, STOP_SIGNALS[i]))
            return true;
    return false;
}
