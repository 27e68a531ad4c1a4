/* The words of an LP file: names, numbers, signs and relations. The functions that take a
 * scanner's address move to the next word first. */
#ifndef WALRAS_LP_WORDS_H
#define WALRAS_LP_WORDS_H

#include "formats/lp/reader.h"

/* The length of the label or the name that starts here, or 0. Only a label may start with a digit.
 */
size_t lp_label_length(const char *at);
size_t lp_name_length(const char *at);
bool lp_at_label(scanner s);
/* Copies the next `length` bytes to r->name. */
failure *lp_copy_name(lp_reader *r, size_t length);
/* Moves past a name of that length, and finds its column or adds one. */
failure *lp_take_column(lp_reader *r, size_t length, int *j);

/* Accepts the word only on the present line. */
bool lp_accept_word(scanner *s, const char *word);
/* Returns the product of the signs, 1 or -1, or 0 if there is no sign. */
double lp_accept_signs(scanner *s);
bool lp_accept_number(scanner *s, double *value);
/* Accepts a number with its signs. It may be infinite. */
bool lp_accept_bound(scanner *s, double *value);
/* Returns L, G or E, or 0 if no relation comes next. */
char lp_accept_relation(scanner *s);
bool lp_at_relation(scanner s);

#endif
