/* The lines of an MPS or SMPS file, which were once punched cards, split into words. */
#ifndef WALRAS_CARDS_H
#define WALRAS_CARDS_H

#include "common/data/names.h"
#include "common/io/scanner.h"

typedef struct cards {
    scanner *text;
    bool fixed;    /* words stand in the standard's columns, and may hold blanks */
    bool indented; /* as a rule, only a section's heading is not */
    int count;     /* 0 at the end of the file */
    bool doubtful; /* it starts with $, or with * after blanks: a comment, unless that is a name */
    const char **word;
    LIST(const char *) words; /* the storage of `word` */
    LIST(char) line;
} cards;

/* Has `read` go through the text in free layout and, if that fails, in fixed layout. The failure is
 * that of the attempt that came further. `read` must start afresh each time. */
typedef failure *card_reader(cards *c, void *context);
failure *cards_read(scanner *text, card_reader *read, void *context);

/* Moves to the next line that is not plainly a comment. */
failure *cards_next(cards *c);

/* Drops the rest of the line from a word that starts with $, is word `from` or a later one, and is
 * in none of the tables, which end with NULL. */
void cards_drop_comment(cards *c, int from, const names *const *tables);
bool cards_is_name(const cards *c, int k, const names *const *tables);

/* Letter case does not matter. False if there is no such word. */
bool cards_is(const cards *c, int k, const char *word);
/* Which of `words`, which end with NULL, is word k; -1 for none. */
int cards_choice(const cards *c, int k, const char *const *words);

bool cards_is_number(const cards *c, int k);
/* `what` names the word in a failure: "a coefficient". */
failure *cards_number(const cards *c, int k, const char *what, double *value);
/* Likewise, but it may be infinite. */
failure *cards_bound(const cards *c, int k, const char *what, double *value);
failure *cards_name(const cards *c, int k, const char *what, const names *among, int *number);
/* Fails if there are more than `count` words. */
failure *cards_end(const cards *c, int count);

NEVER_NULL failure *cards_expected(const cards *c, int k, const char *what);

#endif
