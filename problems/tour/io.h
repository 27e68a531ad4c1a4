/* Reads a job's places, and writes the tour. */
#ifndef WALRAS_TOUR_IO_H
#define WALRAS_TOUR_IO_H

#include "problems/places/places.h"

#define TOUR_FILE "tour.csv"
#define TOUR_HEADER "place,distance_to_next"

/* Collective. Fails unless the places allow a tour. Free their `storage` after a failure too. */
failure *tour_read(job *j, places *p);

failure *tour_write(const places *p, const int_list *order, const char *folder);

#endif
