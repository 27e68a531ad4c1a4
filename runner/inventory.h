/* Which files in a folder belong to the result there, so that the next result can remove those and
 * no others. An inventory is a record, which is kept in solution.h5: each table's name and hash. */
#ifndef WALRAS_RUNNER_INVENTORY_H
#define WALRAS_RUNNER_INVENTORY_H

#include "common/data/names.h"
#include "problems/family/job.h"

/* Of all the files in a folder that has nothing but tables yet. */
failure *inventory_take(const char *folder, record *inventory);

/* Adds the names of those files in the inventory that are in the folder, unchanged. */
failure *inventory_find(const record *inventory, const char *folder, names *found);

/* Likewise for a result without an inventory, from its job's description and its summary. */
failure *inventory_infer(const record *description, const stored_result *result, names *found);

/* Adds the report's page, if the folder has one that Walras wrote. */
failure *inventory_find_report(const char *folder, names *found);

/* Fails if the file of this name in `stage` would replace an input in `folder` by other bytes. */
failure *inventory_spare_input(const job *j, const char *stage, const char *folder,
                               const char *name);
/* Likewise for all the files in `stage`. */
failure *inventory_spare_inputs(const job *j, const char *stage, const char *folder);

#endif
