/* The one way to report an error. A function that can fail returns NULL, or a failure that its
 * caller then owns: pass it on with TRY, or end it with failure_free. */
#ifndef WALRAS_FAILURE_H
#define WALRAS_FAILURE_H

#include "common/walras.h"

#include <stdarg.h>
#include <stdbool.h>

enum { MESSAGE_SIZE = 2048 };

typedef struct failure {
    walras_status status;
    char message[MESSAGE_SIZE];
} failure;

#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))
#define NEVER_NULL __attribute__((returns_nonnull))

#define TRY(call)                  \
    do {                           \
        failure *failed_ = (call); \
        if (failed_)               \
            return failed_;        \
    } while (0)

NEVER_NULL PRINTF_LIKE(2) failure *failure_new(walras_status status, const char *format, ...);
NEVER_NULL failure *failure_from_list(walras_status status, const char *format, va_list arguments);
NEVER_NULL failure *failure_no_memory(void);
/* Also true of one that has come from another rank. */
bool failure_is_no_memory(const failure *failed);

/* Put context in front of the message, or behind it. Both pass NULL through. */
PRINTF_LIKE(2) failure *failure_prefix(failure *failed, const char *format, ...);
failure *failure_suffix(failure *failed, const char *hint);

/* The first that is not NULL; the other is freed. */
failure *failure_first(failure *first, failure *second);
void failure_free(failure *failed);

/* Where warnings go, since library code does not print. A zeroed one drops them. */
typedef struct notifier {
    void (*receive)(void *context, const char *message);
    void *context;
} notifier;

PRINTF_LIKE(2) void notify(const notifier *to, const char *format, ...);

#endif
