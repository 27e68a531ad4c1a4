/* Where all blocks are linear model files, they and the limits make one LP. Its answer comes with a
 * proof, which no price under a price limit can give. */
#include "problems/couple/joint_lp.h"

bool joint_lp_is_possible(const coupling *c)
{
    bool linear = true;
    for (size_t k = 0; k < c->blocks.count; k++)
        linear &= c->blocks.at[k].model.path && !c->blocks.at[k].model.nonlinear;
    return linear;
}

static failure *add_block(joint_lp *whole, const linear_model *m)
{
    const linear_program *p = &m->program;
    int first_row = program_rows(&whole->lp), first_column = program_columns(&whole->lp);
    APPEND(whole->first_column, first_column);
    whole->constant += m->constant;
    for (int j = 0; j < program_columns(p); j++)
        TRY(program_add_column(&whole->lp, p->columns.at[j]));
    for (int i = 0; i < program_rows(p); i++)
        TRY(program_add_row(&whole->lp, p->rows.at[i].lower, p->rows.at[i].upper));
    for (const linear_entry *e = p->entries.at; e < p->entries.at + p->entries.count; e++)
        TRY(program_add_entry(&whole->lp, first_row + e->row, first_column + e->column, e->value));
    return NULL;
}

/* Adds a good's total, times this factor, to the row that is being built. */
static failure *add_total(joint_lp *whole, int good, double factor)
{
    const coupling *c = whole->coupling;
    for (size_t k = 0; k < c->blocks.count && factor != 0; k++) {
        int column = c->blocks.at[k].model.column[good];
        if (column >= 0)
            TRY(program_add_entry(&whole->lp, program_rows(&whole->lp),
                                  whole->first_column.at[k] + column, factor));
    }
    return NULL;
}

failure *joint_lp_open(joint_lp *whole, const coupling *c)
{
    *whole = (joint_lp){.coupling = c};
    for (size_t k = 0; k < c->blocks.count; k++)
        TRY(add_block(whole, &c->blocks.at[k].model.written.linear));
    APPEND(whole->first_column, program_columns(&whole->lp));
    whole->first_limit = program_rows(&whole->lp);
    for (int k = 0; k < (int)c->limits.count; k++) {
        const limit *l = &c->limits.at[k];
        if (l->good < 0)
            continue;
        double side = l->sign * l->bound;
        TRY(add_total(whole, l->good, l->sign));
        TRY(program_add_row(&whole->lp, l->equality ? side : -INFINITY, side));
        APPEND(whole->limit, k);
    }
    return NULL;
}

failure *joint_lp_add_tangent(joint_lp *whole, int which, const double *slope, double side)
{
    for (int i = 0; i < goods_count(whole->coupling); i++)
        TRY(add_total(whole, i, slope[i]));
    APPEND(whole->limit, which);
    return program_add_row(&whole->lp, -INFINITY, side);
}

failure *joint_lp_solve(joint_lp *whole, linear_answer *found)
{
    TRY(linear_load(&whole->solver, &whole->lp));
    return linear_solve(&whole->solver, &whole->lp, NULL, found);
}

void joint_lp_close(joint_lp *whole)
{
    linear_close(&whole->solver);
    program_free(&whole->lp);
    free(whole->first_column.at);
    free(whole->limit.at);
}

failure *joint_lp_optimum(const coupling *c, double *cost)
{
    joint_lp whole = {0};
    linear_answer found = {0};
    failure *failed = joint_lp_open(&whole, c);
    failed = failed ? failed : joint_lp_solve(&whole, &found);
    if (!failed && found.status == LINEAR_OPTIMAL)
        *cost = whole.constant + found.value;
    joint_lp_close(&whole);
    return failed;
}
