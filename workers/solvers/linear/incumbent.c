#include "workers/solvers/linear/incumbent.h"

failure *incumbent_store(double_list *incumbent, const linear_program *p, const double *x,
                         linear_answer *out)
{
    RESIZE(*incumbent, p->columns.count);
    for (int j = 0; j < program_columns(p); j++)
        incumbent->at[j] = p->columns.at[j].integer ? round(x[j]) + 0.0 : x[j];
    out->x = incumbent->at;
    out->value = program_cost(p, out->x);
    return NULL;
}
