#include "library/models/two_stages.h"

#include "common/base/number.h"
#include "formats/smps/stages.h"
#include "library/models/arrays.h"

static failure *add_columns(const record *given, smps *p)
{
    const int *second = arrays_integers(given, "second_stage"),
              *integer = arrays_integers(given, "integer");
    const double *cost = arrays_reals(given, "cost"), *lower = arrays_reals(given, "lower"),
                 *upper = arrays_reals(given, "upper");
    int count = (int)record_count(given, "cost"), later = 0;
    if (count != *arrays_integers(given, "columns"))
        return failure_new(WALRAS_BAD_INPUT, "found %d columns, but the rows have %d", count,
                           *arrays_integers(given, "columns"));
    for (int j = 0; j < count; j++) {
        TRY(linear_model_add_column(&p->core, integer_format(j).text));
        p->core.program.columns.at[j] =
            (linear_column){cost[j], model_bound(lower[j]), model_bound(upper[j]), integer[j]};
        APPEND(p->column_stage, second[j]);
        later += second[j];
    }
    return later && later < count ? NULL
                                  : failure_new(WALRAS_BAD_INPUT, "each stage needs a column");
}

static failure *add_rows(const record *given, smps *p)
{
    const int *start = arrays_integers(given, "row_start"),
              *column = arrays_integers(given, "column");
    const double *value = arrays_reals(given, "value"), *lower = arrays_reals(given, "row_lower"),
                 *upper = arrays_reals(given, "row_upper");
    int count = (int)record_count(given, "row_lower");
    for (int i = 0; i < count; i++) {
        TRY(names_add(&p->core.rows, integer_format(i).text));
        TRY(program_add_row(&p->core.program, model_bound(lower[i]), model_bound(upper[i])));
        APPEND(p->row_stage, 0);
        for (int e = start[i]; e < start[i + 1]; e++) {
            TRY(program_add_entry(&p->core.program, i, column[e], value[e]));
            p->row_stage.at[i] |= p->column_stage.at[column[e]];
        }
    }
    return NULL;
}

/* An entry that the matrix lacks is added to it, as a zero. */
static failure *add_entry_site(const record *given, smps *p, int row, int column)
{
    linear_program *core = &p->core.program;
    const int *start = arrays_integers(given, "row_start") + row;
    int found = find_sorted_int(arrays_integers(given, "column") + start[0],
                                (size_t)(start[1] - start[0]), column);
    int entry = found < 0 ? (int)core->entries.count : start[0] + found;
    if (found < 0)
        TRY(program_add_entry(core, row, column, 0));
    APPEND(p->tree.sites, (site){p->column_stage.at[column] ? SITE_ENTRY : SITE_LINK, 1, entry,
                                 core->entries.at[entry].value});
    return NULL;
}

/* What a random side counts from. */
static double side_of(const smps *p, int row)
{
    linear_row bounds = p->core.program.rows.at[row];
    return isfinite(bounds.upper) ? bounds.upper : bounds.lower;
}

static failure *add_site(const record *given, smps *p, int row, int column)
{
    if (row < 0) {
        if (column < 0 || !p->column_stage.at[column])
            return failure_new(WALRAS_BAD_INPUT,
                               "a random cost needs a column of the second stage");
        APPEND(p->tree.sites,
               (site){SITE_COST, 1, column, p->core.program.columns.at[column].cost});
        return NULL;
    }
    p->row_stage.at[row] = 1;
    if (column >= 0)
        return add_entry_site(given, p, row, column);
    if (isinf(side_of(p, row)))
        return failure_new(WALRAS_BAD_INPUT, "row %d has a random side, but no finite bound", row);
    APPEND(p->tree.sites, (site){SITE_SIDE, 1, row, 0});
    return NULL;
}

static failure *add_sites(const record *given, smps *p, names *seen)
{
    const int *row = arrays_integers(given, "random_row"),
              *column = arrays_integers(given, "random_column");
    size_t count = record_count(given, "random_row");
    TRY(check_integers("row", row, count, -1, program_rows(&p->core.program) - 1));
    TRY(check_integers("column", column, count, -1, program_columns(&p->core.program) - 1));
    for (size_t k = 0; k < count; k++) {
        char place[48];
        snprintf(place, sizeof place, "row %d and column %d", row[k], column[k]);
        if (names_find(seen, place) >= 0)
            return failure_new(WALRAS_BAD_INPUT, "found two random numbers at %s", place);
        TRY(names_add(seen, place));
        TRY(add_site(given, p, row[k], column[k]));
    }
    return NULL;
}

static failure *add_scenarios(const record *given, smps *p)
{
    event_tree *t = &p->tree;
    const double *probability = arrays_reals(given, "probability"),
                 *value = arrays_reals(given, "random_value");
    int count = (int)record_count(given, "probability"), sites = (int)t->sites.count;
    double cumulative = 0;
    APPEND(t->factors, (factor){DISCRETE, 1, 1, .count = count, .reached = 1});
    for (int k = 0; k < count; k++) {
        cumulative += probability[k];
        APPEND(t->alternatives,
               (alternative){probability[k], cumulative, k * sites, .change_count = sites});
        for (int i = 0; i < sites; i++) {
            const site *s = &t->sites.at[i];
            APPEND(t->changes,
                   (change){i, *value++ - (s->kind == SITE_SIDE ? side_of(p, s->index) : 0)});
        }
    }
    return NULL;
}

failure *two_stages_build(const record *given, smps *p)
{
    p->core.sense = 1;
    TRY(names_add(&p->stage_names, "first"));
    TRY(names_add(&p->stage_names, "second"));
    TRY(add_columns(given, p));
    TRY(add_rows(given, p));
    names seen = {0};
    failure *failed = add_sites(given, p, &seen);
    names_free(&seen);
    TRY(failed);
    TRY(add_scenarios(given, p));
    return smps_split_into_stages(p);
}
