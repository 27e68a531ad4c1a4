/* The curved parts of a model, as a sum of small terms. A term is a short program of operations on
 * its inputs, and an input is an affine form in the variables. A zeroed list is empty and ready. */
#ifndef WALRAS_TERMS_H
#define WALRAS_TERMS_H

#include "common/data/record.h"

/* With operands a and b, and constants p and q. Those from OPERATION_SCALE on have no b. */
typedef enum operation {
    OPERATION_SUM, /* p a + q b */
    OPERATION_PRODUCT,
    OPERATION_QUOTIENT,
    OPERATION_SCALE, /* p a + q */
    OPERATION_POWER, /* a ^ p */
    OPERATION_EXP,
    OPERATION_LOG,
    OPERATION_SIN,
    OPERATION_COS,
    OPERATION_TAN,
    OPERATION_SINH,
    OPERATION_COSH,
    OPERATION_TANH,
    OPERATION_ASIN,
    OPERATION_ACOS,
    OPERATION_ATAN,
    OPERATION_ASINH,
    OPERATION_ACOSH,
    OPERATION_ATANH
} operation;

/* An operand counts the term's inputs first, and then its steps. */
typedef struct term_step {
    double p, q;
    operation kind;
    int a, b;
} term_step;

/* Adds `weight` times the result of its last step to `row`. */
typedef struct curved_term {
    double weight;
    int row;
    int first_input, inputs, first_step, steps;
} curved_term;

typedef struct term_list {
    LIST(curved_term) all; /* by rising row, so the objective's come first */
    LIST(term_step) steps;
    /* Input k is offset[k] plus the entries first[k] .. first[k + 1] - 1. */
    int_list first, variable;
    double_list coefficient, offset;
} term_list;

static inline int terms_count(const term_list *t)
{
    return (int)t->all.count;
}

/* Where the entries of all a term's inputs begin and end. */
static inline int term_first_entry(const term_list *t, const curved_term *one)
{
    return t->first.at[one->first_input];
}

static inline int term_end_entry(const term_list *t, const curved_term *one)
{
    return t->first.at[one->first_input + one->inputs];
}

/* Whether term k has the same variables as the one before it, in the same order. */
bool term_like_the_last(const term_list *all, int k);

/* Makes an input of the entries appended since the last one. */
failure *terms_end_input(term_list *t, double offset);
/* Appends a term of another list, with variable j renamed to renamed[j]. */
failure *terms_copy_one(term_list *to, const term_list *from, curved_term one, const int *renamed);
void terms_free(term_list *t);

/* For messages between ranks. */
failure *terms_pack(const term_list *t, record *to);
failure *terms_unpack(term_list *t, const record *from);

#endif
