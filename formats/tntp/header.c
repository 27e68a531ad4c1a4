#include "formats/tntp/header.h"

#include "common/io/tidy.h"

#include <math.h>

/* Nodes and links are counted in an int, and a closed zone takes two nodes. */
static const int64_t MOST_OF_ANYTHING = 500000000;

static failure *read_entry(scanner *s, tntp_header *h)
{
    if (scanner_accept_word(s, "NUMBER OF ZONES>"))
        return scanner_integer(s, "a number of zones", 0, MOST_OF_ANYTHING, &h->zones);
    if (scanner_accept_word(s, "NUMBER OF NODES>"))
        return scanner_integer(s, "a number of nodes", 0, INT64_MAX, &h->nodes);
    if (scanner_accept_word(s, "NUMBER OF LINKS>"))
        return scanner_integer(s, "a number of links", 0, MOST_OF_ANYTHING, &h->links);
    if (scanner_accept_word(s, "FIRST THRU NODE>"))
        return scanner_integer(s, "a node", 0, INT64_MAX, &h->first_through_node);
    if (scanner_accept_word(s, "TOLL FACTOR>"))
        return scanner_nonnegative(s, "a toll factor", &h->toll_factor);
    if (scanner_accept_word(s, "DISTANCE FACTOR>"))
        return scanner_nonnegative(s, "a distance factor", &h->distance_factor);
    if (scanner_accept_word(s, "TOTAL OD FLOW>")) {
        h->total_line = s->line;
        return scanner_nonnegative(s, "a number of trips", &h->total_trips);
    }
    return NULL;
}

failure *tntp_read_header(scanner *s, tntp_header *header)
{
    *header = (tntp_header){.zones = -1, .nodes = -1, .links = -1, .total_trips = NAN};
    tidy_title(s, "<");
    TRY(tidy_fields(s, ROWS_OF_NUMBERS));
    for (bool ended = false; !ended; scanner_skip_line(s)) {
        if (!scanner_next_word(s) || !scanner_accept(s, '<'))
            return scanner_expected(s, "a TNTP header line such as <NUMBER OF ZONES> or "
                                       "<END OF METADATA>");
        ended = scanner_accept_word(s, "END OF METADATA>");
        if (!ended)
            TRY(read_entry(s, header));
    }
    header->end = s->at;
    scanner_next_word(s);
    return NULL;
}
