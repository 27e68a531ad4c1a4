/* Models of the kinds that the papers on the two methods solve. But for Ramsey's, the data are our
 * own invention. */
#ifndef WALRAS_KINDS_H
#define WALRAS_KINDS_H

#include "common/io/options.h"
#include "problems/convex/generate/expression_builder.h"

extern const option_spec CONVEX_GENERATOR_OPTIONS[];
failure *convex_generate(const options *o, const char *folder, const notifier *written);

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
failure *period_tree_grow(period_tree *tree, const model_size *size, int last_branching);

void ramsey_sketch(sketch *s, const model_size *size);
failure *bonds_sketch(sketch *s, const model_size *size, const period_tree *tree);
failure *economy_sketch(sketch *s, const model_size *size, const period_tree *tree);

#endif
