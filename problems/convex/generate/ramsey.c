/* Ramsey's growth model, with the data of Manne's version in the GAMS model library. Output is an
 * inequality here, which makes it convex. */
#include "problems/convex/generate/models.h"

static const double DISCOUNT = 0.95, CAPITAL_SHARE = 0.25, GROWTH = 0.03, ABSORPTION = 0.15;
static const double FIRST_CAPITAL = 3, FIRST_INVESTMENT = 0.05, FIRST_CONSUMPTION = 0.95;

void ramsey_sketch(sketch *s, const model_size *size)
{
    double scale = (FIRST_CONSUMPTION + FIRST_INVESTMENT) / pow(FIRST_CAPITAL, CAPITAL_SHARE);
    int capital = 0, investment = 0;
    for (int t = 1; t <= size->periods; t++) {
        int former_capital = capital, former_investment = investment;
        capital = sketch_variable(s, FIRST_CAPITAL, t == 1 ? FIRST_CAPITAL : INFINITY,
                                  FIRST_CAPITAL, "capital[%d]", t);
        investment = sketch_variable(s, FIRST_INVESTMENT,
                                     model_bound(FIRST_INVESTMENT * pow(1 + ABSORPTION, t - 1)),
                                     NAN, "investment[%d]", t);
        int consumption = sketch_variable(s, FIRST_CONSUMPTION, INFINITY, FIRST_CONSUMPTION,
                                          "consumption[%d]", t);
        sketch_summand(s, OBJECTIVE_ROW);
        sketch_formula(s, "* n l v", pow(DISCOUNT, t) / (t == size->periods ? 1 - DISCOUNT : 1),
                       consumption);

        int row = sketch_row(s, 0, INFINITY, "output[%d]", t);
        sketch_summand(s, row);
        sketch_formula(s, "* n ^ v n", scale * pow(1 + GROWTH, (1 - CAPITAL_SHARE) * (t - 1)),
                       capital, CAPITAL_SHARE);
        sketch_entry(s, row, consumption, -1);
        sketch_entry(s, row, investment, -1);
        if (t == 1)
            continue;
        row = sketch_row(s, 0, 0, "accumulation[%d]", t);
        sketch_entry(s, row, capital, 1);
        sketch_entry(s, row, former_capital, -1);
        sketch_entry(s, row, former_investment, -1);
    }
    int last = sketch_row(s, 0, INFINITY, "last_investment");
    sketch_entry(s, last, investment, 1);
    sketch_entry(s, last, capital, -GROWTH);
}
