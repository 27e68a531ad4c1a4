/* The tables and arrays of a result. */
#ifndef WALRAS_CLIMATE_TABLES_H
#define WALRAS_CLIMATE_TABLES_H

#include "problems/climate/accounts.h"
#include "problems/family/result.h"

/* An array for each variable: by scenario, then region unless it is the world's, then period. */
failure *climate_put_arrays(const markets *m, const accounts *a, record *to);
failure *climate_write(const markets *m, const accounts *a, stored_result *to);

typedef struct variable {
    const char *column, *iamc, *unit;
    double factor; /* into that unit */
    bool adds_up;
} variable;

/* What the tables report. Those by region come first, and then the world's. */
enum { REGIONALS = 10, GLOBALS = 4 };
extern const variable CLIMATE_VARIABLES[REGIONALS + GLOBALS];

#endif
