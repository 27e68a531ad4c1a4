/* MPS files, in free or fixed layout. */
#ifndef WALRAS_MPS_H
#define WALRAS_MPS_H

#include "common/io/scanner.h"
#include "formats/model/linear_model.h"

/* Leaves the objective in the user's sense and the rows as forms, for linear_model_read to finish.
 * The text must have no title. `quadratic` allows a quadratic objective. */
failure *mps_read(linear_model *m, scanner *text, bool quadratic, const notifier *warnings);

#endif
