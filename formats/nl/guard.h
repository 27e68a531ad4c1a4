/* The AMPL Solver Library prints, exits and trusts its input. Calls to it go through here, where
 * all three become failures. Its header defines many short macros, so it comes last. */
#ifndef WALRAS_NL_GUARD_H
#define WALRAS_NL_GUARD_H

#include "common/io/files.h"
#include "formats/nl/nl.h"

#define NO_STDIO1
#include <nlp.h>

/* Gets the file after its header. One of the library's readers must follow, or none. */
typedef failure *nl_task(ASL_fg *asl, void *context);

/* Reads the header, and has the task go on from there. */
failure *nl_visit(const model_source *source, nl_task *task, void *context);

/* For a task: reads the rest, as bare expression trees or ready for evaluation. */
failure *nl_read_body(ASL_fg *asl, bool for_evaluation);

#endif
