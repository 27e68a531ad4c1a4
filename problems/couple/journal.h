/* Every answer goes to disk as it arrives, on the rank that got it, so that a resumed run need not
 * ask again. DIR/answers/N.jsonl has a line for each: the part's name, and the question and the
 * answer as lists of numbers. A zeroed journal is empty and has no folder. */
#ifndef WALRAS_JOURNAL_H
#define WALRAS_JOURNAL_H

#include "common/comm/comm.h"
#include "common/io/files.h"
#include "common/io/text_file.h"

#include <jansson.h>

typedef struct journal {
    json_t *earlier;       /* the answers of earlier runs, by a hash of name and question */
    FILE *file;            /* NULL until there is a folder */
    file_path path;        /* of that file */
    text_buffer unwritten; /* the lines until then */
} journal;

typedef struct question {
    const char *name;
    const double *numbers;
    int count;
} question;

/* Collective: takes up the answers in rank 0's folder, or else discards them. From now on, every
 * rank writes there. */
failure *journal_start(journal *j, const comm *t, const char *folder, bool resumed);
void journal_close(journal *j);

/* Leaves `answer` empty if there is none. */
failure *journal_find(const journal *j, question asked, double_list *answer);
/* Adds an answer. An `expensive` one is synced to disk, so that it survives a crash of the
 * machine. */
failure *journal_add(journal *j, question asked, const double_list *answer, bool expensive);

#endif
