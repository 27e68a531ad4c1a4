#include "formats/lp/brackets.h"

#include "formats/lp/words.h"
#include "formats/model/quadratic.h"

/* The closing bracket may follow a name at once, which may have brackets of its own: y[1]]/2. */
static size_t length_in_brackets(const char *at)
{
    size_t length = lp_name_length(at);
    int depth = 0;
    for (size_t k = 0; k < length; k++) {
        depth += (at[k] == '[') - (at[k] == ']');
        if (depth < 0)
            return k;
    }
    return length;
}

static failure *read_factor(lp_reader *r, int *j)
{
    scanner *s = r->text;
    size_t length = scanner_next_word(s) ? length_in_brackets(s->at) : 0;
    return length ? lp_take_column(r, length, j) : scanner_expected(s, "the name of a variable");
}

static bool accept_next(scanner *s, char c)
{
    return scanner_next_word(s) && scanner_accept(s, c);
}

static bool accept_two(scanner *s)
{
    double value = 0;
    scanner after = *s;
    if (!lp_accept_number(&after, &value) || value != 2)
        return false;
    *s = after;
    return true;
}

/* Within the brackets stands x'Qx, which has each entry off the diagonal twice. */
static failure *read_product(lp_reader *r, double factor)
{
    scanner *s = r->text;
    double size = 1;
    int i = 0, j = 0;
    if (lp_accept_number(s, &size))
        scanner_accept(s, '*');
    if (isinf(model_bound(size)))
        return scanner_failure(s, "found %g, expected a coefficient below 1e20", size);
    TRY(read_factor(r, &i));
    if (accept_next(s, '*'))
        TRY(read_factor(r, &j));
    else if (!scanner_accept(s, '^'))
        return scanner_expected(s, "^ 2, or * and a second variable");
    else if (accept_two(s))
        j = i;
    else
        return scanner_expected(s, "the exponent 2");
    return quadratic_add(&r->model->quadratic, i, j, factor * (i == j ? size : size / 2));
}

failure *lp_read_brackets(lp_reader *r, double factor)
{
    scanner *s = r->text;
    s->at++;
    for (bool first = true; !accept_next(s, ']'); first = false) {
        double sign = lp_accept_signs(s);
        if (sign == 0 && !first)
            return scanner_expected(s, "+, - or ]");
        TRY(read_product(r, sign < 0 ? -factor : factor));
    }
    /* Without it, some solvers halve the terms all the same, and some do not. */
    if (!accept_next(s, '/') || !accept_two(s))
        return scanner_expected(s, "/ 2 after the objective's quadratic terms");
    return NULL;
}
