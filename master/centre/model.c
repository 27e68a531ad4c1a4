#include "master/centre/model.h"

#include "common/base/dot.h"

#include <cblas.h>
#include <math.h>

failure *model_create(model *m, const comm *t, int price_count)
{
    *m = (model){.comm = t};
    TRY(reproducible_sum_create(&m->reproducible_sum, &m->memory, t, price_count + 1));
    NEW(&m->memory, m->dense_rows, price_count);
    NEW(&m->memory, m->price_id, price_count);
    NEW(&m->memory, m->base, price_count);
    NEW(&m->memory, m->position, price_count);
    NEW(&m->memory, m->dense, price_count);
    NEW(&m->memory, m->reference, price_count);
    NEW(&m->memory, m->support, price_count);
    for (int i = 0; i < price_count; i++)
        m->position[i] = -1;
    return marks_create(&m->touched, &m->memory, price_count);
}

void model_free(model *m)
{
    free(m->bundles.at);
    free(m->rows.at);
    free(m->entries.at);
    free(m->constant.at);
    free(m->weight.at);
    free(m->source.at);
    free(m->by_group.at);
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

/* Lists the moving prices that these cuts touch in `support`, and returns their number. */
static int find_support(model *m, const cut_list *cuts, const int *members, int count)
{
    for (int k = 0; k < count; k++) {
        const cut *c = &cuts->cuts.at[members[k]];
        const int *index = cuts->index.at + c->first;
        for (int e = 0; e < c->length; e++)
            if (m->position[index[e]] >= 0)
                marks_add(&m->touched, m->position[index[e]]);
    }
    return marks_drain(&m->touched, m->support);
}

/* Writes cut j as a column on the support, and returns its constant. */
static double spread_out(model *m, const cut_list *cuts, int j, const double *price, double *column,
                         int rows)
{
    double constant = model_restrict(m, cuts, j, price, 1, m->dense);
    for (int r = 0; r < rows; r++) {
        column[r] = m->dense[m->support[r]];
        m->dense[m->support[r]] = 0;
    }
    return constant;
}

/* The last bundle was written with a row for each price in its support. This keeps only the rows in
 * which its cuts differ. */
static void drop_common_rows(model *m, bundle *b, const double *largest, int rows)
{
    int *kept = m->support;
    for (int r = 0; r < rows; r++) {
        m->rows.at[b->first_row + (size_t)b->row_count] = m->support[r];
        kept[b->row_count] = r;
        b->row_count += largest[r] != 0;
        b->largest = largest[r] > b->largest ? largest[r] : b->largest;
    }
    double *to = m->entries.at + b->first_entry;
    const double *column = to;
    for (int j = 0; j < b->column_count; j++, column += rows)
        for (int r = 0; r < b->row_count; r++)
            *to++ = column[kept[r]];
    m->rows.count = b->first_row + (size_t)b->row_count;
    m->entries.count = (size_t)(to - m->entries.at);
}

/* Makes a bundle of the model's cuts from `first_cut` on. So far only their `source` is filled in.
 */
static failure *add_bundle(model *m, const cut_list *cuts, int first_cut, const double *price)
{
    const int *members = m->source.at + first_cut;
    bundle b = {.feasibility = cuts->cuts.at[members[0]].feasibility,
                .first_cut = first_cut,
                .cut_count = (int)m->source.count - first_cut,
                .first_column = m->column_count,
                .first_row = m->rows.count,
                .first_entry = m->entries.count};
    b.column_count = b.cut_count - !b.feasibility;
    int rows = find_support(m, cuts, members, b.cut_count);
    RESERVE(m->rows, b.first_row + (size_t)rows);
    RESERVE(m->entries, b.first_entry + (size_t)rows * (size_t)b.column_count);
    RESIZE(m->constant, m->source.count);
    RESIZE(m->weight, m->source.count);
    for (int k = 0; k < b.cut_count; k++)
        m->weight.at[first_cut + k] = cuts->cuts.at[members[k]].weight;

    double *reference = m->reference, *largest = m->dense_rows,
           *column = m->entries.at + b.first_entry;
    ZERO(reference, rows);
    ZERO(largest, rows);
    double common = b.feasibility ? 0 : spread_out(m, cuts, members[0], price, reference, rows);
    m->constant.at[first_cut] = 0;
    for (int k = !b.feasibility; k < b.cut_count; k++, column += rows) {
        m->constant.at[first_cut + k] =
            spread_out(m, cuts, members[k], price, column, rows) - common;
        for (int r = 0; r < rows; r++) {
            column[r] -= reference[r];
            largest[r] = fabs(column[r]) > largest[r] ? fabs(column[r]) : largest[r];
        }
    }
    drop_common_rows(m, &b, largest, rows);
    m->column_count += b.column_count;
    APPEND(m->bundles, b);
    return NULL;
}

/* Adds a bundle for the group that has the cuts from `first` up to `end`. A group whose only
 * optimality cut is its reference needs no bundle. */
static failure *add_group(model *m, const cut_list *cuts, int first, int end, int reference,
                          const double *price)
{
    int first_cut = model_cut_count(m);
    APPEND(m->source, reference);
    for (int j = first; j < end; j++)
        if (j != reference && !cuts->cuts.at[j].feasibility)
            APPEND(m->source, j);
    if ((int)m->source.count > first_cut + 1)
        return add_bundle(m, cuts, first_cut, price);
    m->source.count--;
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
            if (all[end].feasibility) {
                APPEND(m->source, end);
                TRY(add_bundle(m, cuts, model_cut_count(m), price));
            } else if (reference < 0 || all[end].weight > all[reference].weight) {
                reference = end;
            }
        }
        if (reference < 0 || feasibility_only)
            continue;
        APPEND(*references, reference);
        TRY(add_group(m, cuts, first, end, reference, price));
    }
    RESERVE(m->by_group, references->count);
    return NULL;
}

static void add_references(model *m, const cut_list *cuts, const double *price,
                           const int_list *references)
{
    double *constants = m->by_group.at, largest = 0;
    for (size_t k = 0; k < references->count; k++)
        largest = fmax(largest, cut_largest_entry(cuts, references->at[k]));
    reproducible_sum_begin(&m->reproducible_sum, largest, references->count);
    for (size_t k = 0; k < references->count; k++) {
        const cut *c = &cuts->cuts.at[references->at[k]];
        constants[k] = c->constant;
        for (size_t e = c->first; e < c->first + (size_t)c->length; e++) {
            int at = m->position[cuts->index.at[e]];
            if (at >= 0)
                reproducible_sum_add(&m->reproducible_sum, at, cuts->value.at[e]);
            else
                constants[k] += cuts->value.at[e] * price[cuts->index.at[e]];
        }
    }
    reproducible_sum_end(&m->reproducible_sum, m->price_count, m->base);
    m->offset += reproducible_sum_of(m->comm, constants, references->count);
}

failure *model_add(model *m, const cut_list *cuts, const double *price, bool feasibility_only)
{
    int_list references = {0};
    failure *failed =
        comm_agree(m->comm, add_bundles(m, cuts, price, feasibility_only, &references));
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

FOR_EACH_PROCESSOR static void price_bundles(const model *m, const double *u, double *by_cut)
{
    FOR_BUNDLES (b, m) {
        const int *row = m->rows.at + b->first_row;
        const double *column = m->entries.at + b->first_entry;
        double *value = by_cut + bundle_first_differing(b), *own = m->dense_rows;
        by_cut[b->first_cut] = 0;
        for (int r = 0; r < b->row_count; r++)
            own[r] = u[row[r]];
        if (is_large(b))
            cblas_dgemv(CblasColMajor, CblasTrans, b->row_count, b->column_count, 1, column,
                        b->row_count, own, 1, 0, value, 1);
        else
            for (int j = 0; j < b->column_count; j++, column += b->row_count)
                value[j] = dot_by_quads(column, own, b->row_count);
    }
}

void model_price_cuts(const model *m, const double *u, double *by_cut)
{
    price_bundles(m, u, by_cut);
}

FOR_EACH_PROCESSOR static void sum_quantities(model *m, const double *by_cut)
{
    const reproducible_sum sums = m->reproducible_sum;
    FOR_BUNDLES (b, m) {
        const int *row = m->rows.at + b->first_row;
        const double *weight = by_cut + bundle_first_differing(b);
        if (is_large(b)) {
            cblas_dgemv(CblasColMajor, CblasNoTrans, b->row_count, b->column_count, 1,
                        m->entries.at + b->first_entry, b->row_count, weight, 1, 0, m->dense_rows,
                        1);
            for (int r = 0; r < b->row_count; r++)
                reproducible_sum_add(&sums, row[r], m->dense_rows[r]);
            continue;
        }
        int r = 0;
        for (; r + QUAD <= b->row_count; r += QUAD) {
            const double *entry = m->entries.at + b->first_entry + r;
            quad term = {0};
            for (int j = 0; j < b->column_count; j++, entry += b->row_count)
                term += weight[j] * QUAD_AT(entry);
            reproducible_sum_add_quad(&sums, row + r, &term);
        }
        for (; r < b->row_count; r++) {
            const double *entry = m->entries.at + b->first_entry + r;
            double term = 0;
            for (int j = 0; j < b->column_count; j++, entry += b->row_count)
                term += weight[j] * *entry;
            reproducible_sum_add(&sums, row[r], term);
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
    reproducible_sum_begin(&m->reproducible_sum, largest, m->bundles.count);
    sum_quantities(m, by_cut);
    reproducible_sum_end(&m->reproducible_sum, m->price_count, y);
}
