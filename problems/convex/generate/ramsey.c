/* Ramsey's growth model, with the data of Manne's version in the GAMS model library. Output is an
 * inequality here, which makes it convex. */
#include "problems/convex/generate/models.h"

static const double DISCOUNT = 0.95, CAPITAL_SHARE = 0.25, GROWTH = 0.03, ABSORPTION = 0.15;
static const double FIRST_CAPITAL = 3, FIRST_INVESTMENT = 0.05, FIRST_CONSUMPTION = 0.95;

void build_ramsey(expression_builder *s, const model_size *size)
{
    double scale = (FIRST_CONSUMPTION + FIRST_INVESTMENT) / pow(FIRST_CAPITAL, CAPITAL_SHARE);
    int capital = 0, investment = 0;
    for (int t = 1; t <= size->periods; t++) {
        int former_capital = capital, former_investment = investment;
        capital = builder_variable(s, FIRST_CAPITAL, t == 1 ? FIRST_CAPITAL : INFINITY,
                                   FIRST_CAPITAL, "capital[%d]", t);
        investment = builder_variable(s, FIRST_INVESTMENT,
                                      model_bound(FIRST_INVESTMENT * pow(1 + ABSORPTION, t - 1)),
                                      NAN, "investment[%d]", t);
        int consumption = builder_variable(s, FIRST_CONSUMPTION, INFINITY, FIRST_CONSUMPTION,
                                           "consumption[%d]", t);
        builder_summand(s, OBJECTIVE_ROW);
        builder_formula(s, "* n l v", pow(DISCOUNT, t) / (t == size->periods ? 1 - DISCOUNT : 1),
                        consumption);

        int row = builder_row(s, 0, INFINITY, "output[%d]", t);
        builder_summand(s, row);
        builder_formula(s, "* n ^ v n", scale * pow(1 + GROWTH, (1 - CAPITAL_SHARE) * (t - 1)),
                        capital, CAPITAL_SHARE);
        builder_entry(s, row, consumption, -1);
        builder_entry(s, row, investment, -1);
        if (t == 1)
            continue;
        row = builder_row(s, 0, 0, "accumulation[%d]", t);
        builder_entry(s, row, capital, 1);
        builder_entry(s, row, former_capital, -1);
        builder_entry(s, row, former_investment, -1);
    }
    int last = builder_row(s, 0, INFINITY, "last_investment");
    builder_entry(s, last, investment, 1);
    builder_entry(s, last, capital, -GROWTH);
}
