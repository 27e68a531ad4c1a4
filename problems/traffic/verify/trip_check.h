/* Checks the tables that follow trips. The link flows can be split among the trips in many
 * correct ways, so each table is checked for what all splits have in common: it balances at the
 * nodes, and stays within the link flows and the trips. Figures are in vehicles.
 *
 * The tables name only links. Vertices that are joined by turns or connectors are therefore
 * balanced together, as one junction. */
#ifndef WALRAS_TRAFFIC_VERIFY_TRIP_CHECK_H
#define WALRAS_TRAFFIC_VERIFY_TRIP_CHECK_H

#include "problems/traffic/verify/verifier.h"

typedef struct pair_trips {
    int class, from, to; /* vertices */
    double trips, listed;
} pair_trips;

/* A place in the search for the arcs that a path's text names. */
typedef struct step {
    int vertex, next_out, arc; /* the arc is that taken from here */
    const char *rest;
} step;

typedef struct trip_check {
    case_verifier *c;
    const scenario *scenario;
    pair_trips *pairs; /* sorted, each once */
    size_t pair_count;
    double slack;    /* the analyses round to a share of all trips */
    int *junction;   /* by vertex */
    double *surplus; /* by class, then junction */
    double *listed;  /* by class, then arc; twice, for turns in and out */
    names selections;
    int_list links;
    LIST(step) steps;
    text_buffer path;
    arena memory;
} trip_check;

/* Lists the pairs and the junctions of the case, and allocates the sums. */
failure *trip_check_open(trip_check *t);
size_t trip_check_cells(const trip_check *t);
size_t trip_check_junctions(const trip_check *t);
void trip_check_clear(trip_check *t);
/* NULL if there are no such trips. A zone that the network lacks is -1. */
pair_trips *trip_check_find_pair(const trip_check *t, int class, int origin, int destination);
/* With `whole`, what is listed must be all of each pair's trips. */
failure *trip_check_pairs(const trip_check *t, bool whole);
/* The most of the link's flow that may go round in a cycle, which no trip follows. It is paid for
 * out of the gap. */
double trip_check_most_stray(const trip_check *t, int class, int link);
/* With `whole`, the listed flow must be all of the link's flow, apart from such cycles. */
failure *trip_check_link(const trip_check *t, const double *listed, int a, bool whole);
failure *trip_check_links(const trip_check *t, const double *listed);
/* The index in `surplus` of the vertex's junction. */
size_t trip_check_junction(const trip_check *t, int class, int vertex);
/* Fails if a surplus is negative or above `most`, which is indexed like `surplus`. NULL means
 * zeros. */
failure *trip_check_balance(const trip_check *t, const double *most);
failure *trip_check_locate(const trip_check *t, const char *stem, const char *ending,
                           failure *failed);
/* Sets the pairs' `listed` from a matrix for each class, and checks it. */
failure *trip_check_read_matrices(trip_check *t, const char *stem, const char *what, bool whole);
/* A cell may have an apostrophe in front; see file_print_cell. */
failure *trip_check_read_name(written_table *row, const names *all, int *number);
/* Chooses between the directions of a link. On entry, `link` is the first link with that id. */
failure *trip_check_choose_direction(const trip_check *t, const written_table *row, int from,
                                     int to, int *link);
failure *trip_check_read_link(const trip_check *t, written_table *row, int *link);
failure *trip_check_read_flow(const trip_check *t, written_table *row, int *class,
                              double *vehicles);

/* selections.c and routes.c: each goes through a table, and has a trip_check as its context. */
written_reader trip_check_selections, trip_check_turns, trip_check_paths;

#endif
