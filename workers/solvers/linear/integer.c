/* Solves integer programs. Cbc takes milliseconds to start, which is more than most subproblems
 * need in all, and it spends far longer on a node. So a plain depth-first search goes first, and
 * the integer back end gets what that does not finish. */
#include "workers/solvers/linear/incumbent.h"
#include "workers/solvers/linear/linear.h"

#include "common/base/clock.h"

/* The plain search may take this many nodes on a general back end, and on a specialised one. */
enum { PLAIN_NODES = 200, SMALL_NODES = 100000 };
/* A node is not worth searching for a gain below this share of the value. */
static const double ROUNDING = 1e-11;
/* Cbc's solutions meet the rows to this share, and it misjudges entries beyond this size. */
static const double CBC_TOLERANCE = 1e-6, CBC_LARGEST_ENTRY = 1e7;
/* A branch counts as gaining at least this, so that one without gain does not hide what the other
 * gains. */
static const double LEAST_GAIN = 1e-6;

/* A change of a column's bounds on the way to the present node. */
typedef struct step {
    int column;
    linear_column before;
    enum { IMPLIED, FIRST_SIDE, SECOND_SIDE } kind;
    bool up;
    double x, bound; /* of the node that branched */
} step;

typedef struct plain_search {
    linear_solver *solver;
    linear_program node; /* has columns of its own, and shares the rest */
    LIST(step) path;
    double wanted; /* only solutions that cost less are of use */
    double deadline;
    double_list rounded;
    linear_certificate check;
} plain_search;

/* The pseudocosts of all columns together follow those of the last column. */
static pseudocost *pseudocost_of(const plain_search *t, int j, bool up)
{
    return &t->solver->pseudocosts.at[2 * j + up];
}

/* A column that was never branched on goes by its cost and by what the others have gained. */
static double expected_gain(const plain_search *t, int j, bool up, double x)
{
    const pseudocost *own = pseudocost_of(t, j, up),
                     *all = pseudocost_of(t, program_columns(&t->node), up);
    double rate = own->count > 0
                      ? own->sum / own->count
                      : fabs(t->node.columns.at[j].cost) + (1 + all->sum) / (1 + all->count);
    return fmax(rate * (up ? ceil(x) - x : x - floor(x)), LEAST_GAIN);
}

static void update_pseudocosts(plain_search *t, double bound)
{
    const step *last = &t->path.at[t->path.count - 1];
    double distance = last->up ? ceil(last->x) - last->x : last->x - floor(last->x);
    double rate = (fmin(bound, t->wanted) - last->bound) / fmax(distance, 0.01);
    for (int k = 0; k < 2 && isfinite(rate) && rate >= 0; k++) {
        pseudocost *gain = pseudocost_of(t, k ? last->column : program_columns(&t->node), last->up);
        gain->sum += rate;
        gain->count++;
    }
}

/* Returns -1 if all integer columns are within `near` of whole numbers. */
static int column_to_branch_on(const plain_search *t, const double *x, double near)
{
    int chosen = -1;
    double most = 0;
    for (int j = 0; j < program_columns(&t->node); j++) {
        const linear_column *column = &t->node.columns.at[j];
        if (!column->integer || x[j] <= column->lower || x[j] >= column->upper ||
            fabs(x[j] - round(x[j])) <= near)
            continue;
        double score = expected_gain(t, j, false, x[j]) * expected_gain(t, j, true, x[j]);
        if (score > most) {
            most = score;
            chosen = j;
        }
    }
    return chosen;
}

/* Beside a huge coefficient, what looks like a whole number may be far from one in effect. */
static bool survives_rounding(plain_search *t, const double *x, double tolerance)
{
    for (int j = 0; j < program_columns(&t->node); j++)
        t->rounded.at[j] = t->node.columns.at[j].integer ? round(x[j]) : x[j];
    return certificate_violated_row(&t->check, &t->node, t->rounded.at, 0, tolerance) < 0 &&
           t->check.cost.value - program_cost(&t->node, x) <= tolerance * (1 + t->check.cost.size);
}

/* Fixes the columns whose first step off their bound would cost too much. */
static failure *fix_by_reduced_cost(plain_search *t, const linear_answer *relaxed)
{
    for (int j = 0; j < program_columns(&t->node); j++) {
        linear_column *column = &t->node.columns.at[j];
        double d = relaxed->reduced_cost[j], at = d > 0 ? column->lower : column->upper;
        if (relaxed->bound + fabs(d) < t->wanted || !column->integer ||
            column->lower == column->upper || relaxed->x[j] != at)
            continue;
        APPEND(t->path, (step){j, *column, .kind = IMPLIED});
        column->lower = column->upper = at;
    }
    return NULL;
}

static void take_side(plain_search *t, const step *branch)
{
    linear_column *column = &t->node.columns.at[branch->column];
    if (branch->up)
        column->lower = ceil(branch->x);
    else
        column->upper = floor(branch->x);
}

static failure *descend(plain_search *t, int j, const linear_answer *relaxed)
{
    double x = relaxed->x[j];
    TRY(fix_by_reduced_cost(t, relaxed));
    bool up = expected_gain(t, j, true, x) <= expected_gain(t, j, false, x);
    APPEND(t->path, (step){j, t->node.columns.at[j], FIRST_SIDE, up, x, relaxed->bound});
    take_side(t, &t->path.at[t->path.count - 1]);
    return NULL;
}

/* Moves to the next node whose bound is below `wanted`. False if there is none. */
static bool backtrack(plain_search *t, double wanted)
{
    for (; t->path.count > 0; t->path.count--) {
        step *last = &t->path.at[t->path.count - 1];
        t->node.columns.at[last->column] = last->before;
        if (last->kind == FIRST_SIDE && last->bound < wanted) {
            last->kind = SECOND_SIDE;
            last->up = !last->up;
            take_side(t, last);
            return true;
        }
    }
    return false;
}

static failure *search_plainly(plain_search *t, int most_nodes, double gap, linear_answer *out)
{
    *out = (linear_answer){LINEAR_LIMIT, .value = INFINITY, .bound = -INFINITY};
    for (int nodes = 0;
         nodes <= most_nodes && (isinf(t->deadline) || clock_seconds() < t->deadline); nodes++) {
        linear_answer relaxed;
        TRY(linear_solve(t->solver, &t->node, NULL, &relaxed));
        if (relaxed.status == LINEAR_UNBOUNDED) {
            *out = relaxed;
            return NULL;
        }
        if (nodes)
            update_pseudocosts(t, relaxed.bound);
        else
            out->bound = relaxed.bound;
        if (relaxed.bound < t->wanted) {
            int j = column_to_branch_on(t, relaxed.x, INTEGRALITY_TOLERANCE);
            if (j < 0 && column_to_branch_on(t, relaxed.x, 0) >= 0 &&
                !survives_rounding(t, relaxed.x, 2 * PROOF_TOLERANCE))
                j = column_to_branch_on(t, relaxed.x, 0);
            if (j >= 0) {
                TRY(descend(t, j, &relaxed));
                continue;
            }
            TRY(incumbent_store(&t->solver->best, &t->node, relaxed.x, out));
            t->wanted = fmin(out->value, relaxed.bound) - fmax(gap, ROUNDING * fabs(out->value));
        }
        if (!backtrack(t, t->wanted)) {
            out->status = out->x ? LINEAR_OPTIMAL : LINEAR_INFEASIBLE;
            out->bound = fmax(out->bound, t->wanted);
            break;
        }
    }
    out->bound = fmin(out->bound, out->value);
    return NULL;
}

static failure *begin(plain_search *t, const linear_program *p)
{
    t->node = (linear_program){.rows = p->rows, .entries = p->entries};
    RESIZE(t->node.columns, p->columns.count);
    for (int j = 0; j < program_columns(p); j++) {
        linear_column column = p->columns.at[j];
        column.lower = column.integer ? ceil(column.lower - INTEGRALITY_TOLERANCE) : column.lower;
        column.upper = column.integer ? floor(column.upper + INTEGRALITY_TOLERANCE) : column.upper;
        t->node.columns.at[j] = column;
    }
    RESIZE(t->rounded, p->columns.count);
    TRY(certificate_reserve(&t->check, &t->solver->by_columns, p));
    t->check.inherited_side = t->solver->certificate.inherited_side;
    while (t->solver->pseudocosts.count < 2 * (p->columns.count + 1))
        APPEND(t->solver->pseudocosts, (pseudocost){0});
    return NULL;
}

static bool is_beyond_cbc(const linear_program *p)
{
    bool beyond = false;
    for (size_t e = 0; e < p->entries.count; e++)
        beyond |= fabs(p->entries.at[e].value) > CBC_LARGEST_ENTRY;
    return beyond;
}

static failure *search(plain_search *t, const linear_program *p, integer_limits limits,
                       linear_answer *out)
{
    int own_nodes = linear_is_quick(t->solver) || is_beyond_cbc(p) ? SMALL_NODES : PLAIN_NODES;
    TRY(begin(t, p));
    TRY(search_plainly(t, limits.nodes < own_nodes ? limits.nodes : own_nodes, limits.gap, out));
    limits.seconds = t->deadline - clock_seconds();
    if (out->status != LINEAR_LIMIT || limits.nodes < PLAIN_NODES || limits.seconds <= 0)
        return NULL;

    linear_answer plain = *out;
    backtrack(t, -INFINITY);
    limits.cutoff = fmin(limits.cutoff, plain.value - limits.gap);
    TRY(linear_call_integer_backend(t->solver, &t->node, limits, out));
    t->check.inherited_side = 1;
    if (out->x && !survives_rounding(t, out->x, CBC_TOLERANCE))
        return failure_new(WALRAS_STALLED,
                           "Cbc's solution of a program of %d rows and %d columns misses its rows",
                           program_rows(p), program_columns(p));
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
    plain_search t = {s, .wanted = limits.cutoff, .deadline = clock_seconds() + limits.seconds};
    failure *failed = search(&t, p, limits, out);
    free(t.node.columns.at);
    free(t.path.at);
    free(t.rounded.at);
    certificate_free(&t.check);
    return failed;
}
