/* The <KEY> value lines that open both kinds of TNTP file. */
#ifndef WALRAS_TNTP_HEADER_H
#define WALRAS_TNTP_HEADER_H

#include "common/io/scanner.h"

enum { TNTP_COMMENT = '~' };

/* A count that the header lacks is -1; a total is NaN. */
typedef struct tntp_header {
    int64_t zones, nodes, links, first_through_node;
    double total_trips, toll_factor, distance_factor;
    int total_line;
    const char *end; /* in the text */
} tntp_header;

/* Leaves the scanner at the first word after the header. */
failure *tntp_read_header(scanner *s, tntp_header *header);

#endif
