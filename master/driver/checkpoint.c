#include "master/driver/checkpoint.h"

#include "common/base/clock.h"
#include "master/driver/stored_state.h"

#include <errno.h>
#include <math.h>
#include <unistd.h>

static const char NEWEST[] = "checkpoint.h5";
static const char PREVIOUS[] = "checkpoint.previous.h5";
static const char BEING_WRITTEN[] = "checkpoint.incomplete.h5";

/* By default a checkpoint is due after this long, and after this many times what the last one cost:
 * that keeps their share of the run under 4%. */
static const double LEAST_INTERVAL = 30, WORK_PER_CHECKPOINT = 25;

static failure *begin_file(const checkpoint_plan *plan, const char *folder, store *file)
{
    const record nothing = {0};
    file_path fresh;
    if (plan->saving)
        plan->saving(true);
    TRY(folder_create(folder));
    TRY(path_join(&fresh, folder, BEING_WRITTEN));
    TRY(store_create(file, fresh.text));
    TRY(store_write(file, "job", plan->job ? plan->job : &nothing));
    return store_write(file, "problem", plan->problem ? plan->problem : &nothing);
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

failure *checkpoint_write(const checkpoint_plan *plan, const char *folder, bool first,
                          state_writer *write_state, void *context)
{
    store file = {0};
    failure *failed = begin_file(plan, folder, &file);
    failed = failed ? failed : write_state(context, &file);
    failed = place_file(plan, folder, &file, first, failed);
    if (plan->saving)
        plan->saving(false);
    return failed;
}

failure *checkpoint_write_cuts(store *file, const char *name, const cut_list *cuts)
{
    record section = {0};
    failure *failed = cuts_save(cuts, &section);
    failed = failed ? failed : store_write(file, name, &section);
    record_free(&section);
    return failed;
}

static failure *write_packed(void *context, store *file)
{
    TRY(store_write(file, "master", context));
    return checkpoint_write_cuts(file, "mixture", &(cut_list){0});
}

failure *checkpoint_write_opening(const char *folder, const record *job)
{
    const checkpoint_plan plan = {folder, .job = job};
    return checkpoint_after_run(&plan, &(outcome){0}, true);
}

failure *checkpoint_after_run(const checkpoint_plan *plan, const outcome *result, bool first)
{
    record packed = result->last_state;
    return checkpoint_write(plan, plan->folder, first, write_packed, &packed);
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

bool checkpoint_timer_due(const checkpoint_timer *timer, const checkpoint_plan *plan,
                          walras_status verdict, double steps)
{
    return checkpoint_due(plan, verdict, steps, clock_seconds() - timer->last, timer->cost);
}

void checkpoint_timer_note(checkpoint_timer *timer, double start, outcome *result)
{
    timer->last = clock_seconds();
    timer->cost = timer->last - start;
    result->checkpoint_seconds += timer->cost;
}

/* Reading a section tests its checksum. */
static failure *read_everything(checkpoint *found, store *file, record *section)
{
    TRY(store_open(file, found->path.text));
    TRY(store_read(file, "job", &found->job));
    TRY(store_read(file, "problem", &found->problem));
    TRY(store_read(file, "master", section));
    found->opening = !section->count;
    if (found->opening)
        return NULL;
    int slices = 0, stored_groups = 0;
    RECORD_GET(section, "groups", &found->groups, 1);
    RECORD_GET(section, "stored_groups", &stored_groups, 1);
    TRY(stored_optional_count(&(stored_state){true, section, file}, "cut_slices", &slices));
    found->iteration = (int)record_count(section, "iteration");
    TRY(store_read(file, "mixture", section));
    for (int k = 0; k < slices; k++)
        TRY(store_read(file, stored_section_name("cuts", k).text, section));
    for (int g = 0; g < stored_groups; g++)
        TRY(store_read(file, stored_section_name("group", g).text, section));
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
