/* Who may use a link or a turn: GMNS's lists such as "auto, truck", and its groups of uses. */
#ifndef WALRAS_USES_H
#define WALRAS_USES_H

#include "formats/road/road_network.h"
#include "problems/traffic/plan.h"

/* An empty list admits all. */
bool uses_admit(const char *list, const road_class *class);

/* Reads use_group.csv. Each list of the network gains the members of the groups that it names, and
 * the groups whose members it has. */
failure *uses_add_groups(job *j, road_network *n, const road_plan *plan, const char *path);

/* Warns if links are closed to all classes by a use that is not known. */
void uses_warn_of_unknown(const job *j, const road_network *n, const road_plan *plan);

#endif
