/* Tells the headings of an LP file's sections from rows and columns of the same names. */
#ifndef WALRAS_LP_HEADINGS_H
#define WALRAS_LP_HEADINGS_H

#include "formats/lp/reader.h"
#include "formats/model/unsolvable.h"

typedef struct lp_heading {
    const char *words;
    lp_section opens;
    unsolvable holds; /* for LP_UNSOLVABLE */
} lp_heading;

/* Moves past the words of a heading, if such open the line. They may yet be a name. */
const lp_heading *lp_match_heading(scanner *s);
/* Where a column could stand in the objective: whether the next word is a heading instead. */
bool lp_objective_ends(const lp_reader *r);
/* Between statements: enters the next section, if one starts here. Otherwise `found` is NULL. */
failure *lp_accept_heading(lp_reader *r, const lp_heading **found);
/* Notes how the statement that comes next is indented. */
void lp_note_indent(lp_reader *r);

/* For looking ahead. The first moves past one term, and the second past all terms that have a sign.
 * Neither takes a heading for a column. */
void lp_skip_term(scanner *s);
void lp_skip_signed_terms(scanner *s);

#endif
