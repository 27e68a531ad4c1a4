#include "workers/oracles/scenarios/equivalent.h"

failure *walk_open(tree_walk *w, const event_tree *t)
{
    *w = (tree_walk){.tree = t};
    NEW(&w->memory, w->path, events_stages(t));
    NEW(&w->memory, w->value, t->sites.count);
    w->path[0].probability = 1;
    return NULL;
}

void walk_close(tree_walk *w)
{
    stage_free(&w->scratch);
    arena_free(&w->memory);
    *w = (tree_walk){0};
}

void walk_start(tree_walk *w, int first, int count)
{
    w->stage = 0;
    w->path[1] = (walk_step){FIRST_BRANCHING, .index = first - 1, .end = first + count};
}

bool walk_next(tree_walk *w)
{
    if (w->stage + 1 < events_stages(w->tree) && w->stage++ > 0)
        w->path[w->stage] =
            (walk_step){w->below, .index = -1, .end = (int)events_count(w->tree, w->below)};
    while (w->stage > 0 && ++w->path[w->stage].index == w->path[w->stage].end)
        w->stage--;
    if (w->stage == 0)
        return false;
    walk_step *step = &w->path[w->stage];
    event made = events_make(w->tree, step->at, step->index, w->value);
    step->probability = step[-1].probability * made.probability;
    w->below = made.next;
    return true;
}

static failure *add_node(tree_walk *w, int number, double weight, linear_program *to)
{
    TRY(stage_copy(&w->scratch, w->tree, number));
    stage_set(&w->scratch, w->tree, number, w->value);
    const linear_program *p = &w->scratch.program;
    int first_row = program_rows(to), first_column = program_columns(to);
    w->path[number].first_column = first_column;
    for (int j = 0; j < program_columns(p); j++) {
        APPEND(to->columns, p->columns.at[j]);
        to->columns.at[first_column + j].cost *= weight;
    }
    for (int i = 0; i < program_rows(p); i++)
        APPEND(to->rows, p->rows.at[i]);
    for (size_t k = 0; k < p->entries.count; k++) {
        linear_entry e = p->entries.at[k];
        TRY(program_add_entry(to, first_row + e.row, first_column + e.column, e.value));
    }
    for (size_t k = 0; k < w->scratch.links.count; k++) {
        linear_entry e = w->scratch.links.at[k];
        column_place from = w->tree->stages.at[number].state.at[e.column];
        TRY(program_add_entry(to, first_row + e.row, w->path[from.stage].first_column + from.column,
                              e.value));
    }
    return NULL;
}

failure *equivalent_of_events(tree_walk *w, int first, int count, double first_weight,
                              linear_program *to)
{
    program_clear(to);
    TRY(add_node(w, 0, first_weight, to));
    for (walk_start(w, first, count); walk_next(w);)
        TRY(add_node(w, w->stage, w->path[w->stage].probability, to));
    return NULL;
}

failure *equivalent_of_path(tree_walk *w, linear_program *to)
{
    program_clear(to);
    for (int number = 0; number < events_stages(w->tree); number++)
        TRY(add_node(w, number, 1, to));
    return NULL;
}

failure *equivalent_of_mean(tree_walk *w, linear_program *to)
{
    double *changed = NULL;
    NEW(&w->memory, changed, w->tree->sites.count);
    events_mean(w->tree, w->value, changed);
    return equivalent_of_path(w, to);
}
