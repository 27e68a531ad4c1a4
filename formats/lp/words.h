/* The words of an LP file: names, numbers, signs and relations. The functions that take a
 * scanner's address move to the next word first. */
#ifndef WALRAS_LP_WORDS_H
#define WALRAS_LP_WORDS_H

#include "formats/lp/reader.h"

/* 0 if no name starts here. A label may also start with a digit. */
size_t lp_label_length(const char *at);
size_t lp_name_length(const char *at);
bool lp_at_label(scanner s);
/* Copies the next `length` bytes to r->name. */
failure *lp_copy_name(lp_reader *r, size_t length);

/* Keeps to this line. */
bool lp_accept_word(scanner *s, const char *word);
/* 1 or -1; 0 if there is none. */
double lp_accept_signs(scanner *s);
bool lp_accept_number(scanner *s, double *value);
/* A number with its signs, which may be infinite. */
bool lp_accept_bound(scanner *s, double *value);
/* L, G or E; 0 if there is none. */
char lp_accept_relation(scanner *s);
bool lp_at_relation(scanner s);

#endif
