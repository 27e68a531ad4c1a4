#include "common/base/failure.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Never written to: reporting a lack of memory must not need any. */
static failure no_memory = {WALRAS_NO_MEMORY, "out of memory"};

/* Messages quote users' files, whose control characters must not reach a terminal. */
static void format_message(char *message, const char *format, va_list arguments)
{
    vsnprintf(message, MESSAGE_SIZE, format, arguments);
    for (char *c = message; *c; c++)
        if (((unsigned char)*c < ' ' && *c != '\n') || *c == '\177')
            *c = '?';
}

failure *failure_from_list(walras_status status, const char *format, va_list arguments)
{
    failure *failed = malloc(sizeof *failed);
    if (!failed)
        return &no_memory;
    failed->status = status;
    format_message(failed->message, format, arguments);
    return failed;
}

failure *failure_new(walras_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    failure *failed = failure_from_list(status, format, arguments);
    va_end(arguments);
    return failed;
}

failure *failure_no_memory(void)
{
    return &no_memory;
}

bool failure_is_no_memory(const failure *failed)
{
    return failed->status == no_memory.status && strcmp(failed->message, no_memory.message) == 0;
}

failure *failure_prefix(failure *failed, const char *format, ...)
{
    if (!failed || failed == &no_memory)
        return failed;
    char context[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_message(context, format, arguments);
    va_end(arguments);
    return failure_first(failure_new(failed->status, "%s%s", context, failed->message), failed);
}

failure *failure_suffix(failure *failed, const char *hint)
{
    if (!failed || failed == &no_memory)
        return failed;
    return failure_first(failure_new(failed->status, "%s%s", failed->message, hint), failed);
}

failure *failure_first(failure *first, failure *second)
{
    if (!first)
        return second;
    failure_free(second);
    return first;
}

void failure_free(failure *failed)
{
    if (failed != &no_memory)
        free(failed);
}

const char *walras_status_name(walras_status status)
{
    static const char *const names[] = {"ok",           "optimal",   "infeasible",  "unbounded",
                                        "limit",        "stalled",   "interrupted", "bad_input",
                                        "system_error", "no_memory", "dual_optimal"};
    return status <= WALRAS_DUAL_OPTIMAL ? names[status] : "unknown";
}

void notify(const notifier *to, const char *format, ...)
{
    if (!to || !to->receive)
        return;
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_message(message, format, arguments);
    va_end(arguments);
    to->receive(to->context, message);
}
