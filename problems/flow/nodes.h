/* Renumbers the nodes of a file whose numbers are sparse. */
#ifndef WALRAS_FLOW_NODES_H
#define WALRAS_FLOW_NODES_H

#include "problems/family/job.h"
#include "problems/flow/model.h"

/* Where most numbers name no node, numbers the nodes afresh and in the same order. */
failure *flow_drop_unused_nodes(job *j, multiflow *f);

#endif
