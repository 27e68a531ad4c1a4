/* The matrix of a linear program in compressed sparse columns, or in compressed sparse rows. */
#ifndef WALRAS_PACKED_MATRIX_H
#define WALRAS_PACKED_MATRIX_H

#include "common/data/linear_program.h"

/* Line k, a column or a row, has the entries first[k] .. first[k + 1] - 1. A zeroed matrix is
 * ready. */
typedef struct packed_matrix {
    int_list first, index;
    double_list value;
} packed_matrix;

/* The number of lines. Packing leaves two more entries than that in `first`. */
static inline int packed_lines(const packed_matrix *m)
{
    return (int)m->first.count - 2;
}

/* Entries of zero are left out. */
failure *packed_fill(packed_matrix *m, const linear_program *p, bool by_rows);
failure *packed_archive(packed_matrix *m, archive *a);
void packed_free(packed_matrix *m);

#endif
