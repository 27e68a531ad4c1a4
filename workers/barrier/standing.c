#include "workers/barrier/standing.h"

#include <float.h>

/* A run stalls after so many iterations in which the merit has not fallen by a tenth. */
enum { PATIENCE = 25 };
/* The same, once the complementarity is this share of the gap and cannot be what is missing. */
enum { LAST_PATIENCE = 3 };
static const double SPENT = 1e-8;
/* The objectives have crossed, by this many times the smaller: one of them has no bound. */
static const double RUNAWAY = 1e8;
/* A run is jammed after so many short steps in a row, and starts again so often. */
static const double SHORT_STEP = 0.1;
enum { MOST_SHORT_STEPS = 6, MOST_RESTARTS = 2 };

static double largest_error(const barrier *b)
{
    return fmax(b->now.primal_error, b->now.dual_error);
}

void standing_note(barrier *b, double step)
{
    const measures *m = &b->now;
    double floor = b->goal.tolerance / 100;
    double merit = log(m->complementarity + m->dual_cost + m->primal_cost + DBL_MIN) +
                   log(fmax(m->primal_error, floor)) + log(fmax(m->dual_error, floor));
    if (merit < b->least_merit + log(0.9)) {
        b->least_merit = merit;
        b->last_progress = b->iteration;
    }
    b->short_steps = step < SHORT_STEP ? b->short_steps + 1 : 0;
}

bool standing_is_near(const barrier *b)
{
    const measures *m = &b->now;
    double gap = fmax(m->complementarity + m->dual_cost, m->primal_cost / VIOLATION_COST_SHARE);
    double distance =
        fmax(relative_cost(b, gap) / b->goal.gap, largest_error(b) / b->goal.tolerance);
    bool lenient =
        b->iteration > b->last_progress || BARRIER_NEARLY * relative_cost(b, gap) < b->goal.gap;
    return distance <= (lenient ? BARRIER_NEARLY : 1);
}

/* The objectives cross only where the residuals are worth more than the complementarity. */
bool standing_is_jammed(const barrier *b)
{
    return b->short_steps >= MOST_SHORT_STEPS && b->now.dual > b->now.primal &&
           b->restarts < MOST_RESTARTS;
}

const char *standing_trouble(const barrier *b)
{
    const measures *m = &b->now;
    double idle = b->iteration - b->last_progress;
    if (!isfinite(m->primal + m->dual + m->complementarity + m->primal_cost + m->dual_cost))
        return "the iterates have grown without end";
    double lesser = fmin(fabs(m->primal) + m->dual_cost, fabs(m->dual) + m->primal_cost);
    if (idle > 0 && m->dual - m->primal > RUNAWAY * (lesser + b->bound_count + 1))
        return "the iterates suggest that there is no optimum";
    double left = relative_cost(b, m->complementarity) / fmax(b->goal.gap, DBL_EPSILON);
    if ((left < SPENT && idle >= LAST_PATIENCE) || (left < SPENT * SPENT && b->bound_count > 0))
        return "rounding has ended the interior point method's progress";
    return idle > PATIENCE ? "the interior point method has stopped making progress" : NULL;
}
