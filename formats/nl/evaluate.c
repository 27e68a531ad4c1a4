#include "formats/nl/nl.h"

#ifdef WALRAS_HAS_ASL
#include "formats/nl/guard.h"

typedef struct evaluation {
    const smooth_program *program;
    smooth_point *at;
} evaluation;

static failure *evaluate(ASL_fg *asl, void *context)
{
    const smooth_program *p = ((evaluation *)context)->program;
    smooth_point *at = ((evaluation *)context)->at;
    TRY(nl_read_body(asl, true));
    double *by_offset = M1zapalloc(((size_t)nzc + 1) * sizeof(double));
    double *dense = M1zapalloc((size_t)n_var * sizeof(double));
    fint trouble[4] = {0};
    at->objective = n_obj ? objval(0, at->x, &trouble[0]) : 0;
    if (n_obj)
        objgrd(0, at->x, at->gradient, &trouble[1]);
    conval(at->x, at->row, &trouble[2]);
    jacval(at->x, by_offset, &trouble[3]);
    if (trouble[0] || trouble[1] || trouble[2] || trouble[3])
        return failure_new(WALRAS_BAD_INPUT, "the model cannot be evaluated at the solution");
    for (int i = 0; i < n_con; i++) {
        for (const cgrad *g = Cgrad[i]; g; g = g->next)
            dense[g->varno] = by_offset[g->goff];
        for (int e = p->first[i]; e < p->first[i + 1]; e++)
            at->jacobian[e] = dense[p->column[e]];
        for (const cgrad *g = Cgrad[i]; g; g = g->next)
            dense[g->varno] = 0;
    }
    return NULL;
}

failure *nl_evaluate(const model_source *source, const smooth_program *p, smooth_point *at)
{
    return nl_visit(source, evaluate, &(evaluation){p, at});
}

#endif
