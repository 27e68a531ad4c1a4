#include "problems/linear_support/units.h"

static failure *choose(job *j, bool resumed, const linear_program *p, arena *owner,
                       linear_scaling *units)
{
    TRY(scaling_none(units, owner, p));
    if (j->comm->rank > 0)
        return NULL;
    if (record_view(&j->problem, "column_units", FIELD_DOUBLE, p->columns.count)) {
        RECORD_GET(&j->problem, "column_units", units->column, p->columns.count);
        RECORD_GET(&j->problem, "row_units", units->row, p->rows.count);
    } else if (!resumed) {
        TRY(scaling_choose(units, owner, p));
        RECORD_PUT(&j->problem, "column_units", units->column, p->columns.count);
        RECORD_PUT(&j->problem, "row_units", units->row, p->rows.count);
    }
    return NULL;
}

failure *units_agree(job *j, bool resumed, const linear_program *p, arena *owner,
                     linear_scaling *units)
{
    TRY(comm_agree(j->comm, choose(j, resumed, p, owner, units)));
    comm_copy(j->comm, 0, units->column, p->columns.count);
    comm_copy(j->comm, 0, units->row, p->rows.count);
    return NULL;
}
