/* Builds the event tree from what a stoch file lists. */
#ifndef WALRAS_SMPS_STOCH_TREE_H
#define WALRAS_SMPS_STOCH_TREE_H

#include "formats/smps/stoch_reader.h"

failure *stoch_build_tree(stoch_reader *r);

#endif
