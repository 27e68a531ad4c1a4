/* A basis as an affine map from the state x, and the shifts d of a few rows, to the basic solution.
 * Where that solution is within its bounds, the basis is optimal, and no LP need be solved. */
#ifndef WALRAS_BASIS_MAP_H
#define WALRAS_BASIS_MAP_H

#include "common/data/event_tree.h"
#include "workers/solvers/linear/linear.h"

typedef struct basis_map {
    int height; /* the basic variables, and then the cost; 0 if there is no map */
    int state_size, shift_count;
    double *matrix; /* by columns: the constant, then one for each of x, then for each of d */
    double *lower, *upper;
    double *at_state; /* the solution at the present x, with d = 0 */
    arena memory;
} basis_map;

/* If the basis is singular, no map is made, and `height` is 0. */
failure *basis_map_create(basis_map *m, const stage *core, const linear_basis *basis,
                          const int_list *shifted_rows);
void basis_map_move(basis_map *m, const double *x);
/* Tells whether the basic solution is feasible, and whether its cost equals the bound but for
 * rounding. */
bool basis_map_confirms(const basis_map *m, const double *shift, double bound, double *cost);
void basis_map_free(basis_map *m);

#endif
