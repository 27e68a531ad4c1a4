/* The decomposition: each region is a block, and the prices are those of the markets that the
 * regions share. oracle.c computes the regions' excess demands and their derivatives. */
#ifndef WALRAS_CLIMATE_MARKETS_H
#define WALRAS_CLIMATE_MARKETS_H

#include "common/contract/decomposition.h"
#include "problems/climate/model.h"

typedef struct limit_row {
    limit_kind kind;
    int node;
} limit_row;

typedef struct markets {
    climate_model *world;
    /* The index at which each kind of price begins; the world's emissions come first. The variable
     * of a good is the logarithm of its price over its typical price. */
    int carbon, goods, limits, count;
    limit_row *limit_rows;
    double *lower, *upper, *start, *typical_price, *typical_quantity, *typical_goods_price;
    growth_solver grower;
    double *own_price; /* by cell: what a region charges itself for carbon */
    double *goods_price, *gradient, *hessian, *own_gradient, *own_hessian, *product, *square,
        *by_node;
    double *excess, *jacobian; /* of the group that is answering */
    bool *answered;            /* by region: whether this rank has it */
    arena memory;
} markets;

failure *markets_create(markets *m, climate_model *w, const oracle *regions, decomposition *d);
void markets_free(markets *m);
/* Runs the atmosphere on the emissions in `price`, and sets the prices that the regions face. */
void markets_set_prices(markets *m, const double *price);
/* Fills in what a region that trades consumes with this wealth. Returns its Negishi weight. */
double markets_demand(const markets *m, int region, double wealth, double *consumption);

#endif
