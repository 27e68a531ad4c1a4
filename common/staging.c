#include "common/staging.h"

#include <dirent.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A set of files is written in the first of these subfolders. Renaming it is the commit. */
static const char BEING_WRITTEN[] = ".incomplete";
static const char COMMITTED[] = ".complete";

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

/* Moves all files but `except` to the folder `to`; with no such folder, deletes them. */
static failure *empty_folder(const char *from, const char *except, const char *to)
{
    DIR *listing = opendir(from);
    if (!listing)
        return file_failure(WALRAS_SYSTEM_ERROR, "read", from);
    failure *failed = NULL;
    for (struct dirent *entry = readdir(listing); entry && !failed; entry = readdir(listing))
        if (entry->d_name[0] != '.' && strcmp(entry->d_name, except) != 0)
            failed = move_or_delete(from, entry->d_name, to);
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

failure *staging_commit(const char *folder, const char *seal)
{
    file_path written, committed;
    TRY(path_join(&written, folder, BEING_WRITTEN));
    TRY(path_join(&committed, folder, COMMITTED));
    TRY(file_sync(written.text));
    TRY(file_rename(written.text, committed.text));
    return staging_recover(folder, seal);
}
