/* A linear program from arrays: the cheapest four units of rye and oats, with three of each in
 * stock.
 *
 *     cc diet.c $(pkg-config --cflags --libs walras) */
#include <stdio.h>
#include <walras/linear.h>

static walras_status describe(walras_model *m)
{
    static const int row_start[] = {0, 2}, column[] = {0, 1};
    static const double value[] = {1, 1}, cost[] = {2, 3}, stock[] = {3, 3}, need[] = {4};
    walras_status status = walras_linear_set_size(m, 2, 1);
    status = status ? status : walras_linear_set_matrix(m, row_start, column, value);
    status = status ? status : walras_linear_set_vector(m, "cost", cost, 2);
    status = status ? status : walras_linear_set_vector(m, "upper", stock, 2);
    return status ? status : walras_linear_set_vector(m, "row_lower", need, 1);
}

int main(void)
{
    walras_model *m = walras_linear_create();
    walras_status status = describe(m);
    status = status ? status : walras_model_solve(m);
    if (status == WALRAS_OPTIMAL)
        printf("cost %.3f, and %.3f for one unit more\n", walras_model_get_number(m, "objective"),
               walras_model_get_reals(m, "prices", NULL)[0]);
    else
        fprintf(stderr, "%s: %s\n", walras_status_name(status), walras_model_message(m));
    walras_model_destroy(m);
    return status != WALRAS_OPTIMAL;
}
