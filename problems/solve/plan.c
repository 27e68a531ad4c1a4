#include "problems/solve/plan.h"

static const char *const NAMES[] = {
    [METHOD_IPM] = "ipm",       [METHOD_LAGRANGIAN] = "lagrangian", [METHOD_BENDERS] = "benders",
    [METHOD_SADDLE] = "saddle", [METHOD_WHOLE] = "whole",           [METHOD_AUTO] = "auto"};

enum { METHOD, INTEGER, NONLINEAR, BY_SUFFIX, MAY_HAND_OVER, CHOICES };

const char *solve_method_name(solve_method method)
{
    return NAMES[method];
}

solve_method solve_method_named(const char *name)
{
    int method = 0;
    while (method < METHOD_AUTO && strcmp(NAMES[method], name) != 0)
        method++;
    return (solve_method)method;
}

int solve_plan_column_blocks(const solve_plan *plan)
{
    int count = 0;
    for (size_t j = 0; j < plan->column_block.count; j++)
        count = plan->column_block.at[j] >= count ? plan->column_block.at[j] + 1 : count;
    return count;
}

bool solve_plan_is_saved(const record *in)
{
    return record_count(in, "plan") > 0;
}

failure *solve_plan_save(const solve_plan *plan, record *to)
{
    int choices[CHOICES] = {(int)plan->method, plan->integer, plan->nonlinear, plan->by_suffix,
                            plan->may_hand_over};
    RECORD_PUT(to, "plan", choices, CHOICES);
    if (plan->method == METHOD_LAGRANGIAN)
        RECORD_PUT(to, "row_block", plan->row_block.at, plan->row_block.count);
    if (plan->method == METHOD_BENDERS)
        RECORD_PUT(to, "column_block", plan->column_block.at, plan->column_block.count);
    return NULL;
}

static failure *load_list(const record *from, const char *name, int_list *list)
{
    RESIZE(*list, record_count(from, name));
    if (list->count)
        RECORD_GET(from, name, list->at, list->count);
    return NULL;
}

failure *solve_plan_load(solve_plan *plan, const record *from)
{
    int choices[CHOICES];
    RECORD_GET(from, "plan", choices, CHOICES);
    if (choices[METHOD] < 0 || choices[METHOD] >= METHOD_AUTO)
        return record_lacks("plan");
    plan->method = (solve_method)choices[METHOD];
    plan->integer = choices[INTEGER];
    plan->nonlinear = choices[NONLINEAR];
    plan->by_suffix = choices[BY_SUFFIX];
    plan->may_hand_over = choices[MAY_HAND_OVER];
    TRY(load_list(from, "row_block", &plan->row_block));
    return load_list(from, "column_block", &plan->column_block);
}

failure *solve_plan_check(const solve_plan *plan, const linear_program *p)
{
    bool fits = plan->integer == program_has_integers(p);
    fits &= plan->method != METHOD_LAGRANGIAN || plan->row_block.count == p->rows.count;
    fits &= plan->method != METHOD_BENDERS || plan->column_block.count == p->columns.count;
    for (size_t j = 0; j < plan->column_block.count; j++)
        fits &= plan->column_block.at[j] >= -1 && plan->column_block.at[j] < program_columns(p);
    return fits ? NULL : record_lacks("plan");
}

void solve_plan_free(solve_plan *plan)
{
    free(plan->row_block.at);
    free(plan->column_block.at);
}
