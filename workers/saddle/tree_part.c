/* A stage's nodes are taken in bundles of one quad. A bundle's variables follow each other, each
 * with a lane for each node, and so do its rows. In a lane without a node they are fixed and idle.
 */
#include "workers/saddle/tree_part.h"

#include "common/base/processor.h"

#include <limits.h>

typedef struct layer {
    const stage *core;
    int number, nodes;
    int first_variable, first_row;
    int *origin; /* by node and earlier stage: where the variables of its ancestor there begin */
    quad *value; /* the stage's entries and then its links, for the bundle at hand */
    int *random, random_count; /* which of those are random */
    quad *drawn;               /* and their values, by bundle */
    quad *state;
} layer;

typedef struct tree_part {
    layer *layers;
    int stages;
    bool has_root;
    double *lower, *upper, *cost;
} tree_part;

static int bundles_of(const layer *l)
{
    return (l->nodes + QUAD - 1) / QUAD;
}

/* Returns the index of the bundle's first variable or row, of which each node has `each`. */
static int first_in(int bundle, size_t each)
{
    return bundle * QUAD * (int)each;
}

static int state_index(const layer *l, int node, size_t k)
{
    column_place from = l->core->state.at[k];
    return l->origin[(size_t)node * (size_t)l->number + (size_t)from.stage] +
           from.column * (from.stage ? QUAD : 1);
}

static void view_values(const layer *l, matrix_view view)
{
    const stage *s = l->core;
    size_t own = s->program.entries.count;
    for (size_t e = 0; e < own + s->links.count; e++)
        l->value[e] = (quad){0} + viewed(view, e < own ? s->program.entries.at[e].value
                                                       : s->links.at[e - own].value);
}

static inline void view_bundle(const layer *l, matrix_view view, int bundle)
{
    const quad *drawn = l->drawn + (size_t)bundle * (size_t)l->random_count;
    for (int k = 0; k < l->random_count; k++)
        for (int lane = 0; lane < QUAD; lane++)
            l->value[l->random[k]][lane] = viewed(view, drawn[k][lane]);
}

FOR_EACH_PROCESSOR static void multiply_layer(const layer *l, matrix_view view, const double *x,
                                              double *by_row)
{
    const stage *s = l->core;
    const linear_program *p = &s->program;
    const linear_entry *entries = p->entries.at, *links = s->links.at;
    view_values(l, view);
    for (int bundle = 0; bundle < bundles_of(l); bundle++) {
        const quad *own =
                       (const quad *)(x + l->first_variable + first_in(bundle, p->columns.count)),
                   *value = l->value;
        quad *out = (quad *)(by_row + l->first_row + first_in(bundle, p->rows.count)),
             *state = l->state;
        view_bundle(l, view, bundle);
        for (size_t k = 0; k < s->state.count; k++)
            for (int lane = 0, node = bundle * QUAD; lane < QUAD; lane++, node++)
                state[k][lane] = node < l->nodes ? x[state_index(l, node, k)] : 0;
        ZERO(out, p->rows.count);
        for (const linear_entry *e = entries, *end = e + p->entries.count; e < end; e++)
            out[e->row] += *value++ * own[e->column];
        for (const linear_entry *e = links, *end = e + s->links.count; e < end; e++)
            out[e->row] += *value++ * state[e->column];
    }
}

/* Sets the layer's own variables, and adds to its ancestors'. */
FOR_EACH_PROCESSOR static void multiply_layer_transposed(const layer *l, matrix_view view,
                                                         const double *y, double *by_variable)
{
    const stage *s = l->core;
    const linear_program *p = &s->program;
    const linear_entry *entries = p->entries.at, *links = s->links.at;
    view_values(l, view);
    for (int bundle = 0; bundle < bundles_of(l); bundle++) {
        const quad *own = (const quad *)(y + l->first_row + first_in(bundle, p->rows.count)),
                   *value = l->value;
        quad *out = (quad *)(by_variable + l->first_variable + first_in(bundle, p->columns.count)),
             *state = l->state;
        view_bundle(l, view, bundle);
        ZERO(out, p->columns.count);
        ZERO(state, s->state.count);
        for (const linear_entry *e = entries, *end = e + p->entries.count; e < end; e++)
            out[e->column] += *value++ * own[e->row];
        for (const linear_entry *e = links, *end = e + s->links.count; e < end; e++)
            state[e->column] += *value++ * own[e->row];
        for (int lane = 0, node = bundle * QUAD; lane < QUAD && node < l->nodes; lane++, node++)
            for (size_t k = 0; k < s->state.count; k++)
                by_variable[state_index(l, node, k)] += state[k][lane];
    }
}

static void multiply(void *context, matrix_view view, const double *x, double *by_row)
{
    const tree_part *t = context;
    const linear_program *root = &t->layers->core->program;
    ZERO(by_row, t->layers[1].first_row);
    for (size_t k = 0; t->has_root && k < root->entries.count; k++)
        by_row[root->entries.at[k].row] +=
            viewed(view, root->entries.at[k].value) * x[root->entries.at[k].column];
    for (int s = 1; s < t->stages; s++)
        multiply_layer(&t->layers[s], view, x, by_row);
}

static void multiply_transposed(void *context, matrix_view view, const double *y,
                                double *by_variable)
{
    const tree_part *t = context;
    const linear_program *root = &t->layers->core->program;
    ZERO(by_variable, root->columns.count);
    for (size_t k = 0; t->has_root && k < root->entries.count; k++)
        by_variable[root->entries.at[k].column] +=
            viewed(view, root->entries.at[k].value) * y[root->entries.at[k].row];
    for (int s = 1; s < t->stages; s++)
        multiply_layer_transposed(&t->layers[s], view, y, by_variable);
}

static failure *create_layer(layer *l, arena *owner, const event_tree *tree)
{
    const stage *s = l->core;
    NEW(owner, l->origin, (size_t)l->nodes * (size_t)l->number);
    NEW(owner, l->value, s->program.entries.count + s->links.count);
    NEW(owner, l->state, s->state.count);
    NEW(owner, l->random, s->sites.count);
    for (size_t k = 0; k < s->sites.count; k++) {
        const site *own = &tree->sites.at[s->sites.at[k]];
        if (own->kind == SITE_ENTRY || own->kind == SITE_LINK)
            l->random[l->random_count++] =
                own->index + (own->kind == SITE_LINK ? (int)s->program.entries.count : 0);
    }
    NEW(owner, l->drawn, (size_t)bundles_of(l) * (size_t)l->random_count);
    return NULL;
}

static failure *lay_out(tree_part *t, saddle_part *part, arena *owner, tree_walk *w)
{
    const linear_program *root = &w->tree->stages.at[0].program;
    double variables = program_columns(root), rows = t->has_root ? program_rows(root) : 0;
    while (walk_next(w))
        t->layers[w->stage].nodes++;
    t->layers->core = w->tree->stages.at;
    for (int s = 1; s < t->stages; s++) {
        layer *l = &t->layers[s];
        *l = (layer){&w->tree->stages.at[s], s, l->nodes, (int)variables, .first_row = (int)rows};
        variables += (double)bundles_of(l) * QUAD * program_columns(&l->core->program);
        rows += (double)bundles_of(l) * QUAD * program_rows(&l->core->program);
        if (variables + rows > INT_MAX - 2 * QUAD)
            return failure_new(WALRAS_BAD_INPUT, "a group has too many columns; use more --groups");
        TRY(create_layer(l, owner, w->tree));
    }
    part->variables = (int)variables;
    part->rows = (int)rows;
    NEW(owner, t->lower, variables + rows);
    NEW(owner, t->upper, variables + rows);
    NEW(owner, t->cost, variables);
    for (int k = part->variables; k < part->variables + part->rows; k++) {
        t->lower[k] = -INFINITY;
        t->upper[k] = INFINITY;
    }
    return NULL;
}

/* `column` and `row` are the indices of the program's first, and `stride` leads to the next. A
 * `row` of -1 leaves the rows out. */
static void place(tree_part *t, const linear_program *p, double weight, int column, int row,
                  int stride)
{
    for (int j = 0; j < program_columns(p); j++, column += stride) {
        t->lower[column] = p->columns.at[j].lower;
        t->upper[column] = p->columns.at[j].upper;
        t->cost[column] = weight * p->columns.at[j].cost;
    }
    for (int i = 0; i < program_rows(p) && row >= 0; i++, row += stride) {
        t->lower[row] = p->rows.at[i].lower;
        t->upper[row] = p->rows.at[i].upper;
    }
}

static failure *add_node(tree_part *t, const saddle_part *part, tree_walk *w, int node)
{
    const layer *l = &t->layers[w->stage];
    const stage *s = &w->scratch;
    const linear_program *p = &s->program;
    int bundle = node / QUAD, lane = node % QUAD;
    TRY(stage_copy(&w->scratch, w->tree, w->stage));
    stage_set(&w->scratch, w->tree, w->stage, w->value);
    w->path[w->stage].first_column = l->first_variable + first_in(bundle, p->columns.count) + lane;
    place(t, p, w->path[w->stage].probability, w->path[w->stage].first_column,
          part->variables + l->first_row + first_in(bundle, p->rows.count) + lane, QUAD);
    for (int earlier = 1; earlier < w->stage; earlier++)
        l->origin[(size_t)node * (size_t)w->stage + (size_t)earlier] =
            w->path[earlier].first_column;
    for (int k = 0; k < l->random_count; k++) {
        size_t e = (size_t)l->random[k], own = p->entries.count;
        l->drawn[(size_t)bundle * (size_t)l->random_count + (size_t)k][lane] =
            e < own ? p->entries.at[e].value : s->links.at[e - own].value;
    }
    return NULL;
}

failure *tree_part_create(saddle_part *part, arena *owner, tree_walk *w, int first, int count)
{
    const linear_program *root = &w->tree->stages.at[0].program;
    tree_part *t = NULL;
    int *numbers = NULL, *seen = NULL, shared = program_columns(root);
    NEW(owner, t, 1);
    *t = (tree_part){.stages = events_stages(w->tree), .has_root = first == 0};
    NEW(owner, t->layers, t->stages);
    NEW(owner, seen, t->stages);
    NEW(owner, numbers, shared);
    for (int j = 0; j < shared; j++)
        numbers[j] = j;
    *part = (saddle_part){.shared = shared,
                          .borrowed = t->has_root ? 0 : shared,
                          .shared_number = numbers,
                          .multiply = multiply,
                          .multiply_transposed = multiply_transposed,
                          .context = t};
    walk_start(w, first, count);
    TRY(lay_out(t, part, owner, w));
    place(t, root, t->has_root, 0, t->has_root ? part->variables : -1, 1);
    for (walk_start(w, first, count); walk_next(w);)
        TRY(add_node(t, part, w, seen[w->stage]++));
    part->lower = t->lower;
    part->upper = t->upper;
    part->gradient = t->cost;
    return NULL;
}
