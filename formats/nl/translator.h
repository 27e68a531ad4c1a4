/* Turns the expression trees of the AMPL Solver Library into a model's linear entries and terms. */
#ifndef WALRAS_NL_TRANSLATOR_H
#define WALRAS_NL_TRANSLATOR_H

#include "formats/nl/guard.h"

typedef struct translator translator;
failure *translator_open(translator **opened, ASL_fg *asl, convex_model *m);
/* Adds the function of a row, or of the objective, to the model. */
failure *translator_add(translator *t, int row, expr *e, const cgrad *in_row,
                        const ograd *in_objective);
void translator_close(translator *t);

#endif
