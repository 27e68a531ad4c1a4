#include "formats/csv/thousands.h"

#include "common/base/number.h"

#include <stdio.h>
#include <string.h>

void thousands_observe(thousands *column, const char *number, int line)
{
    if (column->decimal)
        return;
    const char *first = number + (*number == '-' || *number == '+'), *mark = first;
    while (is_digit(*mark))
        mark++;
    bool group = mark > first && mark - first <= 3 && *first != '0';
    if (*mark != '.' && *mark != ',') {
        column->small |= !*mark && group;
        column->ungrouped |= !*mark && mark - first > 3;
    } else if (!group || strspn(mark + 1, "0123456789") != 3 || mark[4]) {
        column->decimal = true;
    } else {
        column->last_digit |= mark[3] != '0';
        if (!*column->example) {
            snprintf(column->example, sizeof column->example, "%.8s", number);
            column->line = line;
        }
    }
}

/* A program that prints three decimals does so for whole numbers too, and seldom for round numbers
 * alone. Semicolons between the fields go with decimal commas. */
bool thousands_in_doubt(const thousands *column, char separator, bool decimal_elsewhere)
{
    if (!*column->example || column->decimal || column->ungrouped || column->exempt)
        return false;
    bool usual_mark = (separator == ';') == (strchr(column->example, ',') != NULL);
    return column->small || (!decimal_elsewhere && (!usual_mark || !column->last_digit));
}
