#include "problems/convex/nl/nl.h"

#ifdef WALRAS_HAS_ASL
#include "problems/convex/nl/guard.h"

typedef struct reply {
    int code;
    const char *message;
    double *x, *duals;
} reply;

static failure *write_reply(ASL_fg *asl, void *context)
{
    const reply *r = context;
    amplflag = 1;
    solve_result_num = r->code;
    if (write_solf_ASL((ASL *)asl, r->message, r->x, r->duals, NULL, NULL) != 0)
        return file_failure(WALRAS_SYSTEM_ERROR, "write", filename);
    return NULL;
}

failure *nl_write_solution(const char *path, int code, const char *message, double *x,
                           double *duals)
{
    const model_source source = {.text.path = path, .is_nl = true, .as_on_disk = true};
    return nl_visit(&source, write_reply, &(reply){code, message, x, duals});
}

#endif
