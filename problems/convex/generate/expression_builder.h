/* Builds a model to be maximised, and writes it as a text .nl file with its .col and .row. After a
 * call has run out of memory the others do nothing, and sketch_write fails. */
#ifndef WALRAS_SKETCH_H
#define WALRAS_SKETCH_H

#include "problems/models/linear_model.h"
#include "workers/solvers/smooth/program.h"

typedef struct sketch_token {
    char kind; /* o, n or v, as in the file; or r to open a summand of the row `number` */
    double number;
} sketch_token;

typedef struct sketch {
    linear_model model;
    LIST(sketch_token) tokens;
    double_list start;
    int_list block;
    int next_block; /* the suffix of the variables to come; 0 for none */
    failure *failed;
} sketch;

/* Each returns its number. `start` may be NaN. */
PRINTF_LIKE(5)
int sketch_variable(sketch *s, double lower, double upper, double start, const char *name, ...);
PRINTF_LIKE(4) int sketch_row(sketch *s, double lower, double upper, const char *name, ...);
/* Those in one place add up. */
void sketch_entry(sketch *s, int row, int variable, double coefficient);

/* Opens a curved summand of a row, or of OBJECTIVE_ROW. */
void sketch_summand(sketch *s, int row);
/* Continues it, in prefix notation: + * ^ for those operators, l for log and e for exp; n for a
 * number and v for a variable, each from the arguments; s for a sum of as many parts as the next
 * argument says. */
void sketch_formula(sketch *s, const char *formula, ...);

/* Frees the sketch too. */
failure *sketch_write(sketch *s, const char *folder, const char *stub, const notifier *written);

#endif
