/* One region's growth model with abatement. At each node, with capital K, savings rate s, control
 * rate m and temperature T,
 *
 *     gross output   Y = productivity K^share
 *     emissions      E = intensity Y (1 - m) + land
 *     output         Q = Y (1 - d / (1 + d^10) - abatement m^exponent),  for the damage d(T)
 *     next capital   survival K + years s Q.
 *
 * The region chooses s and m for the most  sum of  worth((1 - s) Q) - carbon price E.  The worth is
 * the utility of consuming that, or its value at the goods' price. */
#ifndef WALRAS_ECONOMY_H
#define WALRAS_ECONOMY_H

#include "common/base/memory.h"

enum { SAVINGS, CONTROL, DECISIONS };
/* The signals are what a region takes as given at each node. */
enum { CARBON_PRICE, TEMPERATURE, GOODS_PRICE, SIGNALS };

typedef struct growth_node {
    double productivity, intensity, abatement, land, other_damage;
    double utility; /* the factor on c^(1 - elasticity) / (1 - elasticity), or on log c */
    double least[DECISIONS], most[DECISIONS];
    double stake[DECISIONS]; /* what a decision is typically worth */
} growth_node;

typedef struct growth_region {
    double first_capital, share, survival, elasticity, exponent;
    double damage_linear, damage_factor, damage_exponent;
    growth_node *nodes;
} growth_region;

/* A node's decisions and multipliers. They give the next solve a warm start. */
typedef struct growth_plan {
    double rate[DECISIONS];
    double multiplier[DECISIONS][2]; /* of the lower and the upper bound; 0 at first */
} growth_plan;

typedef struct economy {
    double capital, gross, emissions, output, spent, next_capital;
    double abated;    /* the share of gross output that abatement takes */
    double spared[3]; /* the share that damage leaves, and two derivatives by temperature */
} economy;

void economy_warm(economy *e, const growth_region *r, int node, double temperature);
/* Computes a node's economy from its capital. Before economy_warm, only gross output and emissions
 * are valid. */
void economy_run(economy *e, const growth_region *r, int node, const double *rate, double years);
/* Returns the utility, without the node's factor, and sets its derivative. */
double utility_of(double consumption, double elasticity, double *marginal);

#endif
