#include "master/driver/snapshot.h"

#include "master/driver/checkpoint.h"

#include <math.h>

static const struct {
    const char *key;
    size_t offset;
} COLUMNS[] = {{"iteration", offsetof(progress, iteration)},
               {"lower_bound", offsetof(progress, lower_bound)},
               {"upper_bound", offsetof(progress, upper_bound)},
               {"gap", offsetof(progress, gap)},
               {"estimate", offsetof(progress, estimate)},
               {"relative_gap", offsetof(progress, relative_gap)},
               {"cuts", offsetof(progress, cuts)},
               {"rounds", offsetof(progress, rounds)},
               {"newton_steps", offsetof(progress, newton_steps)},
               {"seconds", offsetof(progress, seconds)},
               {"distributed_steps", offsetof(progress, distributed_steps)}};

/* The format gives every run that calls prices these fields, and every release expects them. Those
 * that a method does not save get these values. */
static const struct {
    const char *key;
    double value;
} REQUIRED[] = {{"gain", NAN},           {"level", -INFINITY},
                {"smooth_at_anchor", 0}, {"repairs", 0},
                {"rival_weight", 0},     {"height", NAN},
                {"barrier", INFINITY},   {"reach", 0},
                {"stride", 0},           {"constant", 0},
                {"excess", 0},           {"effort", 0},
                {"crowding", 1},         {"pass_relative_gap", 0},
                {"nearby", NAN},         {"horizon", 0},
                {"home_reach", 0},       {"tested_value", -INFINITY},
                {"losses_left", 0},      {"probe_length", 0},
                {"refusals", 0}};

static double *cell_of(progress *row, size_t column)
{
    return (void *)((char *)row + COLUMNS[column].offset);
}

static failure *save_history(const outcome *result, record *to)
{
    for (size_t k = 0; k < COUNT_OF(COLUMNS); k++) {
        double *column = NULL;
        RECORD_ADD(to, COLUMNS[k].key, column, result->history.count);
        for (size_t row = 0; row < result->history.count; row++)
            column[row] = *cell_of(&result->history.at[row], k);
    }
    return NULL;
}

static failure *load_history(master_run *run, const record *from)
{
    outcome *result = run->result;
    size_t rows = record_count(from, "iteration");
    if (!rows)
        return record_lacks("iteration");
    RESIZE(result->history, rows);
    for (size_t k = 0; k < COUNT_OF(COLUMNS); k++) {
        const double *column = NULL;
        RECORD_VIEW(from, COLUMNS[k].key, column, rows);
        for (size_t row = 0; row < rows; row++)
            *cell_of(&result->history.at[row], k) = column[row];
    }
    run->now = result->history.at[rows - 1];
    return NULL;
}

static failure *save_or_load(master_run *run, void *state, stored_state *stored)
{
    outcome *result = run->result;
    TRY(stored->loading ? load_history(run, stored->fields) : save_history(result, stored->fields));
    TRY(stored_optional_count(stored, "centre_steps", &result->centre_steps));
    TRY(stored_optional_count(stored, "kelley_steps", &result->kelley_steps));
    TRY(stored_number(stored, "record_gap", &run->last_progress.gap));
    TRY(stored_number(stored, "record_iteration", &run->last_progress.iteration));
    TRY(stored_array(stored, "best_price", result->price, (size_t)result->price_count));
    TRY(stored_array(stored, "best_quantity", result->quantity, (size_t)result->price_count));
    return run->method->save_or_load(state, stored);
}

/* The format has places for cuts, even where the method keeps none. */
static failure *save_no_cuts(const master_run *run, record *to, store *file)
{
    int slices = 0;
    double *values = NULL;
    RECORD_PUT(to, "cut_slices", &slices, 1);
    RECORD_ADD(to, "past_prices", values, 0);
    RECORD_ADD(to, "best_values", values, run->workers.group_count);
    ZERO(values, run->workers.group_count);
    TRY(cuts_save(&(cut_list){0}, to));
    return file ? checkpoint_write_cuts(file, "mixture", &(cut_list){0}) : NULL;
}

static failure *save_master(master_run *run, void *state, int stored_groups, record *to,
                            store *file)
{
    RECORD_PUT(to, "groups", &run->workers.group_count, 1);
    RECORD_PUT(to, "stored_groups", &stored_groups, 1);
    TRY(save_or_load(run, state, &(stored_state){.fields = to, .file = file}));
    for (size_t k = 0; k < COUNT_OF(REQUIRED); k++)
        if (!record_count(to, REQUIRED[k].key))
            RECORD_PUT(to, REQUIRED[k].key, &REQUIRED[k].value, 1);
    return record_count(to, "cut_slices") ? NULL : save_no_cuts(run, to, file);
}

failure *snapshot_pack(master_run *run, void *state, record *to)
{
    return save_master(run, state, 0, to, NULL);
}

static int groups_with_state(const master_run *run)
{
    const oracle *blocks = run->problem->oracle;
    return blocks->save || blocks->cache ? run->workers.group_count : 0;
}

/* Groups pass through rank 0 one at a time, so it never holds them all. */
static failure *write_sections(master_run *run, void *state, store *file, record *section)
{
    TRY(save_master(run, state, groups_with_state(run), section, file));
    TRY(store_write(file, "master", section));
    for (int g = 0; g < groups_with_state(run); g++) {
        TRY(worker_pool_save(&run->workers, g, section));
        TRY(store_write(file, stored_section_name("group", g).text, section));
    }
    return NULL;
}

failure *snapshot_write(master_run *run, void *state, store *file)
{
    record section = {0};
    failure *failed = write_sections(run, state, file, &section);
    record_free(&section);
    return failed;
}

static failure *read_sections(master_run *run, void *state, store *file, record *section)
{
    int stored_groups = 0;
    TRY(store_read(file, "master", section));
    TRY(save_or_load(run, state, &(stored_state){true, section, file}));
    RECORD_GET(section, "stored_groups", &stored_groups, 1);
    int groups = stored_groups || run->problem->oracle->save ? groups_with_state(run) : 0;
    for (int g = 0; g < groups; g++) {
        TRY(store_read(file, stored_section_name("group", g).text, section));
        TRY(worker_pool_load(&run->workers, g, section));
    }
    return NULL;
}

failure *snapshot_read(master_run *run, void *state, const char *path)
{
    store file = {0};
    record section = {0};
    failure *failed = store_open(&file, path);
    if (!failed)
        failed = failure_prefix(read_sections(run, state, &file, &section), "%s: ", path);
    record_free(&section);
    return failure_first(failed, store_close(&file));
}

/* A step may be many iterations, so the rows of such a run are stored whole, as one array. */
enum { ROW_LENGTH = COUNT_OF(COLUMNS) };
_Static_assert(sizeof(progress) == ROW_LENGTH * sizeof(double), "a row is its columns");

/* Adds the history, and what checkpoint_find looks for in any checkpoint. */
static failure *save_rows(const master_run *run, record *to)
{
    const outcome *result = run->result;
    int stored_groups = 0, *iterations = NULL;
    RECORD_PUT(to, "groups", &result->groups, 1);
    RECORD_PUT(to, "stored_groups", &stored_groups, 1);
    RECORD_ADD(to, "iteration", iterations, run->now.iteration);
    for (int k = 0; k < run->now.iteration; k++)
        iterations[k] = k + 1;
    RECORD_PUT(to, "history", (const double *)result->history.at,
               result->history.count * ROW_LENGTH);
    return NULL;
}

static failure *load_rows(master_run *run, const record *from)
{
    outcome *result = run->result;
    size_t rows = record_count(from, "history") / ROW_LENGTH;
    if (!rows)
        return record_lacks("history");
    RESIZE(result->history, rows);
    RECORD_GET(from, "history", (double *)result->history.at, rows * ROW_LENGTH);
    run->now = result->history.at[rows - 1];
    return NULL;
}

failure *snapshot_pack_steps(master_run *run, void *state)
{
    record *to = &run->result->last_state;
    to->count = 0;
    TRY(run->method->save_or_load(state, &(stored_state){.fields = to}));
    return comm_agree(run->comm, run->comm->rank == 0 ? save_rows(run, to) : NULL);
}

static failure *read_master(const char *path, record *section)
{
    store file = {0};
    failure *failed = store_open(&file, path);
    failed = failed ? failed : store_read(&file, "master", section);
    return failure_first(failed, store_close(&file));
}

failure *snapshot_read_steps(master_run *run, void *state, const char *path)
{
    const comm *all = run->comm;
    record *saved = &run->result->last_state;
    TRY(comm_agree(all, all->rank == 0 ? read_master(path, saved) : NULL));
    TRY(comm_agree(all, comm_broadcast(all, 0, saved)));
    TRY(comm_agree(all, load_rows(run, saved)));
    return run->method->save_or_load(state, &(stored_state){.loading = true, .fields = saved});
}
