/* The places of a tour or of medians, as a caller gives them. */
#ifndef WALRAS_LIBRARY_PLACES_H
#define WALRAS_LIBRARY_PLACES_H

#include "library/models/arrays.h"
#include "problems/places/places.h"

/* Each puts the arrays that replace both kinds of places. */
failure *places_put_points(record *to, int count, const double *x, const double *y);
failure *places_put_distances(record *to, int count, const double *table);

/* Collective. Points the metric at the arrays of rank 0. `call` is for arrays_need. */
failure *places_share(const job *j, record *given, const char *call, metric *m);

#endif
