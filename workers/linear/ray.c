/* The rays that Clp reports are not always rays, so they are found by an LP of their own. */
#include "workers/linear/coin.h"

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
    TRY(linear_solve(s, cone, NULL, out));
    if (!(out->value < 0))
        return failure_new(WALRAS_SYSTEM_ERROR, "Clp calls an LP unbounded, but finds no ray");
    return NULL;
}

failure *linear_find_ray(linear_solver *s, const linear_program *p, linear_answer *out)
{
    linear_program cone = {0};
    failure *failed = search_cone(s, p, &cone, out);
    program_free(&cone);
    return failed;
}
