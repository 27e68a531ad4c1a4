/* Reads a job's tables and options, and builds the model from them. tables.h writes the result. */
#ifndef WALRAS_CLIMATE_IO_H
#define WALRAS_CLIMATE_IO_H

#include "problems/climate/model.h"
#include "problems/family/job.h"

/* Collective. Free the model after a failure too. */
failure *climate_model_read(climate_model *w, job *j);

/* The same from arrays. The first checks one table, which has the name of the command's input, and
 * appends it to `tables`. The second builds the model from them on the calling rank. */
failure *climate_table_pack(const char *name, const csv_arrays *given, record *tables);
failure *climate_model_unpack(climate_model *w, const options *o, const record *tables);

#endif
