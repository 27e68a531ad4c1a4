#include "workers/solvers/smooth/units.h"

#include "common/base/processor.h"

enum { PASSES = 4 };

/* A variable's bound is often a large number that stands for none, so it counts for less. */
static const double VARIABLE_BOUND_WEIGHT = 0.25;

/* All sizes are logarithms here, and NaN while unknown. */
typedef struct sizing {
    const smooth_program *program;
    const entry_lines *columns;
    double *size, *bound; /* by index */
    double *entry;        /* NaN for one that says nothing */
    int *queue, queued;
    bool *seen;
    arena memory;
} sizing;

static double log_or_nan(double value)
{
    return fabs(value) == 1 ? 0 : value != 0 && isfinite(value) ? log(fabs(value)) : NAN;
}

static void enqueue(sizing *s, int k)
{
    if (!s->seen[k])
        s->queue[s->queued++] = k;
    s->seen[k] = true;
}

/* While the sizes are `spreading`, some neighbours have none yet, and wait their turn. */
INLINE void resize_line(sizing *s, int k, bool is_variable, bool spreading)
{
    const smooth_program *p = s->program;
    int n = p->variables, own = is_variable ? k : k - n, known = 0;
    const int *first = is_variable ? s->columns->first : p->first;
    double weight = isnan(s->bound[k]) ? 0 : is_variable ? VARIABLE_BOUND_WEIGHT : 1;
    double sum = weight > 0 ? weight * s->bound[k] : 0;
    for (int e = first[own]; e < first[own + 1]; e++) {
        int other = is_variable ? n + s->columns->across[e] : p->column[e];
        double entry = is_variable ? -s->entry[s->columns->entry[e]] : s->entry[e];
        if (isnan(entry))
            continue;
        if (spreading)
            enqueue(s, other);
        if (!spreading || !isnan(s->size[other])) {
            sum += s->size[other] + entry;
            known++;
        }
    }
    if (weight + known > 0)
        s->size[k] = sum / (weight + known);
}

static void resize(sizing *s, int k)
{
    resize_line(s, k, k < s->program->variables, true);
}

/* Rows with a side come first. A part of the program without any bound gets its scale from a cost,
 * if it has one. */
static void spread(sizing *s)
{
    enum { ROW_SIDES, VARIABLE_BOUNDS, COSTS, NOTHING };
    const smooth_program *p = s->program;
    int n = p->variables, done = 0;
    for (int source = ROW_SIDES; source <= NOTHING; source++) {
        for (int k = source == ROW_SIDES ? n : 0; k < n + p->rows; k++) {
            double own = source < COSTS      ? s->bound[k]
                         : source == NOTHING ? 0
                         : k < n             ? -log_or_nan(p->cost[k])
                                             : NAN;
            if (s->seen[k] || isnan(own))
                continue;
            s->size[k] = own;
            enqueue(s, k);
            while (source >= COSTS && done < s->queued)
                resize(s, s->queue[done++]);
        }
        while (done < s->queued)
            resize(s, s->queue[done++]);
    }
}

static failure *find(sizing *s)
{
    const smooth_program *p = s->program;
    int count = p->variables + p->rows;
    NEW(&s->memory, s->bound, count);
    NEW(&s->memory, s->queue, count);
    NEW(&s->memory, s->seen, count);
    NEW(&s->memory, s->entry, p->first[p->rows]);
    for (int i = 0; i < p->rows; i++)
        for (int e = p->first[i]; e < p->first[i + 1]; e++)
            s->entry[e] = p->curved[i] ? NAN : log_or_nan(p->linear[e]);
    for (int k = 0; k < count; k++) {
        s->bound[k] = fmin(log_or_nan(p->lower[k]), log_or_nan(p->upper[k]));
        s->size[k] = NAN;
    }
    spread(s);
    for (int pass = 0; pass < PASSES; pass++) {
        for (int k = 0; k < p->variables; k++)
            resize_line(s, k, true, false);
        for (int k = p->variables; k < count; k++)
            resize_line(s, k, false, false);
    }
    for (int k = 0; k < count; k++)
        s->size[k] = clamped(exp(s->size[k]), 1e-100, 1e100);
    return NULL;
}

failure *units_find(const smooth_program *p, const entry_lines *columns, double *unit)
{
    sizing s = {.program = p, .columns = columns, .size = unit};
    failure *failed = find(&s);
    arena_free(&s.memory);
    return failed;
}
