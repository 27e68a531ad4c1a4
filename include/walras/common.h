/* What the built-in families share. A family's own header creates a model and gives it its arrays;
 * the calls here set its options, solve it and read the result. No file is opened.
 *
 * A call that fails returns its status, and walras_model_message says why. The model stays usable.
 * A NULL model gives WALRAS_NO_MEMORY, or no result. Arrays are copied. One thread at a time may
 * use a model, but different models may solve at once. */
#ifndef WALRAS_COMMON_H
#define WALRAS_COMMON_H

#include <walras.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef struct walras_model walras_model;

/* One row of the history. What is not known is NaN, and a missing bound is infinite. */
typedef struct walras_iteration {
    double iteration, lower_bound, upper_bound, gap, relative_gap, seconds;
} walras_iteration;

/* Both are called on rank 0, by the thread that solves. The first returns other than 0 to stop. */
typedef int walras_model_progress(void *context, const walras_iteration *row);
typedef void walras_model_warning(void *context, const char *message);

void walras_model_destroy(walras_model *m);
const char *walras_model_message(const walras_model *m);

/* Takes the options of the family's command, without the dashes, but for those about files. A NULL
 * value brings back the default. */
walras_status walras_model_set_option(walras_model *m, const char *name, const char *value);
void walras_model_set_progress(walras_model *m, walras_model_progress *progress, void *context);
void walras_model_set_warning(walras_model *m, walras_model_warning *warning, void *context);

enum {
    WALRAS_ALONE = -1,   /* the default: MPI is not used */
    WALRAS_LAUNCHED = -2 /* the ranks of mpirun, for a program that does not call MPI itself */
};

/* Collective. Takes MPI_Comm_c2f(communicator), or one of the above. All ranks then make the same
 * calls. WALRAS_LAUNCHED starts MPI, and ends it with the model, so it works once in a process. */
walras_status walras_model_set_communicator(walras_model *m, int communicator);

/* Collective. Every rank gets the same status, message and result. */
walras_status walras_model_solve(walras_model *m);
/* Ends the present solve after its iteration, or else the next solve. Safe in a signal handler and
 * from another thread, on any rank. */
void walras_model_interrupt(walras_model *m);
/* Takes back a request to stop that no solve has answered. */
void walras_model_clear_interrupt(walras_model *m);

/* ---- The result. Its pointers hold until the next solve, or until the model is destroyed. ---- */

/* The text of summary.json; NULL if no solve has come so far. */
const char *walras_model_summary(const walras_model *m);
/* A key of the summary, such as "objective" or "seconds.total". NaN or NULL for what is not known.
 */
double walras_model_get_number(const walras_model *m, const char *key);
const char *walras_model_get_text(const walras_model *m, const char *key);

/* The names of the arrays, from 0 on; NULL after the last. Each family's header lists its own. All
 * have "history.iteration", and so on for each member of walras_iteration. */
const char *walras_model_array_name(const walras_model *m, int index);
/* NULL, and a count of 0, if there is no array of that name and type. `count` may be NULL. */
const double *walras_model_get_reals(const walras_model *m, const char *name, size_t *count);
const int *walras_model_get_integers(const walras_model *m, const char *name, size_t *count);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
