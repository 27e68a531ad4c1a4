/* Reads a job's problem in whichever format it is, and writes the link flows and the paths. */
#ifndef WALRAS_FLOW_IO_H
#define WALRAS_FLOW_IO_H

#include "problems/family/job.h"
#include "problems/flow/solver.h"

#define FLOW_LINKS_FILE "link_flows.csv"
#define FLOW_PATHS_FILE "paths.csv"

flow_cost flow_cost_of(const job *j);

/* Reads the job's inputs, in whichever format they are, and scales the demand. Nodes, links and
 * commodities are numbered from 0. Free the problem after a failure too. */
failure *flow_read(job *j, multiflow *f);

failure *flow_write(const void *state, const outcome *result, stored_result *to);

/* The last step of flow_read: scales the demand, and checks that --cost suits the problem, which
 * messages call `path`. */
failure *flow_complete(const job *j, multiflow *f, const char *path);

#endif
