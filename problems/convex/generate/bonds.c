/* A bond portfolio in several currencies, as Kallio and Rosa describe it. Each node of the tree
 * reinvests what its parent's holdings have become. After the last, each of ten outcomes gives a
 * wealth w, whose utility is -exp(-AVERSION (w - 1)). */
#include "problems/convex/generate/models.h"

#include "common/base/random.h"

enum { CURRENCIES = 3, MATURITIES = 3, BONDS = CURRENCIES * MATURITIES, OUTCOMES = 10 };
static const double AVERSION = 5;

/* Each currency has a move in its exchange rate and in its interest rates. Long bonds yield more,
 * and feel the latter more. The first currency is the investor's own. */
static void draw_returns(random_stream *random, double *returns)
{
    static const double DURATION[MATURITIES] = {1, 4, 9};
    for (int c = 0; c < CURRENCIES; c++) {
        double exchange = c ? random_between(random, -0.15, 0.15) : 0,
               rates = random_between(random, -0.02, 0.02);
        for (int m = 0; m < MATURITIES; m++) {
            double own = 1.03 + 0.005 * c + (0.002 - rates) * DURATION[m] +
                         random_between(random, -0.005, 0.005);
            returns[c * MATURITIES + m] = round(1e5 * own * (1 + exchange)) / 1e5;
        }
    }
}

failure *build_bonds(expression_builder *s, const model_size *size, const period_tree *tree)
{
    random_stream random = {size->seed};
    double returns[BONDS];
    for (int k = 0; k < (int)tree->count; k++) {
        const period_node *node = &tree->at[k];
        int budget = builder_row(s, k == 0, k == 0, "budget[%d]", k);
        draw_returns(&random, returns);
        for (int b = 0; b < BONDS; b++) {
            builder_entry(s, budget,
                          builder_variable(s, 0, INFINITY, NAN, "holding[%d,%d]", k, b + 1), 1);
            if (k > 0)
                builder_entry(s, budget, node->parent * BONDS + b, -returns[b]);
        }
        for (int each = 0; each < OUTCOMES && node->period == size->periods - 1; each++) {
            draw_returns(&random, returns);
            builder_summand(s, OBJECTIVE_ROW);
            builder_formula(s, "* n e * n s n", -node->probability / OUTCOMES, -AVERSION, BONDS + 1,
                            -1.0);
            for (int b = 0; b < BONDS; b++)
                builder_formula(s, "* n v", returns[b], k * BONDS + b);
        }
    }
    return NULL;
}
