#include "problems/convex/generate/generate.h"

#include "problems/convex/generate/models.h"

const option_spec CONVEX_GENERATOR_OPTIONS[] = {
    {"model", OPTION_CHOICE, OPTION_DEFINES, "ramsey|markal|energy|bonds", "ramsey",
     "the kind of model"},
    {"periods", OPTION_COUNT, OPTION_DEFINES, "N", NULL,
     "or stages (default: 11; markal 10, bonds 2)"},
    {"scenarios", OPTION_COUNT, OPTION_DEFINES, "N", NULL, "(default: 1; energy 4, bonds 100)"},
    {"technologies", OPTION_COUNT, OPTION_DEFINES, "N", NULL, "(default: markal 90, energy 12)"},
    {"regions", OPTION_COUNT, OPTION_DEFINES, "N", "1",
     "of markal and energy; each is a block, and they share a cap on carbon"},
    {0}};

enum { RAMSEY, MARKAL, ENERGY, BONDS, KINDS };
enum { MOST_RAMSEY_PERIODS = 5000, MOST_ECONOMY_PERIODS = 100, LAST_ENERGY_BRANCHING = 5 };
static const double MOST_CELLS = 1e7;

static const struct {
    const char *name;
    model_size size;
} USUAL[KINDS] = {{"ramsey", {11, 1, 1, 1, 0}},
                  {"markal", {10, 1, 90, 1, 0}},
                  {"energy", {11, 4, 12, 1, 0}},
                  {"bonds", {2, 100, 1, 1, 0}}};

static failure *period_tree_grow(period_tree *tree, const model_size *size, int last_branching)
{
    int first = 0, width = 0;
    last_branching = (int)fmin(last_branching, size->periods - 1);
    for (int t = 0; t < size->periods; t++) {
        int wider =
            t == 0 ? 1 : (int)round(pow(size->scenarios, fmin((double)t / last_branching, 1)));
        for (int k = 0; k < wider; k++)
            APPEND(*tree,
                   (period_node){t, k, t ? first + (int)((int64_t)k * width / wider) : -1, 0});
        first += width;
        width = wider;
    }
    for (int k = (int)tree->count - 1; k >= 0; k--) {
        period_node *node = &tree->at[k];
        node->probability += k >= first ? 1.0 / width : 0;
        if (node->parent >= 0)
            tree->at[node->parent].probability += node->probability;
    }
    return NULL;
}

static failure *draw(expression_builder *s, int kind, const model_size *size, period_tree *tree)
{
    int most = kind == RAMSEY ? MOST_RAMSEY_PERIODS : MOST_ECONOMY_PERIODS;
    if (size->periods > most)
        return failure_new(WALRAS_BAD_INPUT, "--periods: found %d, expected at most %d",
                           size->periods, most);
    if ((double)size->periods * size->scenarios * size->technologies * size->regions > MOST_CELLS)
        return failure_new(WALRAS_BAD_INPUT, "the product of the sizes is above %g", MOST_CELLS);
    if (kind == RAMSEY) {
        build_ramsey(s, size);
        return NULL;
    }
    TRY(period_tree_grow(tree, size, kind == BONDS ? size->periods : LAST_ENERGY_BRANCHING));
    return kind == BONDS ? build_bonds(s, size, tree) : build_economy(s, size, tree);
}

failure *convex_generate(const options *o, const char *folder, const notifier *written)
{
    int kind = 0;
    while (kind < KINDS - 1 && !options_is(o, "model", USUAL[kind].name))
        kind++;
    model_size size = {options_integer(o, "periods", USUAL[kind].size.periods),
                       options_integer(o, "scenarios", USUAL[kind].size.scenarios),
                       options_integer(o, "technologies", USUAL[kind].size.technologies),
                       options_integer(o, "regions", 1), (uint64_t)options_integer(o, "seed", 0)};
    expression_builder s = {0};
    period_tree tree = {0};
    failure *failed = draw(&s, kind, &size, &tree);
    s.failed = failure_first(s.failed, failed);
    free(tree.at);
    return builder_write(&s, folder, USUAL[kind].name, written);
}
