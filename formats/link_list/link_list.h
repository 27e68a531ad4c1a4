/* The two formats of flow problems that list links and pairs:
 *
 *     planar  the counts of nodes, links and pairs; then "tail head cost capacity"; then the pairs
 *     oboe    one file of "tail head capacity cost", and one of pairs
 *
 * A pair is "origin destination demand". */
#ifndef WALRAS_LINK_LIST_H
#define WALRAS_LINK_LIST_H

#include "common/data/multiflow.h"
#include "common/io/scanner.h"

/* Each takes a scanner from input_open_numbers. Free the problem after a failure too. */
failure *planar_read(scanner *s, multiflow *f);
failure *oboe_read_links(scanner *s, multiflow *f);
/* The links must have been read. */
failure *oboe_read_pairs(scanner *s, multiflow *f);

#endif
