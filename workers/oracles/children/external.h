/* Asks a user's program a question in JSON, and tries again if that goes wrong.
 *
 * The program is started at the first question and keeps running. Each question and each answer is
 * one line. If its command mentions {input} and {output}, it instead runs once for each question,
 * on those files. */
#ifndef WALRAS_EXTERNAL_H
#define WALRAS_EXTERNAL_H

#include "workers/oracles/children/child.h"

#include <jansson.h>

#define INPUT_MARK "{input}"
#define OUTPUT_MARK "{output}"

typedef struct external {
    char **words; /* end with NULL */
    const char *folder;
    child_patience patience;
    int retries;
    int repeated; /* how many calls were made again */
    child running;
} external;

/* Takes in an answer, or fails with what is wrong with it. */
typedef failure *answer_reader(void *context, json_t *answer);

bool external_mentions(const external *e, const char *mark);

/* The failure shows the cause, the question, and the end of the error output. */
failure *external_ask(external *e, const json_t *question, answer_reader *read, void *context);

/* Gives the program a moment to end by itself. */
void external_close(external *e);

#endif
