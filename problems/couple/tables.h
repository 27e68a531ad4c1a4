/* The files of a coupled run's result. */
#ifndef WALRAS_COUPLE_TABLES_H
#define WALRAS_COUPLE_TABLES_H

#include "problems/couple/coupling.h"
#include "problems/linear_support/name_table.h"

#define GOODS_FILE "goods.csv"
#define GOODS_HEADER "good,total,price"
#define LIMITS_FILE "limits.csv"
#define LIMITS_HEADER "name,relation,bound,value,price"
#define COSTS_FILE "costs.csv"
#define COSTS_HEADER "block,cost"
#define QUANTITIES_FILE "quantities.csv"
#define QUANTITIES_HEADER "block,good,quantity"
#define MIXTURE_FILE "mixture.csv"
#define MIXTURE_HEADER "block,good,answer,weight,price,quantity"
#define DECISIONS_HEADER "block,column,value"

/* The stored mixture has these numbers for each answer of a program that is in the solution. */
enum { MIXTURE_BLOCK, MIXTURE_WEIGHT, MIXTURE_PLAN };

static inline const char *limit_relation(const limit *l)
{
    return l->equality ? "exactly" : l->sign > 0 ? "at_most" : "at_least";
}

/* The chief reason why there is no lower bound. */
const char *doubt_in_words(int doubts);

failure *couple_write(const void *state, const outcome *result, stored_result *to);

#endif
