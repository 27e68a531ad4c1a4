#include "master/driver/snapshot.h"

#include <math.h>

/* Cuts that are spread over the ranks are stored in slices, each those of a run of groups. */
enum { FEWEST_SLICES = 8, CUTS_PER_SLICE = 50000 };

typedef struct named_number {
    const char *name;
    size_t offset;
} named_number;

/* These keys are part of the file format. They stay as they are when a member is renamed. */
static const named_number PROGRESS[] = {
    {"iteration", offsetof(progress, iteration)},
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

static const named_number RUN[] = {
    {"gain", offsetof(memory_of_run, gain)},
    {"level", offsetof(memory_of_run, level)},
    {"smooth_at_anchor", offsetof(memory_of_run, smooth_at_anchor)},
    {"repairs", offsetof(memory_of_run, repairs)},
    {"rival_weight", offsetof(memory_of_run, rival_weight)},
    {"height", offsetof(memory_of_run, height)},
    {"barrier", offsetof(memory_of_run, barrier)},
    {"reach", offsetof(memory_of_run, reach)},
    {"stride", offsetof(memory_of_run, stride)},
    {"constant", offsetof(memory_of_run, constant)},
    {"excess", offsetof(memory_of_run, excess)},
    {"effort", offsetof(memory_of_run, effort)},
    {"crowding", offsetof(memory_of_run, crowding)},
    {"record_gap", offsetof(memory_of_run, record_gap)},
    {"record_iteration", offsetof(memory_of_run, record_iteration)},
    {"pass_relative_gap", offsetof(memory_of_run, pass_relative_gap)}};

/* Older checkpoints lack these, which then stay as a run begins with them. */
static const named_number OPTIONAL[] = {{"nearby", offsetof(memory_of_run, nearby)},
                                        {"horizon", offsetof(memory_of_run, horizon)},
                                        {"home_reach", offsetof(memory_of_run, home_reach)},
                                        {"tested_value", offsetof(memory_of_run, tested_value)},
                                        {"losses_left", offsetof(memory_of_run, losses_left)},
                                        {"probe_length", offsetof(memory_of_run, probe_length)},
                                        {"refusals", offsetof(memory_of_run, refusals)}};

static double *number_in(void *structure, const named_number *which)
{
    return (void *)((char *)structure + which->offset);
}

typedef struct stored_arrays {
    struct {
        const char *name;
        double *at;
        int count;
    } each[6];
} stored_arrays;

static stored_arrays arrays_of(const master *m)
{
    return (stored_arrays){{{"anchor", m->anchor, m->price_count},
                            {"best_values", m->best_values, m->workers.group_count},
                            {"argument", m->argument, m->price_count},
                            {"quantity", m->quantity, m->price_count},
                            {"best_price", m->result->price, m->price_count},
                            {"best_quantity", m->result->quantity, m->price_count}}};
}

static int groups_with_state(const master *m)
{
    return m->problem->oracle->save || m->problem->oracle->cache ? m->workers.group_count : 0;
}

/* How many of each kind follow the section "master". */
typedef struct sections {
    int groups, slices;
} sections;

static sections sections_of(const master *m)
{
    double slices = fmin(FEWEST_SLICES + m->run.now.cuts / CUTS_PER_SLICE, m->workers.group_count);
    return (sections){groups_with_state(m), m->spread ? (int)slices : 0};
}

/* For a field that older checkpoints lack. */
static int count_or_zero(const record *from, const char *name)
{
    const int *count = record_view(from, name, FIELD_INT, 1);
    return count ? *count : 0;
}

static failure *read_sections(const record *from, sections *after)
{
    after->slices = count_or_zero(from, "cut_slices");
    RECORD_GET(from, "stored_groups", &after->groups, 1);
    return NULL;
}

static failure *pack_cuts(master *m, int slice, int slices, record *to)
{
    int64_t groups = m->workers.group_count;
    int first = (int)(groups * slice / slices), end = (int)(groups * (slice + 1) / slices);
    TRY(master_collect(m, (block_range){first, end - first}));
    TRY(cuts_save(&m->gathered, to));
    cuts_free(&m->gathered);
    return NULL;
}

static failure *load_cuts(master *m, const record *from)
{
    TRY(cuts_load(&m->gathered, from, m->price_count, m->workers.group_count));
    return master_together(m, TASK_SCATTER_CUTS);
}

static failure *archive_vertices(void *state, archive *a)
{
    master *m = state;
    ARCHIVE_ONE(a, m->failed_centrings);
    ARCHIVE_ONE(a, m->next_centring);
    return m->problem->vertices.cache(m->problem->vertices.context, a);
}

static failure *pack_master(master *m, sections after, record *to)
{
    outcome *result = m->result;
    RECORD_PUT(to, "stored_groups", &after.groups, 1);
    RECORD_PUT(to, "cut_slices", &after.slices, 1);
    RECORD_PUT(to, "groups", &m->workers.group_count, 1);
    RECORD_PUT(to, "centre_steps", &result->centre_steps, 1);
    RECORD_PUT(to, "kelley_steps", &result->kelley_steps, 1);
    for (const named_number *each = RUN; each < RUN + COUNT_OF(RUN); each++)
        RECORD_PUT(to, each->name, number_in(&m->run, each), 1);
    for (const named_number *each = OPTIONAL; each < OPTIONAL + COUNT_OF(OPTIONAL); each++)
        RECORD_PUT(to, each->name, number_in(&m->run, each), 1);
    for (const named_number *each = PROGRESS; each < PROGRESS + COUNT_OF(PROGRESS); each++) {
        double *column = NULL;
        RECORD_ADD(to, each->name, column, result->history.count);
        for (size_t row = 0; row < result->history.count; row++)
            column[row] = *number_in(&result->history.at[row], each);
    }
    const stored_arrays arrays = arrays_of(m);
    for (size_t k = 0; k < COUNT_OF(arrays.each); k++)
        RECORD_PUT(to, arrays.each[k].name, arrays.each[k].at, arrays.each[k].count);
    RECORD_PUT(to, "past_prices", m->past_prices.at, m->past_prices.count);
    if (m->problem->vertices.cache)
        TRY(archive_store(archive_vertices, m, to));
    if (m->problem->ceilings)
        TRY(ceilings_save(m, to));
    return after.slices ? cuts_save(&(cut_list){0}, to) : pack_cuts(m, 0, 1, to);
}

failure *snapshot_pack(master *m, record *to)
{
    return pack_master(m, (sections){0}, to);
}

static failure *load_master(master *m, const record *from)
{
    outcome *result = m->result;
    size_t rows = record_count(from, "iteration");
    if (!rows)
        return record_lacks("iteration");
    RESIZE(result->history, rows);
    for (const named_number *each = RUN; each < RUN + COUNT_OF(RUN); each++)
        RECORD_GET(from, each->name, number_in(&m->run, each), 1);
    for (const named_number *each = OPTIONAL; each < OPTIONAL + COUNT_OF(OPTIONAL); each++)
        if (record_count(from, each->name))
            RECORD_GET(from, each->name, number_in(&m->run, each), 1);
    for (const named_number *each = PROGRESS; each < PROGRESS + COUNT_OF(PROGRESS); each++) {
        const double *column = NULL;
        RECORD_VIEW(from, each->name, column, rows);
        for (size_t row = 0; row < rows; row++)
            *number_in(&result->history.at[row], each) = column[row];
    }
    m->run.now = result->history.at[rows - 1];
    m->started -= m->run.now.seconds;
    result->centre_steps = count_or_zero(from, "centre_steps");
    result->kelley_steps = count_or_zero(from, "kelley_steps");
    const stored_arrays arrays = arrays_of(m);
    for (size_t k = 0; k < COUNT_OF(arrays.each); k++)
        RECORD_GET(from, arrays.each[k].name, arrays.each[k].at, arrays.each[k].count);
    RESIZE(m->past_prices, recovery_replays(m) ? rows * (size_t)m->price_count : 0);
    RECORD_GET(from, "past_prices", m->past_prices.at, m->past_prices.count);
    if (m->problem->vertices.cache)
        TRY(archive_restore(archive_vertices, m, from));
    if (m->problem->ceilings)
        TRY(ceilings_load(m, from));
    return load_cuts(m, from);
}

typedef struct section_name {
    char text[32];
} section_name;

static section_name numbered(const char *kind, int number)
{
    section_name name;
    snprintf(name.text, sizeof name.text, "%s_%d", kind, number);
    return name;
}

static failure *write_mixture(const cut_list *mixture, store *file, record *section)
{
    section->count = 0;
    TRY(cuts_save(mixture, section));
    return store_write(file, "mixture", section);
}

/* Groups and slices of cuts pass through rank 0 one at a time, so it never holds them all. */
failure *snapshot_write(master *m, store *file, record *section)
{
    sections after = sections_of(m);
    TRY(pack_master(m, after, section));
    TRY(store_write(file, "master", section));
    TRY(write_mixture(&m->best_mixture, file, section));
    for (int k = 0; k < after.slices; k++) {
        section->count = 0;
        TRY(pack_cuts(m, k, after.slices, section));
        TRY(store_write(file, numbered("cuts", k).text, section));
    }
    for (int g = 0; g < after.groups; g++) {
        TRY(worker_pool_save(&m->workers, g, section));
        TRY(store_write(file, numbered("group", g).text, section));
    }
    return NULL;
}

failure *snapshot_write_packed(const record *packed, store *file, record *section)
{
    TRY(store_write(file, "master", packed));
    return write_mixture(&(cut_list){0}, file, section);
}

failure *snapshot_restore(master *m, store *file, record *section)
{
    TRY(store_read(file, "master", section));
    TRY(load_master(m, section));
    sections after;
    TRY(read_sections(section, &after));
    int stored = after.groups || m->problem->oracle->save ? groups_with_state(m) : 0;
    for (int k = 0; k < after.slices; k++) {
        TRY(store_read(file, numbered("cuts", k).text, section));
        TRY(load_cuts(m, section));
    }
    TRY(store_read(file, "mixture", section));
    TRY(cuts_load(&m->best_mixture, section, 0, m->workers.group_count));
    for (int g = 0; g < stored; g++) {
        TRY(store_read(file, numbered("group", g).text, section));
        TRY(worker_pool_load(&m->workers, g, section));
    }
    m->restored_iteration = m->run.now.iteration;
    return NULL;
}

failure *snapshot_examine(checkpoint *found, store *file, record *section)
{
    sections after;
    TRY(store_read(file, "master", section));
    found->opening = !section->count;
    if (found->opening)
        return NULL;
    RECORD_GET(section, "groups", &found->groups, 1);
    TRY(read_sections(section, &after));
    found->iteration = (int)record_count(section, "iteration");
    TRY(store_read(file, "mixture", section));
    for (int k = 0; k < after.slices; k++)
        TRY(store_read(file, numbered("cuts", k).text, section));
    for (int g = 0; g < after.groups; g++)
        TRY(store_read(file, numbered("group", g).text, section));
    return NULL;
}
