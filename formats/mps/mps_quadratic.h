/* The sections of an MPS file that give the Q of an objective with x'Qx / 2. */
#ifndef WALRAS_MPS_QUADRATIC_H
#define WALRAS_MPS_QUADRATIC_H

#include "formats/model/linear_model.h"
#include "formats/mps/mps_line.h"

typedef struct written_entry {
    linear_entry lower; /* moved to the lower triangle */
    int line;
    bool upper;     /* it was written in the upper one */
    bool in_matrix; /* it comes from QMATRIX, which has both triangles */
} written_entry;

typedef LIST(written_entry) written_entries;

/* Reads a line with a column, and then pairs of a column and a number. */
failure *mps_read_quadratic(const mps_line *line, const names *columns, bool in_matrix,
                            written_entries *to);

/* Makes m->quadratic of the entries. `mirrored` tells that a section which should have one
 * triangle had both, as Pyomo writes QUADOBJ. */
failure *mps_finish_quadratic(linear_model *m, written_entries *all, const char *path,
                              bool *mirrored);

#endif
