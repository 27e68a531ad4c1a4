/* Convex functions with a published minimum (Luksan and Vlcek's collection, and Haarala, Miettinen
 * and Makela's for the chained ones), and an oracle that has the engine maximise their negatives.
 */
#ifndef WALRAS_FUNCTIONS_H
#define WALRAS_FUNCTIONS_H

#include "master/master.h"

/* Returns one term's value, and adds its subgradient to `slope`. */
typedef double convex_term(const void *data, int term, int n, const double *x, double *slope);

typedef struct test_function {
    const char *name;
    int n, terms;
    convex_term *term;
    double (*start)(int i, int n); /* NULL for zeros */
    double minimum;
    const void *data;
    /* Optional: positive outside the domain, like a term otherwise. */
    convex_term *constraint;
} test_function;

test_function function_maxquad(void);
test_function function_shor(void);
test_function function_goffin(void);
test_function function_mxhilb(void);
test_function function_l1hilb(void);
test_function function_chained_lq(int n);
test_function function_chained_cb3(int n);

typedef struct function_problem {
    test_function function;
    double *slope;
    arena memory;
} function_problem;

/* A block is a term. Free the problem's memory afterwards. */
decomposition function_decompose(function_problem *p, test_function f);

#endif
