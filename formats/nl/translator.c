/* Turns the library's expression trees into linear entries and terms. Sums and constant factors are
 * taken apart as far as they go, so that terms are small. Within a term, each affine part becomes
 * one input. */
#include "formats/nl/nl.h"

#ifdef WALRAS_HAS_ASL
#include "formats/nl/translator.h"

/* The format's numbers for operators. */
enum {
    PLUS,
    MINUS,
    TIMES,
    OVER,
    POWER = 5,
    NEGATE = 16,
    SQRT = 39,
    LOG10 = 42,
    SUM_LIST = 54,
    PIECEWISE_LINEAR = 64
};

static const struct {
    int code;
    operation kind;
} PLAIN_FUNCTIONS[] = {{37, OPERATION_TANH},  {38, OPERATION_TAN},   {40, OPERATION_SINH},
                       {41, OPERATION_SIN},   {43, OPERATION_LOG},   {44, OPERATION_EXP},
                       {45, OPERATION_COSH},  {46, OPERATION_COS},   {47, OPERATION_ATANH},
                       {49, OPERATION_ATAN},  {50, OPERATION_ASINH}, {51, OPERATION_ASIN},
                       {52, OPERATION_ACOSH}, {53, OPERATION_ACOS}};

typedef struct summand {
    expr *e;
    double weight;
} summand;

/* A variable of the model's own, or one that it defines by a formula. */
typedef struct symbol {
    double weight; /* in the sum that is being gathered */
    bool gathered;
    enum { UNSEEN, AFFINE, CURVED } shape;
    int term, operand; /* 1 + the last term that used it, and what it is there */
} symbol;

struct translator {
    ASL_fg *asl;
    convex_model *model;
    int row;
    int number_code, power_code; /* these differ between versions of the library */
    symbol *symbols;
    int below; /* a definition may use only earlier symbols */
    /* The sum that is being gathered. */
    int *variables, variable_count, definitions, highest;
    double constant;
    LIST(summand) curved;
    curved_term term; /* the one that is being compiled */
};

static int code_of(const expr *e)
{
    return (int)(size_t)e->op; /* NOLINT(*.NullDereference): operators have their operands. */
}

/* -1 if it is no symbol. */
static int symbol_of(const translator *t, const expr *e)
{
    const ASL_fg *asl = t->asl;
    return e->op == var_e->op ? (int)((const expr_v *)e - var_e) : -1;
}

static int symbol_in(const translator *t, const linpart *part)
{
    const ASL_fg *asl = t->asl;
    return (int)(((const char *)part->v.rp - (const char *)&var_e->v) / (ptrdiff_t)sizeof *var_e);
}

static cexp1 definition_of(const translator *t, int k)
{
    const ASL_fg *asl = t->asl;
    k -= n_var;
    return k < ncom0 ? (cexp1){cexps[k].e, cexps[k].nlin, cexps[k].L} : cexps1[k - ncom0];
}

static bool is_number(const translator *t, const expr *e, double *value)
{
    if (code_of(e) == t->number_code)
        *value = ((const expr_n *)e)->v;
    return code_of(e) == t->number_code;
}

/* If e is a multiple of something, returns that, and multiplies the weight. */
static expr *multiple_of(const translator *t, const expr *e, double *weight)
{
    double factor = -1;
    int code = code_of(e);
    bool of_right = code == TIMES && is_number(t, e->L.e, &factor);
    if (!of_right && code != NEGATE &&
        !((code == TIMES || code == OVER) && is_number(t, e->R.e, &factor)))
        return NULL;
    *weight = code == OVER ? *weight / factor : *weight * factor;
    return of_right ? e->R.e : e->L.e;
}

/* NOLINTBEGIN(misc-no-recursion): expressions are trees. */

static bool is_affine(const translator *t, const expr *e)
{
    double weight = 1;
    int code = code_of(e), k = symbol_of(t, e);
    if (k >= 0 || code == t->number_code)
        return k < 0 || t->symbols[k].shape == AFFINE;
    if (code == PLUS || code == MINUS)
        return is_affine(t, e->R.e) && is_affine(t, e->L.e);
    for (expr **part = e->L.ep; code == SUM_LIST && part < e->R.ep; part++)
        if (!is_affine(t, *part))
            return false;
    const expr *inner = multiple_of(t, e, &weight);
    return code == SUM_LIST || (inner && is_affine(t, inner));
}

static failure *refuse(const translator *t, const char *what)
{
    if (t->row == OBJECTIVE_ROW)
        return failure_new(WALRAS_BAD_INPUT, "the objective %s", what);
    return failure_new(WALRAS_BAD_INPUT, "constraint %s %s",
                       names_at(&t->model->linear.rows, t->row), what);
}

static failure *check_symbol(const translator *t, int k)
{
    const ASL_fg *asl = t->asl;
    bool sound = k < t->below && (k < n_var || definition_of(t, k).e);
    return sound ? NULL : refuse(t, "uses a variable before its definition");
}

static failure *gather_symbol(translator *t, int k, double weight)
{
    const ASL_fg *asl = t->asl;
    TRY(check_symbol(t, k));
    symbol *s = &t->symbols[k];
    s->weight = (s->gathered ? s->weight : 0) + weight;
    if (!s->gathered && k < n_var)
        t->variables[t->variable_count++] = k;
    t->definitions += !s->gathered && k >= n_var;
    t->highest = k > t->highest ? k : t->highest;
    s->gathered = true;
    return NULL;
}

static failure *gather(translator *t, expr *e, double weight)
{
    double number = 0;
    int code = code_of(e);
    if (is_number(t, e, &number)) {
        t->constant += weight * number;
        return NULL;
    }
    if (symbol_of(t, e) >= 0)
        return gather_symbol(t, symbol_of(t, e), weight);
    if (code == PLUS || code == MINUS) {
        TRY(gather(t, e->L.e, weight));
        return gather(t, e->R.e, code == PLUS ? weight : -weight);
    }
    for (expr **part = e->L.ep; code == SUM_LIST && part < e->R.ep; part++)
        TRY(gather(t, *part, weight));
    expr *inner = multiple_of(t, e, &weight);
    if (inner)
        return gather(t, inner, weight);
    if (code != SUM_LIST && weight != 0)
        APPEND(t->curved, (summand){e, weight});
    return NULL;
}

/* From the last definition down, so that each is opened once however many others use it. */
static failure *open_definitions(translator *t)
{
    int below = t->below;
    for (int k = t->highest; t->definitions > 0; k--) {
        symbol *s = &t->symbols[k];
        if (!s->gathered)
            continue;
        cexp1 d = definition_of(t, k);
        s->gathered = false;
        t->definitions--;
        t->below = k;
        for (int e = 0; e < d.nlin; e++)
            TRY(gather_symbol(t, symbol_in(t, &d.L[e]), s->weight * d.L[e].fac));
        TRY(gather(t, d.e, s->weight));
    }
    t->below = below;
    t->highest = 0;
    return NULL;
}

/* Until a term is whole, its inputs count down from -1 and its steps up from 0. */
static failure *end_input(translator *t, int *operand)
{
    term_list *all = &t->model->terms;
    TRY(open_definitions(t));
    for (int e = 0; e < t->variable_count; e++) {
        symbol *s = &t->symbols[t->variables[e]];
        s->gathered = false;
        APPEND(all->variable, t->variables[e]);
        APPEND(all->coefficient, s->weight);
    }
    TRY(terms_end_input(all, t->constant));
    t->variable_count = 0;
    t->constant = 0;
    *operand = -++t->term.inputs;
    return NULL;
}

static failure *add_step(translator *t, term_step step, int *operand)
{
    step.b = step.kind >= OPERATION_SCALE ? step.a : step.b;
    APPEND(t->model->terms.steps, step);
    *operand = t->term.steps++;
    return NULL;
}

static failure *compile(translator *t, expr *e, int *operand);

static failure *compile_symbol(translator *t, int k, int *operand)
{
    TRY(check_symbol(t, k));
    symbol *s = &t->symbols[k];
    if (s->term == terms_count(&t->model->terms) + 1) {
        *operand = s->operand;
        return NULL;
    }
    if (s->shape == AFFINE) {
        TRY(gather_symbol(t, k, 1));
        TRY(end_input(t, operand));
    } else {
        cexp1 d = definition_of(t, k);
        int below = t->below, part = 0;
        t->below = k;
        TRY(compile(t, d.e, operand));
        for (int e = 0; e < d.nlin; e++) {
            TRY(compile_symbol(t, symbol_in(t, &d.L[e]), &part));
            TRY(add_step(t, (term_step){1, d.L[e].fac, OPERATION_SUM, *operand, part}, operand));
        }
        t->below = below;
    }
    s->term = terms_count(&t->model->terms) + 1;
    s->operand = *operand;
    return NULL;
}

static failure *apply(translator *t, operation kind, double p, expr *argument, int *operand)
{
    TRY(compile(t, argument, operand));
    return add_step(t, (term_step){.p = p, .kind = kind, .a = *operand}, operand);
}

static failure *combine(translator *t, operation kind, double q, expr *right, int *operand)
{
    int other = 0;
    TRY(compile(t, right, &other));
    return add_step(t, (term_step){1, q, kind, *operand, other}, operand);
}

static failure *compile_power(translator *t, expr *base, expr *exponent, int *operand)
{
    double number = 2;
    if (!exponent || is_number(t, exponent, &number)) {
        if (number != 0)
            return apply(t, number == 1 ? OPERATION_SCALE : OPERATION_POWER, number, base, operand);
        t->constant = 1;
        TRY(end_input(t, operand));
        return add_step(t, (term_step){.p = 1, .kind = OPERATION_SCALE, .a = *operand}, operand);
    }
    if (is_number(t, base, &number)) {
        TRY(apply(t, OPERATION_SCALE, log(number), exponent, operand));
    } else {
        TRY(apply(t, OPERATION_LOG, 0, base, operand));
        TRY(combine(t, OPERATION_PRODUCT, 0, exponent, operand));
    }
    return add_step(t, (term_step){.kind = OPERATION_EXP, .a = *operand}, operand);
}

static failure *compile_function(translator *t, expr *e, int *operand)
{
    int code = code_of(e);
    for (size_t k = 0; k < COUNT_OF(PLAIN_FUNCTIONS); k++)
        if (PLAIN_FUNCTIONS[k].code == code)
            return apply(t, PLAIN_FUNCTIONS[k].kind, 0, e->L.e, operand);
    if (code == SQRT)
        return apply(t, OPERATION_POWER, 0.5, e->L.e, operand);
    if (code == POWER || (code >= t->power_code && code < t->power_code + 3))
        return compile_power(t, e->L.e, code == t->power_code + 1 ? NULL : e->R.e, operand);
    if (code == PIECEWISE_LINEAR)
        return refuse(t, "has a piecewise-linear term, which is not smooth");
    if (code != LOG10) {
        char what[128];
        snprintf(what, sizeof what,
                 "uses operator o%d, which like abs, min, max and if is not smooth", code);
        return refuse(t, what);
    }
    TRY(apply(t, OPERATION_LOG, 0, e->L.e, operand));
    return add_step(t, (term_step){.p = M_LOG10E, .kind = OPERATION_SCALE, .a = *operand}, operand);
}

static failure *compile(translator *t, expr *e, int *operand)
{
    double weight = 1;
    int code = code_of(e);
    if (symbol_of(t, e) >= 0)
        return compile_symbol(t, symbol_of(t, e), operand);
    if (is_affine(t, e)) {
        TRY(gather(t, e, 1));
        return end_input(t, operand);
    }
    expr *inner = multiple_of(t, e, &weight);
    if (inner)
        return apply(t, OPERATION_SCALE, weight, inner, operand);
    if (code == SUM_LIST) {
        TRY(compile(t, *e->L.ep, operand));
        for (expr **part = e->L.ep + 1; part < e->R.ep; part++)
            TRY(combine(t, OPERATION_SUM, 1, *part, operand));
        return NULL;
    }
    if (code > OVER)
        return compile_function(t, e, operand);
    TRY(compile(t, e->L.e, operand));
    return combine(t,
                   code == TIMES  ? OPERATION_PRODUCT
                   : code == OVER ? OPERATION_QUOTIENT
                                  : OPERATION_SUM,
                   code == MINUS ? -1 : 1, e->R.e, operand);
}

/* NOLINTEND(misc-no-recursion) */

static failure *add_term(translator *t, summand part)
{
    term_list *all = &t->model->terms;
    int result = 0;
    if (!isfinite(part.weight))
        return refuse(t, "has a factor that is not finite");
    t->term = (curved_term){.weight = part.weight,
                            .row = t->row,
                            .first_input = (int)all->offset.count,
                            .first_step = (int)all->steps.count};
    TRY(compile(t, part.e, &result));
    for (term_step *s = all->steps.at + t->term.first_step; s < all->steps.at + all->steps.count;
         s++) {
        s->a = s->a < 0 ? -s->a - 1 : t->term.inputs + s->a;
        s->b = s->b < 0 ? -s->b - 1 : t->term.inputs + s->b;
    }
    APPEND(all->all, t->term);
    return NULL;
}

static failure *add_linear_part(translator *t)
{
    linear_model *m = &t->model->linear;
    double check = t->constant;
    for (int e = 0; e < t->variable_count; e++) {
        int j = t->variables[e];
        double weight = t->symbols[j].weight;
        t->symbols[j].gathered = false;
        check += weight;
        if (t->row == OBJECTIVE_ROW)
            m->program.columns.at[j].cost = weight;
        else if (weight != 0)
            TRY(program_add_entry(&m->program, t->row, j, weight));
    }
    if (!isfinite(check))
        return refuse(t, "has a coefficient that is not finite");
    t->variable_count = 0;
    if (t->row == OBJECTIVE_ROW) {
        m->constant = t->constant;
    } else {
        m->program.rows.at[t->row].lower -= t->constant;
        m->program.rows.at[t->row].upper -= t->constant;
        APPEND(t->model->row_constant, t->constant);
    }
    t->constant = 0;
    return NULL;
}

failure *translator_add(translator *t, int row, expr *e, const cgrad *in_row,
                        const ograd *in_objective)
{
    double sense = row == OBJECTIVE_ROW ? t->model->linear.sense : 1;
    t->row = row;
    t->curved.count = 0;
    for (; in_row; in_row = in_row->next)
        TRY(gather_symbol(t, in_row->varno, in_row->coef));
    for (; in_objective; in_objective = in_objective->next)
        TRY(gather_symbol(t, in_objective->varno, sense * in_objective->coef));
    TRY(gather(t, e, sense));
    TRY(open_definitions(t));
    TRY(add_linear_part(t));
    for (size_t k = 0; k < t->curved.count; k++)
        TRY(add_term(t, t->curved.at[k]));
    return NULL;
}

failure *translator_open(translator **opened, ASL_fg *asl, convex_model *m)
{
    translator *t = *opened = malloc(sizeof *t);
    NEED(t);
    int variable_code = code_of((const expr *)var_e), count = n_var + ncom0 + ncom1;
    *t = (translator){.asl = asl,
                      .model = m,
                      .below = count,
                      .number_code = variable_code - 2,
                      .power_code = variable_code == 82 ? 76 : 81};
    NEED(t->symbols = calloc((size_t)count + 1, sizeof *t->symbols));
    NEED(t->variables = calloc((size_t)n_var, sizeof *t->variables));
    for (int k = 0; k < count; k++) {
        cexp1 d = k < n_var ? (cexp1){0} : definition_of(t, k);
        bool affine = k < n_var || (d.e && is_affine(t, d.e));
        for (int e = 0; e < d.nlin; e++)
            affine &= t->symbols[symbol_in(t, &d.L[e])].shape == AFFINE;
        t->symbols[k].shape = affine ? AFFINE : CURVED;
    }
    return NULL;
}

void translator_close(translator *t)
{
    if (!t)
        return;
    free(t->symbols);
    free(t->variables);
    free(t->curved.at);
    free(t);
}

#endif
