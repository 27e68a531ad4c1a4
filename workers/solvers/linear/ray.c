/* The steepest ray of an unbounded program, from an LP of its own. It gives the deepest cut. */
#include "workers/solvers/linear/linear.h"

static failure *search_cone(linear_solver *s, const linear_program *p, linear_program *cone,
                            linear_answer *out)
{
    TRY(program_copy(cone, p));
    for (int j = 0; j < program_columns(p); j++) {
        linear_column *column = &cone->columns.at[j];
        *column = (linear_column){column->cost, isinf(column->lower) ? -1 : 0,
                                  isinf(column->upper) ? 1 : 0, false};
    }
    for (int i = 0; i < program_rows(p); i++) {
        linear_row *row = &cone->rows.at[i];
        *row = (linear_row){isinf(row->lower) ? -INFINITY : 0, isinf(row->upper) ? INFINITY : 0};
    }
    return linear_solve(s, cone, NULL, out);
}

/* The ray that proved the program unbounded stands in where the steepest is lost in rounding. */
static failure *find_ray(linear_solver *s, const linear_program *p, linear_program *cone,
                         linear_answer *out)
{
    double largest = 0;
    RESIZE(s->best, p->columns.count);
    for (int j = 0; j < program_columns(p); j++)
        largest = fmax(largest, fabs(s->certificate.ray.at[j]));
    for (int j = 0; j < program_columns(p); j++)
        s->best.at[j] = s->certificate.ray.at[j] / largest;
    TRY(search_cone(s, p, cone, out));
    if (out->x && certify_ray(&s->certificate, p, out->x, SOLVER_NOISE))
        return NULL;
    double rate = program_cost(p, s->best.at);
    *out = (linear_answer){LINEAR_OPTIMAL, rate, rate, .x = s->best.at};
    return NULL;
}

failure *linear_find_ray(linear_solver *s, const linear_program *p, linear_answer *out)
{
    linear_program cone = {0};
    failure *failed = find_ray(s, p, &cone, out);
    program_free(&cone);
    return failed;
}
