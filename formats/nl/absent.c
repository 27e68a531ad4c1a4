/* Stands in for the AMPL Solver Library in a build without it. */
#include "formats/nl/nl.h"

#ifndef WALRAS_HAS_ASL

static failure *absent(const char *path)
{
    return failure_new(
        WALRAS_BAD_INPUT,
        "%s: this Walras was built without the AMPL Solver Library, which .nl files need", path);
}

failure *nl_read(convex_model *m, const model_source *source)
{
    (void)m;
    return absent(source->text.path);
}

failure *nl_evaluate(const model_source *source, const smooth_program *p, smooth_point *at)
{
    (void)p, (void)at;
    return absent(source->text.path);
}

failure *nl_write_solution(const char *path, nl_reply reply)
{
    (void)reply;
    return absent(path);
}

#endif
