/* The structure of a linear program, found from its matrix alone.
 *
 * A linking column, such as a capacity, has entries in very many rows. A linking row, such as a cap
 * on emissions, has very many entries. Without them, most large models fall into blocks that touch
 * one another in only a few rows, the separators. */
#ifndef WALRAS_BARRIER_STRUCTURE_H
#define WALRAS_BARRIER_STRUCTURE_H

#include "common/data/linear_program.h"

typedef struct structure_counts {
    int linking_rows, linking_columns;
    /* The survey leaves the rest at zero. */
    int blocks, separator_rows;
    int variable_bounds; /* rows  x <= a capacity,  which are not in the factor */
    int presolved_rows, presolved_columns;
    double factor_entries, factor_flops;
    const char *factor; /* the name of the back end; a text that is never freed */
} structure_counts;

/* Lines with more entries than this link the others. `entries` is by row, or by column. */
int structure_linking_length(const int *entries, int lines);

failure *structure_survey(const linear_program *p, structure_counts *out);

#endif
