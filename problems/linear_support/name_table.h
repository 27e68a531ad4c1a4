/* Result tables with a number for each of a model's names. */
#ifndef WALRAS_NAME_TABLE_H
#define WALRAS_NAME_TABLE_H

#include "formats/model/linear_model.h"

#define DECISIONS_FILE "decisions.csv"
#define PRICES_FILE "prices.csv"

typedef struct name_table {
    const char *file, *header;
    const names *names;
    const int *which; /* the names' numbers; NULL for the first `count` */
    int count;
} name_table;

/* Writes `factor` times the values. With NULL for those, the table has only its header. */
failure *name_table_write(const char *folder, name_table t, const double *values, double factor);
failure *name_table_read(const char *folder, name_table t, double *values);

/* For `verify`: fails unless the file is what name_table_write makes of these. */
failure *name_table_confirm(const char *folder, name_table t, const double *values, double factor);

/* For `verify`: fails unless x, which goes by the table's names, is feasible. `rows` are the
 * program's rows' numbers in the model, or NULL. */
failure *name_table_check(const linear_model *m, name_table t, const linear_program *p,
                          const int *rows, const double *x);

#endif
