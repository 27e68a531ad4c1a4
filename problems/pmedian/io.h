/* Reads a job's places, and writes the solution as two tables: the medians, and who serves each
 * place. */
#ifndef WALRAS_PMEDIAN_IO_H
#define WALRAS_PMEDIAN_IO_H

#include "problems/places/places.h"

#define MEDIANS_FILE "medians.csv"
#define MEDIANS_HEADER "median,name,customers,cost"
#define SERVICE_FILE "assignment.csv"
#define SERVICE_HEADER "place,name,median,distance,cost"

/* Collective. Reads the places, with the job's distance and number of medians. */
failure *pmedian_read(job *j, places *p);

failure *pmedian_write(const places *p, const int_list *sites, const char *folder);

/* Rounds straight lines as --distance says. */
void pmedian_apply_distance(const job *j, metric *m);
/* Finds the open site that serves a place, and returns its distance. */
double pmedian_nearest(const metric *m, const int_list *sites, int place, int *median);

#endif
