#include "formats/model/quadratic.h"

#include "common/data/smooth_program.h"

failure *quadratic_add(entry_list *q, int i, int j, double value)
{
    APPEND(*q, (linear_entry){i > j ? i : j, i > j ? j : i, value});
    return NULL;
}

int quadratic_compare(const void *one, const void *other)
{
    const linear_entry *a = one, *b = other;
    return a->column != b->column ? a->column - b->column : a->row - b->row;
}

void quadratic_merge(entry_list *q)
{
    size_t kept = 0;
    if (q->count > 1)
        qsort(q->at, q->count, sizeof *q->at, quadratic_compare);
    for (size_t k = 0; k < q->count;) {
        linear_entry sum = q->at[k++];
        for (; k < q->count && quadratic_compare(&sum, &q->at[k]) == 0; k++)
            sum.value += q->at[k].value;
        if (sum.value != 0)
            q->at[kept++] = sum;
    }
    q->count = kept;
}

static failure *add_input(term_list *t, int variable)
{
    APPEND(t->variable, variable);
    APPEND(t->coefficient, 1);
    return terms_end_input(t, 0);
}

failure *quadratic_to_terms(const entry_list *q, term_list *to)
{
    static const term_step SQUARE = {.p = 2, .kind = OPERATION_POWER};
    static const term_step PRODUCT = {.kind = OPERATION_PRODUCT, .b = 1};
    for (size_t k = 0; k < q->count; k++) {
        linear_entry e = q->at[k];
        bool diagonal = e.row == e.column;
        APPEND(to->all, (curved_term){.weight = diagonal ? e.value / 2 : e.value,
                                      .row = OBJECTIVE_ROW,
                                      .first_input = (int)to->offset.count,
                                      .inputs = diagonal ? 1 : 2,
                                      .first_step = (int)to->steps.count,
                                      .steps = 1});
        APPEND(to->steps, diagonal ? SQUARE : PRODUCT);
        TRY(add_input(to, e.column));
        if (!diagonal)
            TRY(add_input(to, e.row));
    }
    return NULL;
}
