/* Who may use a link or a turn: GMNS's lists such as "auto, truck", and its groups of uses. */
#ifndef WALRAS_GMNS_USES_H
#define WALRAS_GMNS_USES_H

#include "formats/gmns/reader.h"

/* Whether a list admits a class that has these uses. An empty list admits all. */
bool uses_admit(const char *list, const char *class_uses);

/* Reads use_group.csv. Each list of the network gains the members of the groups that it names, and
 * the groups whose members it has. */
failure *uses_add_groups(const gmns_reader *reader, road_network *n, const char *path);

/* Warns if links are closed to all classes by a use that is not known. */
void uses_warn_of_unknown(const gmns_reader *reader, const road_network *n);

#endif
