/* A checkpoint is taken after an exact pass. It holds the sections job, problem, master, mixture,
 * cuts_0, cuts_1, ... and group_0, group_1, ...: nothing in it depends on the number of ranks. */
#include "master/checkpoint.h"

#include "common/clock.h"
#include "common/store.h"
#include "master/state.h"

#include <errno.h>
#include <math.h>
#include <unistd.h>

static const char NEWEST[] = "checkpoint.h5";
static const char PREVIOUS[] = "checkpoint.previous.h5";
static const char BEING_WRITTEN[] = "checkpoint.incomplete.h5";

/* By default a checkpoint is due after this long, and after this many times what the last one cost:
 * that keeps their share of the run under 4%. */
static const double LEAST_INTERVAL = 30, WORK_PER_CHECKPOINT = 25;

/* Cuts that are spread over the ranks are stored in slices, each those of a run of groups. */
enum { FEWEST_SLICES = 8, CUTS_PER_SLICE = 50000 };

typedef struct named_number {
    const char *name;
    size_t offset;
} named_number;

#define MEMBER(type, member)            \
    {                                   \
#member, offsetof(type, member) \
    }

static const named_number PROGRESS[] = {
    MEMBER(progress, iteration), MEMBER(progress, lower_bound),      MEMBER(progress, upper_bound),
    MEMBER(progress, gap),       MEMBER(progress, estimate),         MEMBER(progress, relative_gap),
    MEMBER(progress, cuts),      MEMBER(progress, rounds),           MEMBER(progress, newton_steps),
    MEMBER(progress, seconds),   MEMBER(progress, distributed_steps)};

static const named_number RUN[] = {MEMBER(memory_of_run, gain),
                                   MEMBER(memory_of_run, level),
                                   MEMBER(memory_of_run, smooth_at_anchor),
                                   MEMBER(memory_of_run, repairs),
                                   MEMBER(memory_of_run, rival_weight),
                                   MEMBER(memory_of_run, height),
                                   MEMBER(memory_of_run, barrier),
                                   MEMBER(memory_of_run, reach),
                                   MEMBER(memory_of_run, stride),
                                   MEMBER(memory_of_run, constant),
                                   MEMBER(memory_of_run, excess),
                                   MEMBER(memory_of_run, effort),
                                   MEMBER(memory_of_run, crowding),
                                   MEMBER(memory_of_run, record_gap),
                                   MEMBER(memory_of_run, record_iteration),
                                   MEMBER(memory_of_run, pass_relative_gap)};

static double *number_in(void *structure, const named_number *which)
{
    return (void *)((char *)structure + which->offset);
}

static int groups_with_state(const master *m)
{
    return m->problem->oracle->save || m->problem->oracle->cache ? m->crew.group_count : 0;
}

/* How many of each kind follow the section "master". */
typedef struct sections {
    int groups, slices;
} sections;

static sections sections_of(const master *m)
{
    double slices = fmin(FEWEST_SLICES + m->run.now.cuts / CUTS_PER_SLICE, m->crew.group_count);
    return (sections){groups_with_state(m), m->spread ? (int)slices : 0};
}

static failure *read_sections(const record *from, sections *after)
{
    const int *slices = record_view(from, "cut_slices", FIELD_INT, 1);
    after->slices = slices ? *slices : 0;
    RECORD_GET(from, "stored_groups", &after->groups, 1);
    return NULL;
}

static failure *pack_cuts(master *m, int slice, int slices, record *to)
{
    int64_t groups = m->crew.group_count;
    int first = (int)(groups * slice / slices), end = (int)(groups * (slice + 1) / slices);
    TRY(master_collect(m, (block_range){first, end - first}));
    TRY(cuts_save(&m->gathered, to));
    cuts_free(&m->gathered);
    return NULL;
}

static failure *load_cuts(master *m, const record *from)
{
    TRY(cuts_load(&m->gathered, from, m->price_count, m->crew.group_count));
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
    RECORD_PUT(to, "groups", &m->crew.group_count, 1);
    for (const named_number *each = RUN; each < RUN + COUNT_OF(RUN); each++)
        RECORD_PUT(to, each->name, number_in(&m->run, each), 1);
    for (const named_number *each = PROGRESS; each < PROGRESS + COUNT_OF(PROGRESS); each++) {
        double *column = NULL;
        RECORD_ADD(to, each->name, column, result->history.count);
        for (size_t row = 0; row < result->history.count; row++)
            column[row] = *number_in(&result->history.at[row], each);
    }
    RECORD_PUT(to, "anchor", m->anchor, m->price_count);
    RECORD_PUT(to, "best_values", m->best_values, m->crew.group_count);
    RECORD_PUT(to, "argument", m->argument, m->price_count);
    RECORD_PUT(to, "quantity", m->quantity, m->price_count);
    RECORD_PUT(to, "best_price", result->price, m->price_count);
    RECORD_PUT(to, "best_quantity", result->quantity, m->price_count);
    RECORD_PUT(to, "past_prices", m->past_prices.at, m->past_prices.count);
    if (m->problem->vertices.cache)
        TRY(archive_store(archive_vertices, m, to));
    if (m->problem->ceilings)
        TRY(ceilings_save(m, to));
    return after.slices ? cuts_save(&(cut_list){0}, to) : pack_cuts(m, 0, 1, to);
}

failure *checkpoint_pack(master *m, record *to)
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
    for (const named_number *each = PROGRESS; each < PROGRESS + COUNT_OF(PROGRESS); each++) {
        const double *column = NULL;
        RECORD_VIEW(from, each->name, column, rows);
        for (size_t row = 0; row < rows; row++)
            *number_in(&result->history.at[row], each) = column[row];
    }
    m->run.now = result->history.at[rows - 1];
    m->started -= m->run.now.seconds;
    RECORD_GET(from, "anchor", m->anchor, m->price_count);
    RECORD_GET(from, "best_values", m->best_values, m->crew.group_count);
    RECORD_GET(from, "argument", m->argument, m->price_count);
    RECORD_GET(from, "quantity", m->quantity, m->price_count);
    RECORD_GET(from, "best_price", result->price, m->price_count);
    RECORD_GET(from, "best_quantity", result->quantity, m->price_count);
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

static failure *begin_file(const checkpoint_plan *plan, const char *folder, store *file,
                           const record *state, const cut_list *mixture)
{
    const record nothing = {0};
    file_path fresh;
    if (plan->saving)
        plan->saving(true);
    TRY(folder_create(folder));
    TRY(path_join(&fresh, folder, BEING_WRITTEN));
    TRY(store_create(file, fresh.text));
    TRY(store_write(file, "job", plan->job ? plan->job : &nothing));
    TRY(store_write(file, "problem", plan->problem ? plan->problem : &nothing));
    TRY(store_write(file, "master", state));
    record section = {0};
    failure *failed = cuts_save(mixture, &section);
    failed = failed ? failed : store_write(file, "mixture", &section);
    record_free(&section);
    return failed;
}

/* Puts the file in place or, after a failure in writing it, removes it. */
static failure *place_file(const checkpoint_plan *plan, const char *folder, store *file, bool first,
                           failure *failed)
{
    file_path fresh, newest, previous;
    failed = failure_first(failed, store_close(file));
    failure *unnamed = path_join(&fresh, folder, BEING_WRITTEN);
    if (failed && !unnamed)
        unlink(fresh.text);
    TRY(failure_first(failed, unnamed));
    TRY(path_join(&newest, folder, NEWEST));
    TRY(path_join(&previous, folder, PREVIOUS));
    /* A run that had to resume from the previous checkpoint keeps it, not the damaged newer one. */
    bool newest_damaged =
        first && plan->resume_from && strcmp(plan->resume_from, previous.text) == 0;
    if (path_exists(newest.text) && !newest_damaged)
        TRY(file_rename(newest.text, previous.text));
    TRY(file_rename(fresh.text, newest.text));
    return file_sync(folder);
}

/* Follows begin_file, whatever that returned. */
static failure *end_file(const checkpoint_plan *plan, const char *folder, store *file, bool first,
                         failure *failed)
{
    failed = place_file(plan, folder, file, first, failed);
    if (plan->saving)
        plan->saving(false);
    return failed;
}

/* Groups and slices of cuts pass through rank 0 one at a time, so it never holds them all. */
static failure *write_sections(master *m, const char *folder, store *file, record *section)
{
    TRY(begin_file(&m->settings->checkpoints, folder, file, section, &m->best_mixture));
    sections after = sections_of(m);
    for (int k = 0; k < after.slices; k++) {
        section->count = 0;
        TRY(pack_cuts(m, k, after.slices, section));
        TRY(store_write(file, numbered("cuts", k).text, section));
    }
    for (int g = 0; g < after.groups; g++) {
        TRY(crew_save(&m->crew, g, section));
        TRY(store_write(file, numbered("group", g).text, section));
    }
    return NULL;
}

failure *checkpoint_write(master *m, const char *folder)
{
    store file = {0};
    record section = {0};
    failure *failed = pack_master(m, sections_of(m), &section);
    if (!failed)
        failed = end_file(&m->settings->checkpoints, folder, &file, m->checkpoint_cost == 0,
                          write_sections(m, folder, &file, &section));
    record_free(&section);
    return failed;
}

failure *checkpoint_write_opening(const char *folder, const record *job)
{
    const checkpoint_plan plan = {folder, .job = job};
    return checkpoint_after_run(&plan, &(outcome){0}, true);
}

failure *checkpoint_after_run(const checkpoint_plan *plan, const outcome *result, bool first)
{
    store file = {0};
    failure *failed = begin_file(plan, plan->folder, &file, &result->last_state, &(cut_list){0});
    return end_file(plan, plan->folder, &file, first, failed);
}

bool checkpoint_due(const checkpoint_plan *plan, walras_status verdict, double steps, double waited,
                    double cost)
{
    if (!plan->folder)
        return false;
    if (verdict == WALRAS_INTERRUPTED || plan->only_if_interrupted)
        return verdict == WALRAS_INTERRUPTED;
    if (verdict == WALRAS_LIMIT && plan->seconds != INFINITY)
        return true;
    if (steps == 0)
        return false;
    if (plan->iterations)
        return fmod(steps, plan->iterations) == 0;
    if (!isnan(plan->seconds))
        return waited >= plan->seconds;
    return verdict == WALRAS_OK && waited >= fmax(LEAST_INTERVAL, WORK_PER_CHECKPOINT * cost);
}

failure *checkpoint_if_due(master *m, walras_status verdict)
{
    const progress *now = &m->run.now;
    /* Until one has been timed, a checkpoint is taken to cost an iteration, up to a second. */
    double cost =
        m->checkpoint_cost > 0 ? m->checkpoint_cost : fmin(now->seconds / now->iteration, 1);
    double start = clock_seconds(),
           steps = now->iteration == m->restored_iteration ? 0 : now->iteration;
    if (!checkpoint_due(&m->settings->checkpoints, verdict, steps, start - m->last_checkpoint,
                        cost))
        return NULL;
    failure *failed = checkpoint_write(m, m->settings->checkpoints.folder);
    m->result->unsaved = failed;
    TRY(failed);
    m->last_checkpoint = clock_seconds();
    m->checkpoint_cost = m->last_checkpoint - start;
    m->result->checkpoint_seconds += m->checkpoint_cost;
    return NULL;
}

static failure *restore_sections(master *m, store *file, record *section)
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
    TRY(cuts_load(&m->best_mixture, section, 0, m->crew.group_count));
    for (int g = 0; g < stored; g++) {
        TRY(store_read(file, numbered("group", g).text, section));
        TRY(crew_load(&m->crew, g, section));
    }
    m->restored_iteration = m->run.now.iteration;
    return NULL;
}

failure *checkpoint_restore(master *m)
{
    const char *path = m->settings->checkpoints.resume_from;
    double start = clock_seconds();
    store file;
    record section = {0};
    failure *failed = store_open(&file, path);
    if (!failed)
        failed = failure_prefix(restore_sections(m, &file, &section), "%s: ", path);
    record_free(&section);
    m->result->checkpoint_seconds += clock_seconds() - start;
    return failure_first(failed, store_close(&file));
}

static failure *read_everything(checkpoint *found, store *file, record *section)
{
    sections after;
    TRY(store_open(file, found->path.text));
    TRY(store_read(file, "job", &found->job));
    TRY(store_read(file, "problem", &found->problem));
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

static failure *examine(checkpoint *found, const char *folder, const char *name)
{
    TRY(path_join(&found->path, folder, name));
    store file = {0};
    record section = {0};
    failure *failed = read_everything(found, &file, &section);
    record_free(&section);
    return failure_first(failed, store_close(&file));
}

bool checkpoint_exists(const char *folder)
{
    return folder_holds(folder, NEWEST) || folder_holds(folder, PREVIOUS);
}

double checkpoint_time(const char *folder)
{
    file_path newest, previous;
    failure_free(path_join(&newest, folder, NEWEST));
    failure_free(path_join(&previous, folder, PREVIOUS));
    return fmax(path_time(newest.text), path_time(previous.text));
}

failure *checkpoint_discard(const char *folder)
{
    const char *const names[] = {PREVIOUS, NEWEST};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        file_path path;
        TRY(path_join(&path, folder, names[i]));
        if (unlink(path.text) != 0 && errno != ENOENT)
            return file_failure(WALRAS_SYSTEM_ERROR, "remove", path.text);
    }
    return NULL;
}

failure *checkpoint_find(checkpoint *found, const char *folder, const notifier *warnings)
{
    *found = (checkpoint){0};
    if (!checkpoint_exists(folder))
        return failure_new(WALRAS_BAD_INPUT, "%s holds no checkpoint", folder);
    failure *newest = examine(found, folder, NEWEST);
    if (!newest || !folder_holds(folder, PREVIOUS))
        return newest;
    failure *previous = examine(found, folder, PREVIOUS);
    if (previous)
        previous = failure_prefix(previous, "%s; ", newest->message);
    else
        notify(warnings, "%s; using the previous checkpoint", newest->message);
    failure_free(newest);
    return previous;
}

void checkpoint_free(checkpoint *found)
{
    record_free(&found->job);
    record_free(&found->problem);
}
