/* Integer programs. Cbc takes milliseconds to start, which is more than most subproblems need in
 * all. So a plain depth-first search on Clp goes first, and Cbc gets what that does not finish. */
#include "workers/linear/coin.h"

enum { PLAIN_NODES = 200 };
static const double WHOLE_ENOUGH = 1e-7;
/* A node is not worth searching for a gain below this share of the value. */
static const double ROUNDING = 1e-11;

/* A column's bounds before a branch, and in the side of it that is still to be searched. */
typedef struct branch {
    int column;
    linear_column before, other;
    double bound; /* of the node that branched */
    bool other_taken;
} branch;

typedef struct plain_search {
    linear_program node; /* has columns of its own, and shares the rest */
    branch path[PLAIN_NODES];
    int depth;
} plain_search;

failure *linear_keep(linear_solver *s, const linear_program *p, const double *x, linear_answer *out)
{
    RESIZE(s->best, p->columns.count);
    for (int j = 0; j < program_columns(p); j++)
        s->best.at[j] = p->columns.at[j].integer ? round(x[j]) + 0.0 : x[j];
    out->x = s->best.at;
    out->value = program_cost(p, out->x);
    return NULL;
}

/* The column whose rounding matters most; -1 if all are whole. */
static int column_to_branch_on(const linear_program *p, const double *x)
{
    int chosen = -1;
    double most = 0;
    for (int j = 0; j < program_columns(p); j++) {
        const linear_column *column = &p->columns.at[j];
        double fraction = fabs(x[j] - round(x[j])), score = fraction * (1 + fabs(column->cost));
        if (column->integer && fraction > WHOLE_ENOUGH && score > most) {
            most = score;
            chosen = j;
        }
    }
    return chosen;
}

static void descend(plain_search *t, int j, double x, double bound)
{
    linear_column *column = &t->node.columns.at[j], down = *column, up = *column;
    down.upper = floor(x);
    up.lower = ceil(x);
    bool up_first = x - floor(x) >= 0.5;
    t->path[t->depth++] = (branch){j, *column, up_first ? down : up, bound, false};
    *column = up_first ? up : down;
}

/* Moves to the next node whose bound is below `wanted`. False if there is none. */
static bool backtrack(plain_search *t, double wanted)
{
    for (; t->depth > 0; t->depth--) {
        branch *last = &t->path[t->depth - 1];
        bool open = !last->other_taken && last->bound < wanted;
        t->node.columns.at[last->column] = open ? last->other : last->before;
        last->other_taken = true;
        if (open)
            return true;
    }
    return false;
}

static failure *search_plainly(linear_solver *s, plain_search *t, integer_limits limits,
                               linear_answer *out)
{
    double wanted = limits.cutoff;
    *out = (linear_answer){LINEAR_LIMIT, .value = INFINITY, .bound = -INFINITY};
    for (int nodes = 0; nodes < PLAIN_NODES && nodes <= limits.nodes; nodes++) {
        linear_answer relaxed;
        TRY(linear_solve(s, &t->node, NULL, &relaxed));
        if (relaxed.status == LINEAR_UNBOUNDED) {
            *out = relaxed;
            return NULL;
        }
        out->bound = nodes ? out->bound : relaxed.bound;
        if (relaxed.bound < wanted) {
            int j = column_to_branch_on(&t->node, relaxed.x);
            if (j >= 0) {
                descend(t, j, relaxed.x[j], relaxed.bound);
                continue;
            }
            TRY(linear_keep(s, &t->node, relaxed.x, out));
            wanted = out->value - fmax(limits.gap, ROUNDING * fabs(out->value));
        }
        if (!backtrack(t, wanted)) {
            out->status = out->x ? LINEAR_OPTIMAL : LINEAR_INFEASIBLE;
            out->bound = fmax(out->bound, wanted);
            break;
        }
    }
    out->bound = fmin(out->bound, out->value);
    return NULL;
}

static failure *copy_columns(linear_program *to, const linear_program *p)
{
    *to = (linear_program){.rows = p->rows, .entries = p->entries};
    for (int j = 0; j < program_columns(p); j++) {
        linear_column column = p->columns.at[j];
        column.lower = column.integer ? ceil(column.lower - WHOLE_ENOUGH) : column.lower;
        column.upper = column.integer ? floor(column.upper + WHOLE_ENOUGH) : column.upper;
        TRY(program_add_column(to, column));
    }
    return NULL;
}

static failure *search(linear_solver *s, const linear_program *p, plain_search *t,
                       integer_limits limits, linear_answer *out)
{
    TRY(copy_columns(&t->node, p));
    TRY(search_plainly(s, t, limits, out));
    if (out->status != LINEAR_LIMIT || limits.nodes < PLAIN_NODES)
        return NULL;

    linear_answer plain = *out;
    backtrack(t, -INFINITY);
    limits.cutoff = fmin(limits.cutoff, plain.value - limits.gap);
    TRY(cbc_solve(s, &t->node, limits, out));
    if (!out->x && plain.x) {
        out->x = plain.x;
        out->value = plain.value;
        out->status = out->status == LINEAR_LIMIT ? LINEAR_LIMIT : LINEAR_OPTIMAL;
    }
    out->bound = fmin(fmax(out->bound, plain.bound), out->value);
    return NULL;
}

failure *linear_solve_integer(linear_solver *s, const linear_program *p, integer_limits limits,
                              linear_answer *out)
{
    plain_search t = {0};
    failure *failed = search(s, p, &t, limits, out);
    free(t.node.columns.at);
    return failed;
}
