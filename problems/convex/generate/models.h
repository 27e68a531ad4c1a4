/* Models of the kinds that the papers on the two methods solve. But for Ramsey's, the data are our
 * own invention. */
#ifndef WALRAS_CONVEX_GENERATE_MODELS_H
#define WALRAS_CONVEX_GENERATE_MODELS_H

#include "problems/convex/generate/expression_builder.h"

typedef struct model_size {
    int periods, scenarios, technologies, regions;
    uint64_t seed;
} model_size;

/* A scenario tree, by periods. It has one node in the first, and branches evenly up to period
 * `last_branching`. Its scenarios are equally likely. */
typedef struct period_node {
    int period, number; /* the latter within its period */
    int parent;         /* -1 for the root */
    double probability;
} period_node;

typedef LIST(period_node) period_tree;

void build_ramsey(expression_builder *s, const model_size *size);
failure *build_bonds(expression_builder *s, const model_size *size, const period_tree *tree);
failure *build_economy(expression_builder *s, const model_size *size, const period_tree *tree);

#endif
