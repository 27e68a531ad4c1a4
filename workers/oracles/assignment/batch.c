#include "workers/oracles/assignment/batch.h"

#include "common/base/random.h"

enum { ROWS_PER_BLOCK = 1 << 15 };

failure *batch_create(batch *b, row_pool *pool, int link_count)
{
    NEED(b->flow = arena_take(&pool->memory, (size_t)link_count, sizeof(lanes *)));
    batch_empty(b, pool, link_count);
    return NULL;
}

void batch_empty(batch *b, const row_pool *pool, int link_count)
{
    for (int a = 0; a < link_count; a++)
        b->flow[a] = pool->empty;
    b->borrowed = NULL;
    b->detours.count = b->links.count = 0;
}

void batch_free(batch *b)
{
    free(b->detours.at);
    free(b->links.at);
    free(b->served.at);
    free(b->volumes.at);
}

failure *batch_use_links(batch *b, row_pool *pool, const int *links, int count)
{
    for (int i = 0; i < count; i++) {
        const lanes *was = b->flow[links[i]];
        if (was != (b->borrowed ? b->borrowed[links[i]] : pool->empty))
            continue;
        if (pool->next == pool->end) {
            NEW(&pool->memory, pool->next, ROWS_PER_BLOCK);
            pool->end = pool->next + ROWS_PER_BLOCK;
        }
        if (was != pool->empty)
            *pool->next = *was;
        b->flow[links[i]] = pool->next++;
    }
    return NULL;
}

failure *batch_add_detour(batch *b, row_pool *pool, detour shape, const int *links)
{
    int length = shape.length[0] + shape.length[1];
    shape.first = (int)b->links.count;
    shape.surcharge = surcharge_on(b->trips, links, shape.length[0]) -
                      surcharge_on(b->trips, links + shape.length[0], shape.length[1]);
    if (!isfinite(shape.surcharge))
        return NULL;
    APPEND(b->detours, shape);
    RESIZE(b->links, shape.first + length);
    COPY(b->links.at + shape.first, links, length);
    return batch_use_links(b, pool, links, length);
}

failure *batch_borrow(batch *b, row_pool *pool, const batch *from, int link_count)
{
    memcpy(b->flow, from->flow, (size_t)link_count * sizeof(lanes *));
    b->borrowed = from->flow;
    for (size_t k = 0; k < from->detours.count; k++) {
        detour shape = from->detours.at[k];
        shape.idle = 0;
        TRY(batch_add_detour(b, pool, shape, detour_side(from, &shape, 0)));
    }
    return NULL;
}

void batch_renew_detours(batch *b)
{
    for (detour *d = b->detours.at; d < b->detours.at + b->detours.count; d++) {
        d->idle = 0;
        d->surcharge = surcharge_on(b->trips, detour_side(b, d, 0), d->length[0]) -
                       surcharge_on(b->trips, detour_side(b, d, 1), d->length[1]);
    }
}

uint64_t detour_hash(const int *links, int count)
{
    uint64_t hash = 0;
    for (int i = 0; i < count; i++)
        hash += random_scramble((uint64_t)links[i] + 1);
    return hash;
}

/* Stored, batch after batch: `sizes` (links with flow, detours), `used` (for each such link, its
 * number and its lanes with flow), `flows` (those flows), `detours`, `detour_links` and, with
 * elastic demand, `trips_made`. */
enum { SIDE_0, SIDE_1, IDLE, POOR_VISITS, SLEEP, DETOUR_FIELDS };

typedef struct packed_batches {
    int_list sizes, used, detours, detour_links;
    double_list flows, made;
} packed_batches;

static failure *pack_batch(const batch *b, int link_count, packed_batches *p)
{
    size_t before = p->used.count;
    for (int a = 0; a < link_count; a++) {
        int used = 0;
        RESERVE(p->flows, p->flows.count + LANES);
        for (int lane = 0; lane < LANES; lane++) {
            double flow = p->flows.at[p->flows.count] = b->flow[a]->at[lane];
            p->flows.count += flow != 0;
            used |= (flow != 0) << lane;
        }
        if (used) {
            APPEND(p->used, a);
            APPEND(p->used, used);
        }
    }
    APPEND(p->sizes, (int)(p->used.count - before) / 2);
    APPEND(p->sizes, (int)b->detours.count);
    for (size_t k = 0; k < b->detours.count; k++) {
        const detour *d = &b->detours.at[k];
        int fields[DETOUR_FIELDS] = {d->length[0], d->length[1], d->idle, d->poor_visits,
                                     d->skipped_sweeps};
        for (int f = 0; f < DETOUR_FIELDS; f++)
            APPEND(p->detours, fields[f]);
    }
    for (size_t i = 0; i < b->links.count; i++)
        APPEND(p->detour_links, b->links.at[i]);
    const int *first = b->trips->demand.first + b->first_origin;
    for (int pair = first[0]; b->trips->made && pair < first[b->origin_count]; pair++)
        APPEND(p->made, b->trips->made[pair]);
    return NULL;
}

static failure *pack_all(const batch *all, int count, int link_count, packed_batches *p, record *to)
{
    for (int i = 0; i < count; i++)
        TRY(pack_batch(&all[i], link_count, p));
    RECORD_PUT(to, "sizes", p->sizes.at, p->sizes.count);
    RECORD_PUT(to, "used", p->used.at, p->used.count);
    RECORD_PUT(to, "detours", p->detours.at, p->detours.count);
    RECORD_PUT(to, "detour_links", p->detour_links.at, p->detour_links.count);
    RECORD_PUT(to, "flows", p->flows.at, p->flows.count);
    if (p->made.count)
        RECORD_PUT(to, "trips_made", p->made.at, p->made.count);
    return NULL;
}

failure *batches_save(const batch *all, int count, int link_count, record *to)
{
    packed_batches p = {0};
    failure *failed = pack_all(all, count, link_count, &p, to);
    free(p.sizes.at);
    free(p.used.at);
    free(p.detours.at);
    free(p.detour_links.at);
    free(p.flows.at);
    free(p.made.at);
    return failed;
}

typedef struct stored_batches {
    field_reader used, flows, detours, detour_links;
    int link_count;
} stored_batches;

static bool links_exist(const int *links, int count, int link_count)
{
    for (int i = 0; links && i < count; i++)
        if (links[i] < 0 || links[i] >= link_count)
            return false;
    return links != NULL;
}

static failure *load_flows(batch *b, row_pool *pool, stored_batches *s)
{
    const int *used = field_read(&s->used, 2);
    if (!links_exist(used, 1, s->link_count))
        return record_lacks("used");
    const double *flow = field_read(&s->flows, __builtin_popcount((lane_set)used[1]));
    if (!flow)
        return record_lacks("flows");
    TRY(batch_use_links(b, pool, used, 1));
    for (int lane = 0; lane < LANES; lane++)
        if (used[1] >> lane & 1)
            b->flow[used[0]]->at[lane] = *flow++;
    return NULL;
}

static failure *load_detour(batch *b, row_pool *pool, stored_batches *s)
{
    const int *f = field_read(&s->detours, DETOUR_FIELDS);
    if (!f || (unsigned)f[SIDE_0] > (unsigned)s->link_count ||
        (unsigned)f[SIDE_1] > (unsigned)s->link_count)
        return record_lacks("detours");
    int length = f[SIDE_0] + f[SIDE_1];
    const int *links = field_read(&s->detour_links, length);
    if (!links_exist(links, length, s->link_count))
        return record_lacks("detour_links");
    detour shape = {.length = {f[SIDE_0], f[SIDE_1]},
                    .idle = (uint8_t)f[IDLE],
                    .poor_visits = (uint8_t)f[POOR_VISITS],
                    .skipped_sweeps = (uint8_t)f[SLEEP],
                    .hash = detour_hash(links, length)};
    return batch_add_detour(b, pool, shape, links);
}

static failure *load_trips_made(const batch *b, field_reader *stored)
{
    const int *first = b->trips->demand.first + b->first_origin;
    const double *made = field_read(stored, first[b->origin_count] - first[0]);
    if (!made && first[0] < first[b->origin_count])
        return record_lacks("trips_made");
    for (int p = first[0]; made && p < first[b->origin_count]; p++)
        b->trips->made[p] = *made++;
    return NULL;
}

failure *batches_load(batch *all, int count, row_pool *pool, int link_count, const record *from)
{
    const int *sizes = NULL;
    RECORD_VIEW(from, "sizes", sizes, 2 * count);
    stored_batches s = {record_reader(from, "used", FIELD_INT),
                        record_reader(from, "flows", FIELD_DOUBLE),
                        record_reader(from, "detours", FIELD_INT),
                        record_reader(from, "detour_links", FIELD_INT), link_count};
    field_reader made = record_reader(from, "trips_made", FIELD_DOUBLE);
    for (batch *b = all; b < all + count; b++, sizes += 2) {
        if (b->trips->made)
            TRY(load_trips_made(b, &made));
        for (int i = 0; i < sizes[0]; i++)
            TRY(load_flows(b, pool, &s));
        for (int i = 0; i < sizes[1]; i++)
            TRY(load_detour(b, pool, &s));
    }
    return NULL;
}
