#include "workers/oracles/scenarios/linked_blocks.h"

#include "workers/dispatch/partition.h"
#include "workers/oracles/scenarios/stage_lp.h"

#include <stdio.h>

/* In place of a group. Free rows are left out. */
enum { FIRST_STAGE = -1, LEFT_OUT = -2 };

typedef struct recourse {
    stage_lp lp;
    int group;
} recourse;

static failure *open_recourse(const event_tree *t, block_range groups, void **state)
{
    const linked_blocks *l = (const linked_blocks *)t;
    recourse *r = *state = calloc(1, sizeof *r);
    NEED(r);
    r->group = groups.first;
    return stage_lp_open(&r->lp, &l->groups[groups.first].tree, 1);
}

static void close_recourse(void *state)
{
    stage_lp_close(&((recourse *)state)->lp);
    free(state);
}

static failure *evaluate(void *state, recourse_request asked, recourse_answer *out)
{
    recourse *r = state;
    stage_answer found;
    TRY(stage_lp_solve(&r->lp, asked.x, 0, NULL, &found));
    *out = (recourse_answer){RECOURSE_EXACT, found.own_cost, found.value, out->slope, r->group};
    COPY(out->slope, r->lp.slope, r->lp.state_size);
    if (found.lp.status != LINEAR_OPTIMAL)
        out->kind = found.lp.status == LINEAR_UNBOUNDED ? RECOURSE_UNBOUNDED : RECOURSE_INFEASIBLE;
    return stage_lp_rest(&r->lp);
}

static failure *archive_recourse(void *state, archive *a)
{
    return stage_lp_archive(&((recourse *)state)->lp, a);
}

static label name_by_number(const void *kind, int number)
{
    label name;
    snprintf(name.text, sizeof name.text, "%s %d", (const char *)kind, number + 1);
    return name;
}

/* Where each row and column goes: a group, or one of the two values above; and its place there. */
typedef struct division {
    int *row_group, *row_place, *column_group, *column_place;
} division;

static failure *form_groups(linked_blocks *l, const linear_program *p, const int *block, int blocks,
                            division *d)
{
    double *work = NULL;
    int *first = NULL, *group = NULL;
    NEW(&l->memory, work, blocks);
    NEW(&l->memory, group, blocks);
    NEW(&l->memory, first, l->group_count + 1);
    for (size_t k = 0; k < p->entries.count; k++)
        if (block[p->entries.at[k].column] != LINKING_COLUMN)
            work[block[p->entries.at[k].column]]++;
    partition_into_runs(work, blocks, l->group_count, first);
    for (int g = 0; g < l->group_count; g++)
        for (int b = first[g]; b < first[g + 1]; b++)
            group[b] = g;
    for (int j = 0; j < program_columns(p); j++)
        d->column_group[j] = block[j] == LINKING_COLUMN ? FIRST_STAGE : group[block[j]];
    for (int i = 0; i < program_rows(p); i++)
        d->row_group[i] =
            isinf(p->rows.at[i].lower) && isinf(p->rows.at[i].upper) ? LEFT_OUT : FIRST_STAGE;
    for (const linear_entry *e = p->entries.at; e < p->entries.at + p->entries.count; e++)
        if (e->value != 0 && d->row_group[e->row] == FIRST_STAGE)
            d->row_group[e->row] = d->column_group[e->column];
    return NULL;
}

static linked_part *part_of(linked_blocks *l, int group)
{
    return group == FIRST_STAGE ? &l->first : &l->groups[group];
}

static stage *stage_of(linked_blocks *l, int group)
{
    return &part_of(l, group)->tree.stages.at[group != FIRST_STAGE];
}

static failure *fill_parts(linked_blocks *l, const linear_program *p, division *d)
{
    for (int j = 0; j < program_columns(p); j++) {
        linked_part *to = part_of(l, d->column_group[j]);
        d->column_place[j] = (int)to->columns.count;
        APPEND(to->columns, j);
        APPEND(stage_of(l, d->column_group[j])->program.columns, p->columns.at[j]);
    }
    for (int i = 0; i < program_rows(p); i++) {
        if (d->row_group[i] == LEFT_OUT)
            continue;
        linked_part *to = part_of(l, d->row_group[i]);
        d->row_place[i] = (int)to->rows.count;
        APPEND(to->rows, i);
        APPEND(stage_of(l, d->row_group[i])->program.rows, p->rows.at[i]);
    }
    for (const linear_entry *e = p->entries.at; e < p->entries.at + p->entries.count; e++) {
        int group = d->row_group[e->row];
        linear_entry placed = {d->row_place[e->row], d->column_place[e->column], e->value};
        if (group == LEFT_OUT || e->value == 0)
            continue;
        if (d->column_group[e->column] == group)
            APPEND(stage_of(l, group)->program.entries, placed);
        else
            APPEND(stage_of(l, group)->links, placed);
    }
    return NULL;
}

static failure *plant_tree(event_tree *t, int linking_columns)
{
    APPEND(t->stages, (stage){0});
    APPEND(t->stages, (stage){0});
    for (int j = 0; j < linking_columns; j++)
        APPEND(t->stages.at[1].state, (column_place){0, j});
    return NULL;
}

failure *linked_blocks_open(linked_blocks *l, const linear_program *p, const int *block, int blocks,
                            int groups, double constant)
{
    static const recourse_method BY_GROUP = {open_recourse, evaluate, close_recourse,
                                             archive_recourse};
    const stage_names called = {{name_by_number, "group"}, {name_by_number, "linking column"}};
    division d;
    int linking = 0;
    l->group_count = groups < blocks ? groups : blocks;
    NEW(&l->memory, l->groups, l->group_count);
    NEW(&l->memory, d.row_group, p->rows.count);
    NEW(&l->memory, d.row_place, p->rows.count);
    NEW(&l->memory, d.column_group, p->columns.count);
    NEW(&l->memory, d.column_place, p->columns.count);
    for (int j = 0; j < program_columns(p); j++)
        linking += block[j] == LINKING_COLUMN;
    for (int g = FIRST_STAGE; g < l->group_count; g++)
        TRY(plant_tree(&part_of(l, g)->tree, linking));
    TRY(form_groups(l, p, block, blocks, &d));
    TRY(fill_parts(l, p, &d));
    TRY(benders_open(&l->benders, &l->first.tree, called, constant, NULL));
    l->benders.method = &BY_GROUP;
    l->benders.engine.block_count = l->benders.engine.default_groups = l->group_count;
    return NULL;
}

void linked_blocks_close(linked_blocks *l)
{
    benders_close(&l->benders);
    for (int g = FIRST_STAGE; g < (l->groups ? l->group_count : 0); g++) {
        events_free(&part_of(l, g)->tree);
        free(part_of(l, g)->rows.at);
        free(part_of(l, g)->columns.at);
    }
    arena_free(&l->memory);
}

failure *linked_blocks_complete(const linked_blocks *l, int group, const double *linking, double *x)
{
    const linked_part *part = &l->groups[group];
    stage_lp lp;
    stage_answer found = {.lp.x = NULL};
    failure *failed = stage_lp_open(&lp, &part->tree, 1);
    failed = failed ? failed : stage_lp_solve(&lp, linking, 0, NULL, &found);
    if (!failed && !found.lp.x)
        failed = failure_new(WALRAS_STALLED, "rounding leaves a block without a solution");
    for (size_t j = 0; !failed && found.lp.x && j < part->columns.count; j++)
        x[part->columns.at[j]] = found.lp.x[j];
    stage_lp_close(&lp);
    return failed;
}

/* The group gets a copy of the linking columns, and is paid the slope for them. */
static failure *solve_with_copy(const linked_blocks *l, const stage *own, const double *slope,
                                linear_program *p, linear_solver *solver, linear_answer *found)
{
    const linear_program *first = &l->first.tree.stages.at[0].program;
    int before = program_columns(&own->program);
    TRY(program_copy(p, &own->program));
    for (int j = 0; j < program_columns(first); j++) {
        linear_column c = first->columns.at[j];
        TRY(program_add_column(p, (linear_column){-slope[j], c.lower, c.upper, false}));
    }
    for (const linear_entry *e = own->links.at; e < own->links.at + own->links.count; e++)
        TRY(program_add_entry(p, e->row, before + e->column, e->value));
    TRY(linear_load(solver, p));
    linear_inherit(solver, program_least_cost(&own->program), 0, NULL);
    return linear_solve(solver, p, NULL, found);
}

failure *linked_blocks_price(const linked_blocks *l, int group, const double *slope, double *price)
{
    const linked_part *part = &l->groups[group];
    linear_program program = {0};
    linear_solver solver = {.save_memory = true, .bound_suffices = true};
    linear_answer found = {.price = NULL};
    failure *failed =
        solve_with_copy(l, &part->tree.stages.at[1], slope, &program, &solver, &found);
    if (!failed && found.status != LINEAR_OPTIMAL)
        failed = failure_new(WALRAS_STALLED, "rounding leaves a block without prices");
    for (size_t i = 0; !failed && i < part->rows.count; i++)
        price[part->rows.at[i]] = found.price[i];
    linear_close(&solver);
    program_free(&program);
    return failed;
}
