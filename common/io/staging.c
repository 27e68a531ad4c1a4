#include "common/io/staging.h"

#include <dirent.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A set of files is written in the first of these subfolders. Renaming it is the commit. */
static const char BEING_WRITTEN[] = ".incomplete";
static const char COMMITTED[] = ".complete";

/* An empty file with this before a name stands for the removal of the file of that name. */
static const char REMOVAL[] = ".remove.";

static failure *move_or_delete(const char *from, const char *name, const char *to)
{
    file_path source, target;
    TRY(path_join(&source, from, name));
    if (!to) {
        unlink(source.text);
        return NULL;
    }
    TRY(path_join(&target, to, name));
    return file_rename(source.text, target.text);
}

static failure *carry_out(const char *from, const char *name, const char *to)
{
    if (strncmp(name, REMOVAL, strlen(REMOVAL)) != 0)
        return name[0] == '.' ? NULL : move_or_delete(from, name, to);
    if (to)
        TRY(move_or_delete(to, name + strlen(REMOVAL), NULL));
    return move_or_delete(from, name, NULL);
}

/* Moves all files but `except` to the folder `to`; with no such folder, deletes them. */
static failure *empty_folder(const char *from, const char *except, const char *to)
{
    DIR *listing = opendir(from);
    if (!listing)
        return file_failure(WALRAS_SYSTEM_ERROR, "read", from);
    failure *failed = NULL;
    for (struct dirent *entry = readdir(listing); entry && !failed; entry = readdir(listing))
        if (strcmp(entry->d_name, except) != 0)
            failed = carry_out(from, entry->d_name, to);
    closedir(listing);
    return failed;
}

void staging_abandon(const char *folder)
{
    file_path stage;
    failure_free(path_join(&stage, folder, BEING_WRITTEN));
    failure_free(empty_folder(stage.text, "", NULL));
    rmdir(stage.text);
}

failure *staging_recover(const char *folder, const char *seal)
{
    file_path stage, new_seal;
    TRY(path_join(&stage, folder, COMMITTED));
    TRY(path_join(&new_seal, stage.text, seal));
    if (path_exists(new_seal.text)) {
        TRY(move_or_delete(folder, seal, NULL));
        TRY(empty_folder(stage.text, seal, folder));
        TRY(move_or_delete(stage.text, seal, folder));
        TRY(file_sync(folder));
    }
    rmdir(stage.text);
    return NULL;
}

failure *staging_begin(const char *folder, const char *seal, file_path *stage)
{
    TRY(staging_recover(folder, seal));
    staging_abandon(folder);
    TRY(path_join(stage, folder, BEING_WRITTEN));
    if (mkdir(stage->text, 0777) != 0)
        return file_failure(WALRAS_SYSTEM_ERROR, "create the folder", stage->text);
    return NULL;
}

static void print_nothing(FILE *to, const void *context)
{
    (void)to, (void)context;
}

failure *staging_remove(const char *stage, const char *name)
{
    char removal[PATH_SIZE];
    snprintf(removal, sizeof removal, "%s%s", REMOVAL, name);
    return folder_holds(stage, name) ? NULL : file_write(stage, removal, print_nothing, NULL);
}

static failure *sync_file_in(const char *folder, const char *name)
{
    file_path path;
    TRY(path_join(&path, folder, name));
    return path_is_plain_file(path.text) ? file_sync(path.text) : NULL;
}

/* After all are written, the first sync does most of the work of the others. */
static failure *sync_files(const char *folder)
{
    DIR *listing = opendir(folder);
    if (!listing)
        return file_failure(WALRAS_SYSTEM_ERROR, "read", folder);
    failure *failed = NULL;
    for (struct dirent *entry = readdir(listing); entry && !failed; entry = readdir(listing))
        failed = sync_file_in(folder, entry->d_name);
    closedir(listing);
    return failed;
}

failure *staging_commit(const char *folder, const char *seal, file_printer *print,
                        const void *context)
{
    file_path written, committed;
    TRY(path_join(&written, folder, BEING_WRITTEN));
    TRY(path_join(&committed, folder, COMMITTED));
    failure *failed = file_write(written.text, seal, print, context);
    failed = failed ? failed : sync_files(written.text);
    if (failed) {
        staging_abandon(folder);
        return failed;
    }
    TRY(file_sync(written.text));
    TRY(file_rename(written.text, committed.text));
    return staging_recover(folder, seal);
}
