#include "workers/dispatch/protocol.h"

failure *query_create(query *m, arena *owner, const decomposition *d)
{
    *m = (query){0};
    NEW(owner, m->price, d->price_count);
    if (d->oracle->refine) {
        NEW(owner, m->quantity, d->price_count);
        NEW(owner, m->slope, d->price_count);
        NEW(owner, m->damping, d->price_count);
    }
    if (d->capacities) {
        NEW(owner, m->threshold, d->price_count);
        NEW(owner, m->penalty, d->price_count);
    }
    return NULL;
}

failure *answers_create(answers *a, arena *owner, int group_count)
{
    NEW(owner, a->value, group_count);
    NEW(owner, a->excess, group_count);
    NEW(owner, a->effort, group_count);
    return NULL;
}

static failure *pack_changes(const query *m, const char *name, const double *all, int count,
                             record *to)
{
    if (!all)
        return NULL;
    double *packed = NULL;
    RECORD_ADD(to, name, packed, count);
    for (int i = 0; i < count; i++)
        packed[i] = all[m->changed ? m->changed[i] : i];
    return NULL;
}

static failure *unpack_changes(const query *m, const char *name, double *all, const record *from)
{
    if (!all)
        return NULL;
    const double *packed = NULL;
    RECORD_VIEW(from, name, packed, m->changed_count);
    for (int i = 0; i < m->changed_count; i++)
        all[m->changed ? m->changed[i] : i] = packed[i];
    return NULL;
}

failure *request_pack(const request *o, const query *m, int price_count, int group_count,
                      record *to)
{
    int header[] = {(int)o->kind, o->group, o->stage, o->stages};
    double advice[] = {m->excess, m->sliced, m->effort, m->accuracy, m->pass, m->margin};
    to->count = 0;
    RECORD_PUT(to, "order", header, COUNT_OF(header));
    RECORD_PUT(to, "advice", advice, COUNT_OF(advice));
    if (o->kind >= REQUEST_SUMMON)
        return NULL;
    if (o->share)
        RECORD_PUT(to, "share", o->share, group_count);
    if (m->changed)
        RECORD_PUT(to, "changed", m->changed, m->changed_count);
    int count = m->changed ? m->changed_count : price_count;
    TRY(pack_changes(m, "price", m->price, count, to));
    TRY(pack_changes(m, "quantity", m->quantity, count, to));
    TRY(pack_changes(m, "threshold", m->changed ? NULL : m->threshold, count, to));
    TRY(pack_changes(m, "penalty", m->changed ? NULL : m->penalty, count, to));
    TRY(pack_changes(m, "damping", m->damping, count, to));
    return pack_changes(m, "slope", m->slope, count, to);
}

failure *request_unpack(request *o, query *m, int price_count, int group_count, const record *from)
{
    const int *header = NULL;
    const double *advice = NULL;
    RECORD_VIEW(from, "order", header, 4);
    RECORD_VIEW(from, "advice", advice, 6);
    size_t changed = record_count(from, "changed");
    *o = (request){.kind = (request_kind)header[0],
                   .group = header[1],
                   .stage = header[2],
                   .stages = header[3],
                   .share = record_view(from, "share", FIELD_DOUBLE, (size_t)group_count)};
    if (o->kind >= REQUEST_SUMMON)
        return NULL;
    m->changed = record_view(from, "changed", FIELD_INT, changed);
    m->changed_count = m->changed ? (int)changed : price_count;
    m->excess = advice[0];
    m->sliced = advice[1] > 0;
    m->effort = advice[2];
    m->accuracy = advice[3];
    m->pass = (int)advice[4];
    m->margin = advice[5];
    TRY(unpack_changes(m, "price", m->price, from));
    TRY(unpack_changes(m, "quantity", m->quantity, from));
    TRY(unpack_changes(m, "threshold", m->changed ? NULL : m->threshold, from));
    TRY(unpack_changes(m, "penalty", m->changed ? NULL : m->penalty, from));
    TRY(unpack_changes(m, "damping", m->damping, from));
    return unpack_changes(m, "slope", m->slope, from);
}

failure *answers_pack(const answers *a, block_range groups, bool with_cuts, record *to)
{
    to->count = 0;
    RECORD_PUT(to, "value", a->value + groups.first, groups.count);
    RECORD_PUT(to, "excess", a->excess + groups.first, groups.count);
    RECORD_PUT(to, "effort", a->effort + groups.first, groups.count);
    return cuts_save(with_cuts ? &a->cuts : &(cut_list){0}, to);
}

failure *answers_unpack(answers *a, block_range groups, int price_count, const record *from)
{
    RECORD_GET(from, "value", a->value + groups.first, groups.count);
    RECORD_GET(from, "excess", a->excess + groups.first, groups.count);
    RECORD_GET(from, "effort", a->effort + groups.first, groups.count);
    return cuts_load(&a->cuts, from, price_count, groups.first + groups.count);
}
