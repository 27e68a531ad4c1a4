/* How a reader of several files tells its caller what it has read. A run keeps the hashes, so
 * that it is never resumed or verified on other data. */
#ifndef WALRAS_INPUT_LOG_H
#define WALRAS_INPUT_LOG_H

#include "common/io/scanner.h"

typedef struct input_log {
    const notifier *warnings;
    /* Gets each file that the result depends on. `name` says what the file is for. */
    failure *(*note_file)(void *context, const char *name, const char *path, uint64_t hash);
    /* Gets each thing that the reader inferred from a file, such as its units. */
    failure *(*note_inference)(void *context, const char *what, const char *path);
    void *context;
} input_log;

static inline failure *input_note_file(const input_log *inputs, const char *name, const char *path,
                                       uint64_t hash)
{
    return inputs->note_file(inputs->context, name, path, hash);
}

static inline failure *input_note_inference(const input_log *inputs, const char *what,
                                            const char *path)
{
    return inputs->note_inference(inputs->context, what, path);
}

/* Opens a text file and notes it. Close the scanner after a failure too. */
failure *input_open(const input_log *inputs, const char *name, const char *path, char comment,
                    scanner *s);
/* The same for a file of numbers alone. It is tidied, and the scanner is left below any title. */
failure *input_open_numbers(const input_log *inputs, const char *name, const char *path,
                            scanner *s);

#endif
