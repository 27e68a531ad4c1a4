#include "formats/model/convex_model.h"

void convex_model_free(convex_model *m)
{
    linear_model_free(&m->linear);
    terms_free(&m->terms);
    free(m->start.at);
    free(m->block.at);
    free(m->row_constant.at);
    *m = (convex_model){0};
}

failure *convex_model_pack(const convex_model *m, record *to)
{
    const linear_model *l = &m->linear;
    RECORD_PUT(to, "sense", &l->sense, 1);
    RECORD_PUT(to, "constant", &l->constant, 1);
    RECORD_PUT_LIST(to, "quadratic", l->quadratic);
    RECORD_PUT_LIST(to, "start", m->start);
    RECORD_PUT_LIST(to, "block", m->block);
    RECORD_PUT_LIST(to, "column names", l->columns.text);
    RECORD_PUT_LIST(to, "column name starts", l->columns.start);
    RECORD_PUT_LIST(to, "row names", l->rows.text);
    RECORD_PUT_LIST(to, "row name starts", l->rows.start);
    TRY(program_pack(&l->program, to));
    return terms_pack(&m->terms, to);
}

failure *convex_model_unpack(convex_model *m, const record *from)
{
    linear_model *l = &m->linear;
    RECORD_GET(from, "sense", &l->sense, 1);
    RECORD_GET(from, "constant", &l->constant, 1);
    RECORD_GET_LIST(from, "quadratic", l->quadratic);
    RECORD_GET_LIST(from, "start", m->start);
    RECORD_GET_LIST(from, "block", m->block);
    RECORD_GET_LIST(from, "column names", l->columns.text);
    RECORD_GET_LIST(from, "column name starts", l->columns.start);
    RECORD_GET_LIST(from, "row names", l->rows.text);
    RECORD_GET_LIST(from, "row name starts", l->rows.start);
    TRY(program_unpack(&l->program, from));
    return terms_unpack(&m->terms, from);
}

const char *convex_model_name(const void *of, int index)
{
    const linear_model *l = &((const convex_model *)of)->linear;
    int n = names_count(&l->columns);
    return index < n ? names_at(&l->columns, index) : names_at(&l->rows, index - n);
}
