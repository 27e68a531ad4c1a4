#include "workers/barrier/separator_tree.h"

#include "workers/solvers/multifrontal/substitution.h"

static int rank_at(const separator_tree *t, int p)
{
    return rank_of_position(p, t->blocks, t->comm);
}

static bool is_own(const separator_tree *t, int p)
{
    return rank_at(t, p) == t->comm->rank;
}

/* Whether this rank has all that is below the position. */
static bool is_private(const separator_tree *t, int p)
{
    return is_own(t, p) &&
           rank_of_block(last_block_below(p, t->blocks), t->blocks, t->comm) == t->comm->rank;
}

/* A step at another rank's position sends it the right child. */
static void plan_sweep(separator_tree *t)
{
    for (int leaf = t->blocks; leaf < 2 * t->blocks; leaf++)
        for (int p = leaf; p >= ROOT && is_private(t, p); p = p % 2 ? p / 2 : 0)
            t->sweep[t->steps++] = p;
    for (int p = t->blocks - 1; p >= ROOT; p--)
        if (!is_private(t, p) && (is_own(t, p) || is_own(t, 2 * p + 1)))
            t->sweep[t->steps++] = p;
}

failure *separator_tree_create(separator_tree *t, arena *owner, const comm *ranks, int blocks,
                               const record *description)
{
    int *shapes = NULL;
    size_t count = record_count(description, "fronts");
    *t = (separator_tree){ranks, .blocks = blocks};
    NEW(owner, t->at, 2 * blocks);
    NEW(owner, t->sweep, 2 * blocks);
    NEW(owner, shapes, count);
    RECORD_GET(description, "fronts", shapes, count);
    const int *place = shapes + 2 * (size_t)blocks * 3;
    for (int p = 0; p < 2 * blocks; p++, shapes += 3) {
        front own = {shapes[0], shapes[1], shapes[2]};
        t->at[p] = (separator){own, .place = place};
        place += own.rest;
        if (p >= ROOT && is_own(t, p)) {
            t->entry_count += own.pivots * ((own.pivots + 1.0) / 2 + own.rest);
            t->work += front_work(own);
        }
    }
    plan_sweep(t);
    return NULL;
}

static size_t message_size(front f)
{
    return front_update_size(f) + (size_t)f.rest;
}

/* Within a private subtree, the left children of one depth take turns with one update, and so do
 * the right ones. */
static failure *allocate_level(separator_tree *t, arena *owner, int first)
{
    size_t largest = 0;
    double *turns[2] = {0};
    for (int p = first; p < 2 * first; p++)
        if (p > ROOT && is_private(t, p / 2) && message_size(t->at[p].front) > largest)
            largest = message_size(t->at[p].front);
    NEW(owner, turns[0], largest);
    NEW(owner, turns[1], largest);
    for (int p = first; p < 2 * first; p++) {
        separator *s = &t->at[p];
        if (!is_own(t, p) && (p == ROOT || !is_own(t, p / 2)))
            continue;
        NEW(owner, s->vector, front_height(s->front) + QUAD);
        if (p > ROOT && is_private(t, p / 2))
            s->update = turns[p % 2];
        else
            NEW(owner, s->update, message_size(s->front));
        if (is_own(t, p)) {
            NEW(owner, s->panel, front_panel_size(s->front) + QUAD);
            NEW(owner, s->diagonal, front_height(s->front));
        }
    }
    return NULL;
}

failure *separator_tree_allocate(separator_tree *t, arena *owner, int spread_from)
{
    front *root = &t->at[ROOT].front;
    int linking = root->pivots - root->positive;
    if (t->comm->link && linking > 0 && linking >= spread_from) {
        *root = (front){root->positive, root->positive, linking};
        TRY(spread_root_create(&t->spread, owner, t->comm, linking));
    }
    failure *failed = NULL;
    for (int first = ROOT; first <= t->blocks && !failed; first *= 2)
        failed = allocate_level(t, owner, first);
    return comm_agree(t->comm, failed);
}

/* Moves a right child's numbers up to its parent's rank, or down from there. */
static void pass(const separator_tree *t, int parent, bool up, double *values, size_t count)
{
    int child = 2 * parent + 1;
    comm_move(t->comm, rank_at(t, up ? child : parent), rank_at(t, up ? parent : child), values,
              count);
}

static void factor_separator(separator_tree *t, int p)
{
    separator *s = &t->at[p];
    child_update children[2];
    ZERO(s->panel, front_panel_size(s->front));
    ZERO(s->diagonal, front_height(s->front));
    for (int c = 0; c < 2; c++) {
        const separator *child = &t->at[2 * p + c];
        const double *sizes = child->update + front_update_size(child->front);
        children[c] = (child_update){child->update, child->place, child->front.rest};
        front_add_to_panel(s->front, s->panel, children[c]);
        for (int i = 0; i < child->front.rest; i++)
            s->diagonal[child->place[i]] += sizes[i];
    }
    front_factor(s->front, s->panel, s->diagonal, s->update);
    for (int c = 0; c < 2; c++)
        front_add_to_update(s->front, s->update, children[c]);
    COPY(s->update + front_update_size(s->front), s->diagonal + s->front.pivots, s->front.rest);
}

void separator_tree_factor(separator_tree *t, block_factoring *factor_block, void *context)
{
    for (int step = 0; step < t->steps; step++) {
        int p = t->sweep[step];
        if (p >= t->blocks) {
            factor_block(context, p - t->blocks, t->at[p].update);
            continue;
        }
        const separator *right = &t->at[2 * p + 1];
        pass(t, p, true, right->update, message_size(right->front));
        if (is_own(t, p))
            factor_separator(t, p);
    }
    spread_root_factor(&t->spread, t->at[ROOT].update);
}

static void sweep_up(separator_tree *t, bool solves)
{
    for (int step = 0; step < t->steps; step++) {
        int p = t->sweep[step];
        if (p >= t->blocks)
            continue;
        const separator *s = &t->at[p], *right = &t->at[2 * p + 1];
        pass(t, p, true, right->vector + right->front.pivots, (size_t)right->front.rest);
        if (!is_own(t, p))
            continue;
        ZERO(s->vector, front_height(s->front));
        for (const separator *child = right - 1; child <= right; child++)
            for (int i = 0; i < child->front.rest; i++)
                s->vector[child->place[i]] += child->vector[child->front.pivots + i];
        if (solves)
            front_forward(s->front, s->panel, s->diagonal, s->vector);
    }
}

static void sweep_down(separator_tree *t, bool solves)
{
    for (int step = t->steps - 1; step >= 0; step--) {
        int p = t->sweep[step];
        if (p >= t->blocks)
            continue;
        const separator *s = &t->at[p], *right = &t->at[2 * p + 1];
        if (is_own(t, p)) {
            if (solves)
                front_backward(s->front, s->panel, s->diagonal, s->vector);
            for (const separator *child = right - 1; child <= right; child++)
                for (int i = 0; i < child->front.rest; i++)
                    child->vector[child->front.pivots + i] = s->vector[child->place[i]];
        }
        pass(t, p, false, right->vector + right->front.pivots, (size_t)right->front.rest);
    }
}

void separator_tree_solve(separator_tree *t)
{
    const separator *root = &t->at[ROOT];
    sweep_up(t, true);
    spread_root_solve(&t->spread, root->vector ? root->vector + root->front.pivots : NULL);
    sweep_down(t, true);
}

void separator_tree_sum(separator_tree *t)
{
    sweep_up(t, false);
    sweep_down(t, false);
}
