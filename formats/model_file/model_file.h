/* Reads a linear model from an MPS or LP file, and tells the two apart. */
#ifndef WALRAS_MODEL_FILE_H
#define WALRAS_MODEL_FILE_H

#include "common/io/scanner.h"
#include "formats/model/linear_model.h"

/* `format` is mps, lp or auto. Free the model after a failure too. Refuses quadratic terms. */
failure *linear_model_read(linear_model *m, scanner *text, const char *format,
                           const notifier *warnings);
/* The same, but the objective may be quadratic. It is not tested for convexity. The model keeps no
 * `forms`. */
failure *quadratic_model_read(linear_model *m, scanner *text, const char *format,
                              const notifier *warnings);

#endif
