/* Reads a job's orders, and writes the plan as a table and as a sheet for the workshop. */
#ifndef WALRAS_CUTSTOCK_IO_H
#define WALRAS_CUTSTOCK_IO_H

#include "problems/cutstock/model.h"
#include "problems/family/job.h"

#define CUTSTOCK_PLAN_FILE "patterns.csv"
#define CUTSTOCK_PLAN_HEADER "rolls,stock,waste,pieces"

/* Collective. Free `storage` after a failure too. */
failure *cutstock_read(job *j, cutstock_model *orders);

failure *plan_write(const int_list *plan, const cutstock_model *orders, const char *folder);

#endif
