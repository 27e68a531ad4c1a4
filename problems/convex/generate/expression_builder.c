#include "problems/convex/generate/expression_builder.h"

#include <stdio.h>

static failure *add_name(names *to, const char *format, va_list arguments)
{
    char name[128];
    vsnprintf(name, sizeof name, format, arguments);
    return names_add(to, name);
}

static failure *add_column(expression_builder *s, double lower, double upper, double start)
{
    APPEND(s->start, start);
    APPEND(s->block, s->next_block);
    return program_add_column(&s->model.program, (linear_column){.lower = lower, .upper = upper});
}

int builder_variable(expression_builder *s, double lower, double upper, double start,
                     const char *name, ...)
{
    va_list arguments;
    va_start(arguments, name);
    s->failed = s->failed ? s->failed : add_name(&s->model.columns, name, arguments);
    va_end(arguments);
    s->failed = s->failed ? s->failed : add_column(s, lower, upper, start);
    return program_columns(&s->model.program) - 1;
}

int builder_row(expression_builder *s, double lower, double upper, const char *name, ...)
{
    va_list arguments;
    va_start(arguments, name);
    s->failed = s->failed ? s->failed : add_name(&s->model.rows, name, arguments);
    va_end(arguments);
    s->failed = s->failed ? s->failed : program_add_row(&s->model.program, lower, upper);
    return program_rows(&s->model.program) - 1;
}

void builder_entry(expression_builder *s, int row, int variable, double coefficient)
{
    s->failed =
        s->failed ? s->failed : program_add_entry(&s->model.program, row, variable, coefficient);
}

static failure *append_token(expression_builder *s, expression_token token)
{
    APPEND(s->tokens, token);
    return NULL;
}

static void add_token(expression_builder *s, char kind, double number)
{
    s->failed = s->failed ? s->failed : append_token(s, (expression_token){kind, number});
}

void builder_summand(expression_builder *s, int row)
{
    add_token(s, 'r', row);
}

void builder_formula(expression_builder *s, const char *formula, ...)
{
    static const char OPERATORS[] = "+*^le";
    static const double CODES[] = {0, 2, 5, 43, 44};
    va_list arguments;
    va_start(arguments, formula);
    for (const char *c = formula; *c; c++) {
        if (*c == 'n')
            add_token(s, 'n', va_arg(arguments, double));
        else if (*c == 'v' || *c == 's')
            add_token(s, *c, va_arg(arguments, int));
        else if (*c != ' ')
            add_token(s, 'o', CODES[strchr(OPERATORS, *c) - OPERATORS]);
    }
    va_end(arguments);
}
