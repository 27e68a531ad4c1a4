/* Reads a job's orders, and writes the plan as a table and as a sheet for the workshop. */
#ifndef WALRAS_CUTSTOCK_IO_H
#define WALRAS_CUTSTOCK_IO_H

#include "formats/bpplib/bpplib.h"
#include "problems/cutstock/plan.h"
#include "problems/family/job.h"

#define CUTSTOCK_PLAN_FILE "patterns.csv"
#define CUTSTOCK_PLAN_HEADER "rolls,stock,waste,pieces"

/* Collective. Free `storage` after a failure too. */
failure *cutstock_read(job *j, cutstock_model *orders);

failure *plan_write(const int_list *plan, const cutstock_model *orders, const char *folder);

/* The two halves of cutstock_read after the parsing. The record goes into the model's `storage`. */
failure *cutstock_pack(const bpplib_file *f, record *to);
failure *cutstock_unpack(cutstock_model *orders);

/* Returns the rolls of all runs with this pattern if `first` is the first such run, and
 * otherwise 0. */
int plan_rolls_in_all(const int_list *plan, const run_of_rolls *first);

#endif
