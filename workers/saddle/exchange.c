/* Every part has slots of its own in one array, which the other ranks leave at zero. Adding the
 * ranks' arrays is then exact, and each rank goes on to add the slots in the order of the parts. */
#include "workers/saddle/exchange.h"

static failure *make_room(saddle *s)
{
    NEW(&s->memory, s->exchange, (size_t)s->layout.all_parts * MOST_SUMS + s->slots);
    NEW(&s->memory, s->slot_number, s->slots);
    NEW(&s->memory, s->shared_sum, s->layout.all_shared);
    return NULL;
}

failure *exchange_create(saddle *s)
{
    const saddle_layout *l = &s->layout;
    double *counts = s->lengths + l->all_parts;
    for (int k = 0; k < l->count; k++) {
        s->lengths[l->first + k] = s->members[k].length;
        counts[l->first + k] = l->parts[k].shared;
    }
    comm_sum(l->comm, s->lengths, 2 * (size_t)l->all_parts);
    for (int g = 0; g < l->all_parts; g++) {
        if (g >= l->first && g < l->first + l->count)
            s->members[g - l->first].first_slot = s->slots;
        s->slots += (size_t)counts[g];
        s->all_length += s->lengths[g];
    }
    TRY(comm_agree(l->comm, make_room(s)));
    FOR_MEMBERS (m, s)
        for (int j = 0; j < m->part->shared; j++)
            s->exchange[m->first_slot + (size_t)j] = m->part->shared_number[j];
    comm_sum(l->comm, s->exchange, s->slots);
    for (size_t k = 0; k < s->slots; k++)
        s->slot_number[k] = (int)s->exchange[k];
    return NULL;
}

/* The slots, if there are any, are filled already. */
static void add_up(saddle *s, size_t slots, int count, double *totals)
{
    const saddle_layout *l = &s->layout;
    double *sums = s->exchange + slots;
    ZERO(sums, l->all_parts * count);
    for (int k = 0; k < l->count; k++) {
        COPY(sums + (size_t)(l->first + k) * (size_t)count, s->members[k].sums, count);
        ZERO(s->members[k].sums, count);
    }
    comm_sum(l->comm, s->exchange, slots + (size_t)l->all_parts * (size_t)count);
    for (int k = 0; k < count; k++) {
        totals[k] = 0;
        for (int g = 0; g < l->all_parts; g++)
            totals[k] += sums[g * count + k];
    }
}

void exchange_sums(saddle *s, int count, double *totals)
{
    add_up(s, 0, count, totals);
}

void exchange_vector(saddle *s, vector_name name, int count, double *totals)
{
    ZERO(s->exchange, s->slots);
    FOR_MEMBERS (m, s)
        COPY(s->exchange + m->first_slot, m->vector[name], m->part->shared);
    add_up(s, s->slots, count, totals);
    ZERO(s->shared_sum, s->layout.all_shared);
    for (size_t k = 0; k < s->slots; k++)
        s->shared_sum[s->slot_number[k]] += s->exchange[k];
    FOR_MEMBERS (m, s)
        for (int j = 0; j < m->part->shared; j++)
            m->vector[name][j] = s->shared_sum[m->part->shared_number[j]];
}

void exchange_products(saddle *s, matrix_view view, vector_name from, vector_name to)
{
    FOR_MEMBERS (m, s) {
        const saddle_part *p = m->part;
        p->multiply(p->context, view, m->vector[from], m->vector[to] + m->n);
        p->multiply_transposed(p->context, view, m->vector[from] + m->n, m->vector[to]);
    }
    exchange_vector(s, to, 0, NULL);
}
