/* What all readers of GMNS tables need to know from their caller. */
#ifndef WALRAS_GMNS_READER_H
#define WALRAS_GMNS_READER_H

#include "formats/csv/csv_table.h"
#include "formats/road/road_network.h"

#define FROM_NODE "from_node_id|from|a_node|from_node"
#define TO_NODE "to_node_id|to|b_node|to_node"

enum { GMNS_MOST_CLASSES = 64 };

/* A class of vehicles. */
typedef struct gmns_class {
    char name[48];    /* as in the title of its column of tolls, toll_NAME */
    const char *uses; /* the words in a link's allowed_uses that admit it, with | between them */
    double pce;       /* passenger car equivalents */
} gmns_class;

/* With an AUTO, the reader infers the answer from the tables. */
typedef struct gmns_reader {
    input_log inputs;
    gmns_class classes[GMNS_MOST_CLASSES];
    int class_count;
    const char *length_unit, *speed_unit; /* NULL to take those of config.csv */
    enum { CAPACITY_AUTO, CAPACITY_PER_LANE, CAPACITY_PER_LINK } capacity;
    enum { UNDIRECTED_AUTO, UNDIRECTED_TWO_WAY, UNDIRECTED_ONE_WAY } undirected;
    enum { ZONES_AUTO, ZONES_OPEN, ZONES_CLOSED } zones; /* to through traffic */
} gmns_reader;

#endif
