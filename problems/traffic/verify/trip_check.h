/* For checking the tables that follow trips. Many splits of the link flows are right, so each table
 * is held to what all have in common: it balances at the nodes, and keeps within the flows and the
 * trips. Figures are in vehicles.
 *
 * The tables name links only. Vertices that turns or connectors join are therefore balanced
 * together, as one junction. */
#ifndef WALRAS_TRAFFIC_LEDGER_H
#define WALRAS_TRAFFIC_LEDGER_H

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

typedef struct ledger {
    case_audit *c;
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
} ledger;

size_t ledger_cells(const ledger *t);
size_t ledger_junctions(const ledger *t);
void ledger_clear(ledger *t);
/* NULL if there are no such trips. A zone that the network lacks is -1. */
pair_trips *ledger_find_pair(const ledger *t, int class, int origin, int destination);
/* With `whole`, what is listed must be all of each pair's trips. */
failure *ledger_check_pairs(const ledger *t, bool whole);
/* The most of the link's flow that may go round in a cycle, which no trip follows. It is paid for
 * out of the gap. */
double ledger_most_stray(const ledger *t, int class, int link);
/* With `whole`, what is listed must be all of the link's flow but for that. */
failure *ledger_check_link(const ledger *t, const double *listed, int a, bool whole);
failure *ledger_check_links(const ledger *t, const double *listed);
/* Its place in `surplus`. */
size_t ledger_junction(const ledger *t, int class, int vertex);
/* No surplus may be negative, nor above `most`, which goes as they do; NULL is 0. */
failure *ledger_check_balance(const ledger *t, const double *most);
failure *ledger_locate(const ledger *t, const char *stem, const char *ending, failure *failed);
/* Sets the pairs' `listed` from a matrix for each class, and checks it. */
failure *ledger_read_matrices(ledger *t, const char *stem, const char *what, bool whole);
/* A cell may have an apostrophe in front; see file_print_cell. */
failure *ledger_read_name(written_table *row, const names *all, int *number);
/* `link` comes as the first of its id. */
failure *ledger_choose_direction(const ledger *t, const written_table *row, int from, int to,
                                 int *link);
failure *ledger_read_link(const ledger *t, written_table *row, int *link);
failure *ledger_read_flow(const ledger *t, written_table *row, int *class, double *vehicles);

/* selections.c and routes.c: each goes through a table, and has a ledger as its context. */
written_reader ledger_check_selections, ledger_check_turns, ledger_check_paths;

#endif
