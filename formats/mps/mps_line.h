/* The lines of an MPS or SMPS file, split into words. */
#ifndef WALRAS_MPS_LINE_H
#define WALRAS_MPS_LINE_H

#include "common/data/names.h"
#include "common/io/scanner.h"

typedef struct mps_line {
    scanner *text;
    bool fixed;    /* words stand in the standard's columns, and may hold blanks */
    bool indented; /* data lines usually are, and headings are not */
    int count;     /* of words; 0 at the end of the file */
    /* The line starts with $, or with * after blanks. It is a comment unless that starts a name. */
    bool maybe_comment;
    bool plain; /* it is known to have no comment */
    const char **word;
    size_t *length;           /* of each word */
    size_t end;               /* how far the end of the line is from the scanner */
    LIST(const char *) words; /* the storage of `word` */
    LIST(size_t) lengths;     /* and of `length` */
    LIST(char) bytes;         /* a copy of the line, cut into those words */
} mps_line;

/* Runs `read` on the text in free layout and, if that fails, in fixed layout. Returns the failure
 * of the attempt that came further. `read` must start afresh each time. */
typedef failure *mps_parser(mps_line *line, void *context);
failure *mps_try_layouts(scanner *text, mps_parser *read, void *context);

/* Moves to the next line that is not plainly a comment. */
failure *mps_next_line(mps_line *line);

/* Drops the rest of the line from a word that starts with $, is word `from` or a later one, and is
 * in none of the tables, which end with NULL. */
void mps_drop_comment(mps_line *line, int from, const names *const *tables);
bool mps_is_name(const mps_line *line, int k, const names *const *tables);

/* Whether the line has a word k, and it is this one in any letter case. */
static inline bool mps_word_is(const mps_line *line, int k, const char *word)
{
    if (k >= line->count)
        return false;
    const char *at = line->word[k];
    for (; *at == *word || ((*at ^ *word) == 'a' - 'A' && (*at | ' ') >= 'a' && (*at | ' ') <= 'z');
         at++, word++)
        if (!*at)
            return true;
    return false;
}

/* The index of word k among `words`, which end with NULL; -1 if it is none of them. */
int mps_choice(const mps_line *line, int k, const char *const *words);

bool mps_is_number(const mps_line *line, int k);
/* `what` names the word in a failure: "a coefficient". */
failure *mps_number(const mps_line *line, int k, const char *what, double *value);
/* Like mps_number, but the value may be infinite. */
failure *mps_bound(const mps_line *line, int k, const char *what, double *value);
/* Finds word k among the names. */
failure *mps_name(const mps_line *line, int k, const char *what, const names *among, int *number);
/* Fails if there are more than `count` words. */
failure *mps_end_line(const mps_line *line, int count);

NEVER_NULL failure *mps_expected(const mps_line *line, int k, const char *what);

#endif
