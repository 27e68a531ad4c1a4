/* Opens a model file, which may be a binary .nl file, and tells whether it is .nl. */
#ifndef WALRAS_MODEL_SOURCE_H
#define WALRAS_MODEL_SOURCE_H

#include "common/io/input_log.h"

/* The bytes of a model file. */
typedef struct model_source {
    const char *format; /* auto, nl, mps or lp */
    scanner text;       /* of a binary file, only the bytes */
    bool is_nl;
    bool as_on_disk; /* the file needs no unpacking or decoding */
} model_source;

/* Notes the file as the input `name`. Close the scanner after a failure too. */
failure *model_source_open(const input_log *inputs, const char *name, const char *path,
                           const char *format, model_source *source);

#endif
