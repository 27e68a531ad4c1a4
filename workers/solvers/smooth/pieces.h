/* Cuts a program into pieces, each a program of its own. A piece has its variables, rows and terms,
 * and copies of the other pieces' variables that those use. A linking row is in no piece: its
 * entries go to their variables' pieces as links, and its terms count as the objective's. */
#ifndef WALRAS_PIECES_H
#define WALRAS_PIECES_H

#include "workers/solvers/smooth/formulas.h"

enum { LINKING_ROW = -1 };

typedef struct partition {
    const formulas *whole;
    int count;
    /* The caller fills these in. A term is in its row's piece, unless that row is a linking row. */
    int *of_variable, *of_row, *of_term;

    int *shared_number, shared; /* by variable: -1 unless a second piece uses it */
    int *first, *item;          /* the variables, rows, terms and links of each piece in turn */
    LIST(linear_entry) links;
    int *local; /* by variable and row */
    arena memory;
} partition;

/* Free it after a failure too. */
failure *partition_create(partition *p, const formulas *whole, int count);
/* Sorts the items by piece, once the caller has assigned them all. */
failure *partition_sort(partition *p);
void partition_free(partition *p);

typedef struct piece {
    formulas formulas; /* with the whole's start and names; piece 0 has its constant */
    term_list terms;
    /* These are numbers in the whole program. The borrowed variables come first, and then the other
     * shared ones. */
    int_list variables, rows, term_numbers;
    int borrowed, shared;
    LIST(linear_entry) links; /* the whole's rows, and the piece's columns */
    const smooth_program *whole;
} piece;

/* The piece must not move. Free it after a failure too. */
failure *piece_cut(piece *to, partition *p, int number);
void piece_free(piece *of);
/* Writes the values of its own variables and rows into the whole's. */
void piece_put_back(const piece *from, const double *x, const double *y, double *whole_x,
                    double *whole_y);

#endif
