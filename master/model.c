#include "master/model.h"

#include <cblas.h>
#include <math.h>

failure *model_create(model *m, const team *t, int price_count)
{
    *m = (model){.team = t};
    TRY(tally_create(&m->tally, &m->memory, t, price_count + 1));
    NEW(&m->memory, m->dense_rows, price_count);
    NEW(&m->memory, m->price_id, price_count);
    NEW(&m->memory, m->base, price_count);
    NEW(&m->memory, m->position, price_count);
    NEW(&m->memory, m->dense, price_count);
    NEW(&m->memory, m->support, price_count);
    for (int i = 0; i < price_count; i++)
        m->position[i] = -1;
    return marks_create(&m->differing, &m->memory, price_count);
}

void model_free(model *m)
{
    free(m->bundles.at);
    free(m->rows.at);
    free(m->entries.at);
    free(m->constant.at);
    free(m->weight.at);
    free(m->source.at);
    free(m->by_row.at);
    arena_free(&m->memory);
}

void model_reset(model *m, const int *moving, int count)
{
    for (int i = 0; i < m->price_count; i++)
        m->position[m->price_id[i]] = -1;
    m->price_count = count;
    for (int i = 0; i < count; i++) {
        m->price_id[i] = moving[i];
        m->position[moving[i]] = i;
        m->base[i] = 0;
    }
    m->offset = 0;
    m->column_count = 0;
    m->bundles.count = m->rows.count = m->entries.count = 0;
    m->constant.count = m->weight.count = m->source.count = 0;
}

double model_restrict(const model *m, const cut_list *cuts, int j, const double *price, double sign,
                      double *y)
{
    const cut *c = &cuts->cuts.at[j];
    const int *index = cuts->index.at + c->first;
    const double *value = cuts->value.at + c->first;
    double constant = c->constant;
    for (int e = 0; e < c->length; e++) {
        int at = m->position[index[e]];
        if (at >= 0)
            y[at] += sign * value[e];
        else
            constant += value[e] * price[index[e]];
    }
    return constant;
}

/* Clears the entries of `dense` under cut j, and marks those that were not zero. */
static void mark_and_clear(model *m, const cut_list *cuts, int j)
{
    const cut *c = &cuts->cuts.at[j];
    const int *index = cuts->index.at + c->first;
    for (int e = 0; e < c->length; e++) {
        int at = m->position[index[e]];
        if (at >= 0 && m->dense[at] != 0) {
            marks_add(&m->differing, at);
            m->dense[at] = 0;
        }
    }
}

/* Leaves cut j less the reference (none if negative) in `dense`, and returns the constant. */
static double difference(model *m, const cut_list *cuts, int j, int reference, const double *price)
{
    double constant = model_restrict(m, cuts, j, price, 1, m->dense);
    return reference < 0 ? constant
                         : constant - model_restrict(m, cuts, reference, price, -1, m->dense);
}

static failure *append_cut(model *m, const cut_list *cuts, int j, double constant)
{
    APPEND(m->constant, constant);
    APPEND(m->weight, cuts->cuts.at[j].weight);
    APPEND(m->source, j);
    return NULL;
}

static bool joins(const cut_list *cuts, int j, int reference)
{
    return reference < 0 || (j != reference && !cuts->cuts.at[j].feasibility);
}

/* A bundle from cuts `first` up to `end`; with no reference, from one feasibility cut. */
static failure *add_bundle(model *m, const cut_list *cuts, int first, int end, int reference,
                           const double *price)
{
    bundle b = {.feasibility = reference < 0,
                .first_cut = model_cut_count(m),
                .first_column = m->column_count,
                .first_row = m->rows.count,
                .first_entry = m->entries.count};
    for (int j = first; j < end; j++) {
        if (!joins(cuts, j, reference))
            continue;
        difference(m, cuts, j, reference, price);
        mark_and_clear(m, cuts, j);
        if (reference >= 0)
            mark_and_clear(m, cuts, reference);
        b.column_count++;
    }
    if (!b.column_count)
        return NULL;
    b.cut_count = b.column_count + !b.feasibility;
    b.row_count = marks_drain(&m->differing, m->support);
    RESIZE(m->rows, b.first_row + (size_t)b.row_count);
    RESIZE(m->entries, b.first_entry + (size_t)b.row_count * (size_t)b.column_count);
    COPY(m->rows.at + b.first_row, m->support, b.row_count);

    if (reference >= 0)
        TRY(append_cut(m, cuts, reference, 0));
    double *entry = m->entries.at + b.first_entry;
    for (int j = first; j < end; j++) {
        if (!joins(cuts, j, reference))
            continue;
        double constant = difference(m, cuts, j, reference, price);
        for (int r = 0; r < b.row_count; r++) {
            *entry = m->dense[m->support[r]];
            b.largest = fabs(*entry) > b.largest ? fabs(*entry) : b.largest;
            entry++;
            m->dense[m->support[r]] = 0;
        }
        TRY(append_cut(m, cuts, j, constant));
    }
    m->column_count += b.column_count;
    APPEND(m->bundles, b);
    return NULL;
}

/* Adds the bundles, and lists each group's reference cut in `references`. */
static failure *add_bundles(model *m, const cut_list *cuts, const double *price,
                            bool feasibility_only, int_list *references)
{
    const cut *all = cuts->cuts.at;
    for (int first = 0, end = 0; first < cuts_count(cuts); first = end) {
        int reference = -1;
        for (; end < cuts_count(cuts) && all[end].group == all[first].group; end++) {
            if (all[end].feasibility)
                TRY(add_bundle(m, cuts, end, end + 1, -1, price));
            else if (reference < 0 || all[end].weight > all[reference].weight)
                reference = end;
        }
        if (reference < 0 || feasibility_only)
            continue;
        APPEND(*references, reference);
        TRY(add_bundle(m, cuts, first, end, reference, price));
    }
    RESERVE(m->by_row, m->rows.count + references->count);
    return NULL;
}

static void add_references(model *m, const cut_list *cuts, const double *price,
                           const int_list *references)
{
    double *constants = m->by_row.at;
    tally_begin(&m->tally, cuts_largest_entry(cuts), references->count);
    for (size_t k = 0; k < references->count; k++) {
        const cut *c = &cuts->cuts.at[references->at[k]];
        constants[k] = c->constant;
        for (size_t e = c->first; e < c->first + (size_t)c->length; e++) {
            int at = m->position[cuts->index.at[e]];
            if (at >= 0)
                tally_add(&m->tally, at, cuts->value.at[e]);
            else
                constants[k] += cuts->value.at[e] * price[cuts->index.at[e]];
        }
    }
    tally_end(&m->tally, m->price_count, m->base);
    m->offset += tally_sum(m->team, constants, references->count);
}

failure *model_add(model *m, const cut_list *cuts, const double *price, bool feasibility_only)
{
    int_list references = {0};
    failure *failed =
        team_agree(m->team, add_bundles(m, cuts, price, feasibility_only, &references));
    if (!failed)
        add_references(m, cuts, price, &references);
    free(references.at);
    return failed;
}

failure *model_add_blank(model *m)
{
    bundle b = {true,          model_cut_count(m), 1, m->column_count, 1, m->price_count,
                m->rows.count, m->entries.count,   0};
    for (int i = 0; i < m->price_count; i++) {
        APPEND(m->rows, i);
        APPEND(m->entries, 0);
    }
    APPEND(m->constant, 0);
    APPEND(m->weight, 1);
    APPEND(m->source, -1);
    APPEND(m->bundles, b);
    m->column_count++;
    return NULL;
}

/* Whether its products are worth a call to BLAS. */
static bool is_large(const bundle *b)
{
    return b->column_count >= 8 && b->row_count >= 32;
}

void model_price_cuts(const model *m, const double *u, double *by_cut)
{
    FOR_BUNDLES (b, m) {
        const int *row = m->rows.at + b->first_row;
        const double *column = m->entries.at + b->first_entry;
        by_cut[b->first_cut] = 0;
        if (is_large(b)) {
            for (int r = 0; r < b->row_count; r++)
                m->dense_rows[r] = u[row[r]];
            cblas_dgemv(CblasColMajor, CblasTrans, b->row_count, b->column_count, 1, column,
                        b->row_count, m->dense_rows, 1, 0, by_cut + bundle_first_differing(b), 1);
            continue;
        }
        for (int j = 0; j < b->column_count; j++, column += b->row_count) {
            double sum = 0;
            for (int r = 0; r < b->row_count; r++)
                sum += column[r] * u[row[r]];
            by_cut[bundle_first_differing(b) + j] = sum;
        }
    }
}

void model_add_quantities(model *m, const double *by_cut, double *y)
{
    double largest = 0;
    FOR_BUNDLES (b, m) {
        double weights = 0;
        for (int j = 0; j < b->column_count; j++)
            weights += fabs(by_cut[bundle_first_differing(b) + j]);
        largest = weights * b->largest > largest ? weights * b->largest : largest;
    }
    tally_begin(&m->tally, largest, m->bundles.count);
    const tally sums = m->tally;
    FOR_BUNDLES (b, m) {
        const int *row = m->rows.at + b->first_row;
        const double *weight = by_cut + bundle_first_differing(b);
        if (is_large(b)) {
            cblas_dgemv(CblasColMajor, CblasNoTrans, b->row_count, b->column_count, 1,
                        m->entries.at + b->first_entry, b->row_count, weight, 1, 0, m->dense_rows,
                        1);
            for (int r = 0; r < b->row_count; r++)
                tally_add(&sums, row[r], m->dense_rows[r]);
            continue;
        }
        for (int r = 0; r < b->row_count; r++) {
            const double *entry = m->entries.at + b->first_entry + r;
            double term = 0;
            for (int j = 0; j < b->column_count; j++, entry += b->row_count)
                term += weight[j] * *entry;
            tally_add(&sums, row[r], term);
        }
    }
    tally_end(&m->tally, m->price_count, y);
}
