/* The part of `verify` that compares the written tables with the stored arrays. */
#ifndef WALRAS_CLIMATE_VERIFY_TABLES_H
#define WALRAS_CLIMATE_VERIFY_TABLES_H

#include "problems/climate/model.h"
#include "problems/family/result.h"

failure *climate_verify_tables(const climate_model *w, const stored_result *result);

#endif
