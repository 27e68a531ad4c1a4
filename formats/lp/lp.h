/* LP files, in the format of CPLEX. */
#ifndef WALRAS_LP_H
#define WALRAS_LP_H

#include "common/io/scanner.h"
#include "formats/model/linear_model.h"

/* Leaves the objective in the user's sense and the rows as forms, for linear_model_read to finish.
 * The text must have no title. `quadratic` allows a quadratic objective. */
failure *lp_read(linear_model *m, scanner *text, bool quadratic, const notifier *warnings);

#endif
