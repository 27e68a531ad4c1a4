/* What the program needs to run as any number of ranks in one process, under SimGrid's SMPI. The
 * linker puts these in the place of the C library's functions. */
#include <pthread.h>
#include <time.h>

int smpi_clock_gettime(clockid_t clock, struct timespec *now);
int MPI_Initialized(int *started);

/* Before MPI has started, SMPI would give the real time. */
int __wrap_clock_gettime(clockid_t clock, struct timespec *now)
{
    int started = 0;
    MPI_Initialized(&started);
    *now = (struct timespec){0};
    return started ? smpi_clock_gettime(clock, now) : 0;
}

/* The thread that watches for signals is left out, since only the ranks may read that clock. */
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *how, void *(*run)(void *),
                          void *argument)
{
    (void)how, (void)run, (void)argument;
    *thread = pthread_self();
    return 0;
}

int __wrap_pthread_detach(pthread_t thread)
{
    (void)thread;
    return 0;
}
