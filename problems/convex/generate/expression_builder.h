/* Builds a model to be maximised, and writes it as a text .nl file with its .col and .row. After a
 * call has run out of memory the others do nothing, and builder_write fails. */
#ifndef WALRAS_CONVEX_GENERATE_EXPRESSION_BUILDER_H
#define WALRAS_CONVEX_GENERATE_EXPRESSION_BUILDER_H

#include "common/data/smooth_program.h"
#include "formats/model/linear_model.h"

typedef struct expression_token {
    char kind; /* o, n or v, as in the file; or r to open a summand of the row `number` */
    double number;
} expression_token;

typedef struct expression_builder {
    linear_model model;
    LIST(expression_token) tokens;
    double_list start;
    int_list block;
    int next_block; /* the suffix of the variables to come; 0 for none */
    failure *failed;
} expression_builder;

/* Each returns its number. `start` may be NaN. */
PRINTF_LIKE(5)
int builder_variable(expression_builder *s, double lower, double upper, double start,
                     const char *name, ...);
PRINTF_LIKE(4)
int builder_row(expression_builder *s, double lower, double upper, const char *name, ...);
/* Those in one place add up. */
void builder_entry(expression_builder *s, int row, int variable, double coefficient);

/* Opens a curved summand of a row, or of OBJECTIVE_ROW. */
void builder_summand(expression_builder *s, int row);
/* Continues it, in prefix notation: + * ^ for those operators, l for log and e for exp; n for a
 * number and v for a variable, each from the arguments; s for a sum of as many parts as the next
 * argument says. */
void builder_formula(expression_builder *s, const char *formula, ...);

/* Frees the builder too. */
failure *builder_write(expression_builder *s, const char *folder, const char *stub,
                       const notifier *written);

#endif
