/* When a checkpoint is due, and how its file is put in place and found again. */
#include "master/driver/checkpoint.h"

#include "common/base/clock.h"
#include "master/driver/snapshot.h"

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

/* Follows begin_file, whatever that returned. */
static failure *end_file(const checkpoint_plan *plan, const char *folder, store *file, bool first,
                         failure *failed)
{
    failed = place_file(plan, folder, file, first, failed);
    if (plan->saving)
        plan->saving(false);
    return failed;
}

failure *checkpoint_write(master *m, const char *folder)
{
    const checkpoint_plan *plan = &m->settings->checkpoints;
    store file = {0};
    record section = {0};
    failure *failed = begin_file(plan, folder, &file);
    failed = failed ? failed : snapshot_write(m, &file, &section);
    record_free(&section);
    return end_file(plan, folder, &file, m->checkpoint_cost == 0, failed);
}

failure *checkpoint_write_opening(const char *folder, const record *job)
{
    const checkpoint_plan plan = {folder, .job = job};
    return checkpoint_after_run(&plan, &(outcome){0}, true);
}

failure *checkpoint_after_run(const checkpoint_plan *plan, const outcome *result, bool first)
{
    store file = {0};
    record section = {0};
    failure *failed = begin_file(plan, plan->folder, &file);
    failed = failed ? failed : snapshot_write_packed(&result->last_state, &file, &section);
    record_free(&section);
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

failure *checkpoint_restore(master *m)
{
    const char *path = m->settings->checkpoints.resume_from;
    double start = clock_seconds();
    store file;
    record section = {0};
    failure *failed = store_open(&file, path);
    if (!failed)
        failed = failure_prefix(snapshot_restore(m, &file, &section), "%s: ", path);
    record_free(&section);
    m->result->checkpoint_seconds += clock_seconds() - start;
    return failure_first(failed, store_close(&file));
}

static failure *read_everything(checkpoint *found, store *file, record *section)
{
    TRY(store_open(file, found->path.text));
    TRY(store_read(file, "job", &found->job));
    TRY(store_read(file, "problem", &found->problem));
    return snapshot_examine(found, file, section);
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
