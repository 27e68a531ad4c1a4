/* Looks at a model's structure, and chooses the method. */
#include "problems/solve/plan.h"

#include "problems/blocks/detect.h"
#include "problems/solve/linking.h"
#include "workers/barrier/structure.h"
#include "workers/solvers/linear/linear.h"

#include <stdio.h>

/* Benders' master is an integer program that is solved at each iteration, so it is chosen only for
 * so many linking columns, and this share of all. */
static const double FEW_LINKING_COLUMNS = 200, FEW_LINKING_SHARE = 0.2;
/* The Lagrangian master is dense in the linking rows. */
enum { FEW_LINKING_ROWS = 2000 };

typedef struct chooser {
    solve_plan *plan;
    const convex_model *model;
    const linear_program *program;
    plan_request asked;
    char found[256]; /* in words */
} chooser;

static const char *plural(int count)
{
    return count == 1 ? "" : "s";
}

static const char *kind_of(const chooser *c)
{
    if (c->plan->nonlinear)
        return "a nonlinear program";
    return c->model->terms.all.count ? "a quadratic program"
           : c->plan->integer        ? "an integer program"
                                     : "an LP";
}

static failure *settle(chooser *c, solve_method method, const char *why)
{
    int rows = program_rows(c->program), columns = program_columns(c->program);
    c->plan->method = method;
    notify(c->asked.explanation, "%s of %d row%s and %d column%s%s; method %s, %s", kind_of(c),
           rows, plural(rows), columns, plural(columns), c->found, solve_method_name(method),
           c->asked.method == METHOD_AUTO ? why : "as asked");
    return NULL;
}

static void describe(chooser *c, int blocks, int count, const char *what)
{
    snprintf(c->found, sizeof c->found, ", with %d block%s and %d linking %s%s", blocks,
             plural(blocks), count, what, plural(count));
}

static failure *count_row_blocks(const linear_program *p, const int *row_block, arena *scratch,
                                 block_counts *counts)
{
    int *numbers = NULL;
    double *entries = NULL;
    size_t blocks = 0;
    NEW(scratch, numbers, p->rows.count);
    NEW(scratch, entries, p->rows.count);
    for (int i = 0; i < program_rows(p); i++)
        if (row_block[i] != LINKING)
            numbers[blocks++] = row_block[i];
        else
            counts->linking_rows += isfinite(p->rows.at[i].lower) || isfinite(p->rows.at[i].upper);
    blocks = sort_distinct_ints(numbers, blocks);
    counts->blocks = (int)blocks;
    double all = 0, largest = 0;
    for (size_t k = 0; k < p->entries.count; k++) {
        int block = find_sorted_int(numbers, blocks, row_block[p->entries.at[k].row]);
        all += block >= 0;
        largest = block >= 0 ? fmax(largest, ++entries[block]) : largest;
    }
    counts->largest_share = largest / fmax(all, 1);
    return NULL;
}

static failure *find_linking_rows(chooser *c, block_counts *counts)
{
    int_list *row_block = &c->plan->row_block;
    arena scratch = {0};
    RESIZE(*row_block, c->program->rows.count);
    if (c->asked.row_block)
        COPY(row_block->at, c->asked.row_block, row_block->count);
    else
        TRY(blocks_detect(c->program, row_block->at));
    *counts = (block_counts){0};
    failure *failed = count_row_blocks(c->program, row_block->at, &scratch, counts);
    arena_free(&scratch);
    describe(c, counts->blocks, counts->linking_rows, "row");
    return failed;
}

static failure *find_linking_columns(chooser *c, bool thorough, block_counts *counts)
{
    int_list *block = &c->plan->column_block;
    RESIZE(*block, c->program->columns.count);
    TRY(c->asked.row_block ? linking_from_rows(c->program, c->asked.row_block, block->at, counts)
                           : linking_find(c->program, thorough, block->at, counts));
    describe(c, counts->blocks, counts->linking_columns, "column");
    return NULL;
}

static failure *choose_for_integers(chooser *c)
{
    block_counts found = {0};
    if (c->asked.no_blocks)
        return settle(c, METHOD_WHOLE, "since no blocks are to be sought");
    TRY(find_linking_columns(c, false, &found));
    if (blocks_are_balanced(found) &&
        found.linking_columns <=
            fmin(FEW_LINKING_COLUMNS, FEW_LINKING_SHARE * program_columns(c->program)))
        return settle(c, METHOD_BENDERS, "since the blocks are continuous");
    TRY(find_linking_rows(c, &found));
    if (blocks_are_balanced(found) && found.linking_rows <= FEW_LINKING_ROWS)
        return settle(c, METHOD_LAGRANGIAN, "since integer blocks give a strong bound");
    c->found[0] = '\0';
    return settle(c, METHOD_WHOLE, "since no few rows or columns link it");
}

static failure *choose_interior(chooser *c)
{
    c->plan->by_suffix = c->model->block.count && !c->asked.no_blocks && c->plan->nonlinear;
    if (c->plan->by_suffix)
        snprintf(c->found, sizeof c->found, ", with a suffix that gives blocks");
    structure_counts found = {0};
    if (!c->plan->nonlinear && c->asked.explanation->receive)
        TRY(structure_survey(c->program, &found));
    if (found.linking_columns || found.linking_rows)
        snprintf(c->found, sizeof c->found, ", with %d linking column%s and %d linking row%s",
                 found.linking_columns, plural(found.linking_columns), found.linking_rows,
                 plural(found.linking_rows));
    return settle(c, METHOD_IPM, "since it is continuous");
}

static failure *choose_benders(chooser *c)
{
    block_counts found = {0};
    TRY(find_linking_columns(c, true, &found));
    if (found.blocks && found.linking_columns)
        return settle(c, METHOD_BENDERS, NULL);
    return failure_new(WALRAS_BAD_INPUT, "--method benders does not suit the model: %s",
                       !found.blocks        ? "no continuous columns are left for the blocks"
                       : c->asked.row_block ? "the blocks of the .dec file share no columns"
                                            : "no linking columns were found");
}

static int first_integer(const linear_program *p)
{
    int j = 0;
    while (!p->columns.at[j].integer)
        j++;
    return j;
}

static failure *check_suitable(const chooser *c)
{
    solve_method method = c->asked.method;
    bool curved = c->model->terms.all.count,
         smooth = method == METHOD_IPM || method == METHOD_SADDLE;
    const char *integer =
        c->plan->integer ? names_at(&c->model->linear.columns, first_integer(c->program)) : NULL;
    if (integer && curved)
        return failure_new(WALRAS_BAD_INPUT,
                           "column %s is integer, but only a linear model may have such columns",
                           integer);
    if (integer && smooth)
        return failure_new(WALRAS_BAD_INPUT,
                           "--method %s does not suit the model: column %s is integer; choose "
                           "lagrangian, benders or whole",
                           solve_method_name(method), integer);
    if (curved && !smooth && method != METHOD_AUTO)
        return failure_new(WALRAS_BAD_INPUT,
                           "--method %s does not suit the model: it is %s; choose ipm or saddle",
                           solve_method_name(method), kind_of(c));
    return NULL;
}

failure *solve_plan_choose(solve_plan *plan, const convex_model *m, plan_request asked)
{
    chooser c = {plan, m, &m->linear.program, asked, ""};
    solve_method method = asked.method;
    plan->integer = program_has_integers(c.program);
    plan->nonlinear = !convex_model_is_quadratic(m);
    plan->may_hand_over = method == METHOD_AUTO && !asked.named_dec;
    TRY(check_suitable(&c));
    if (method == METHOD_AUTO && !m->terms.all.count && asked.row_block)
        method = METHOD_LAGRANGIAN;
    if (method == METHOD_IPM || (method == METHOD_AUTO && !plan->integer))
        return choose_interior(&c);
    TRY(method == METHOD_SADDLE ? NULL : linear_require());
    if (method == METHOD_AUTO)
        return choose_for_integers(&c);
    if (method == METHOD_BENDERS)
        return choose_benders(&c);
    if (method == METHOD_LAGRANGIAN)
        TRY(find_linking_rows(&c, &(block_counts){0}));
    return settle(&c, method, "since a .dec file gives the blocks");
}
