#include "common/data/terms.h"

bool term_like_the_last(const term_list *all, int k)
{
    if (k == 0)
        return false;
    const curved_term *one = &all->all.at[k], *last = one - 1;
    int first = term_first_entry(all, one), count = term_end_entry(all, one) - first;
    return count == term_end_entry(all, last) - term_first_entry(all, last) &&
           (count == 0 ||
            memcmp(all->variable.at + first, all->variable.at + term_first_entry(all, last),
                   (size_t)count * sizeof(int)) == 0);
}

failure *terms_end_input(term_list *t, double offset)
{
    if (!t->first.count)
        APPEND(t->first, 0);
    APPEND(t->first, (int)t->variable.count);
    APPEND(t->offset, offset);
    return NULL;
}

failure *terms_copy_one(term_list *to, const term_list *from, curved_term one, const int *renamed)
{
    curved_term copy = one;
    copy.first_input = (int)to->offset.count;
    copy.first_step = (int)to->steps.count;
    for (int k = one.first_input; k < one.first_input + one.inputs; k++) {
        for (int e = from->first.at[k]; e < from->first.at[k + 1]; e++) {
            APPEND(to->variable, renamed[from->variable.at[e]]);
            APPEND(to->coefficient, from->coefficient.at[e]);
        }
        TRY(terms_end_input(to, from->offset.at[k]));
    }
    for (int s = 0; s < one.steps; s++)
        APPEND(to->steps, from->steps.at[one.first_step + s]);
    APPEND(to->all, copy);
    return NULL;
}

void terms_free(term_list *t)
{
    free(t->all.at);
    free(t->steps.at);
    free(t->first.at);
    free(t->variable.at);
    free(t->coefficient.at);
    free(t->offset.at);
    *t = (term_list){0};
}

failure *terms_pack(const term_list *t, record *to)
{
    RECORD_PUT_LIST(to, "terms", t->all);
    RECORD_PUT_LIST(to, "steps", t->steps);
    RECORD_PUT_LIST(to, "inputs", t->first);
    RECORD_PUT_LIST(to, "input variables", t->variable);
    RECORD_PUT_LIST(to, "input coefficients", t->coefficient);
    RECORD_PUT_LIST(to, "input offsets", t->offset);
    return NULL;
}

failure *terms_unpack(term_list *t, const record *from)
{
    RECORD_GET_LIST(from, "terms", t->all);
    RECORD_GET_LIST(from, "steps", t->steps);
    RECORD_GET_LIST(from, "inputs", t->first);
    RECORD_GET_LIST(from, "input variables", t->variable);
    RECORD_GET_LIST(from, "input coefficients", t->coefficient);
    RECORD_GET_LIST(from, "input offsets", t->offset);
    return NULL;
}
