#include "common/files.h"

#include "common/number.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A set of files is written in the first of these subfolders. Renaming it is the commit. */
static const char BEING_WRITTEN[] = ".incomplete";
static const char COMMITTED[] = ".complete";

failure *path_join(file_path *joined, const char *folder, const char *name)
{
    int length = name[0] == '/' ? snprintf(joined->text, PATH_SIZE, "%s", name)
                                : snprintf(joined->text, PATH_SIZE, "%s/%s", folder, name);
    if (length >= PATH_SIZE)
        return failure_new(WALRAS_BAD_INPUT, "the path %.60s... is too long", joined->text);
    return NULL;
}

failure *path_absolute(file_path *absolute, const char *path)
{
    file_path here = {""};
    if (path[0] != '/' && !getcwd(here.text, PATH_SIZE))
        return file_failure(WALRAS_SYSTEM_ERROR, "find", "the working folder");
    return path_join(absolute, here.text, path);
}

failure *path_folder(file_path *folder, const char *path)
{
    TRY(path_absolute(folder, path));
    *strrchr(folder->text, '/') = '\0';
    return NULL;
}

bool path_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

double path_time(const char *path)
{
    struct stat about;
    if (stat(path, &about) != 0)
        return -INFINITY;
    return (double)about.st_mtim.tv_sec + 1e-9 * (double)about.st_mtim.tv_nsec;
}

bool folder_holds(const char *folder, const char *name)
{
    file_path path;
    failure_free(path_join(&path, folder, name));
    return path_exists(path.text);
}

failure *file_failure(walras_status status, const char *action, const char *path)
{
    return failure_new(status, "cannot %s %s: %s", action, path, strerror(errno));
}

failure *folder_create(const char *folder)
{
    file_path path;
    TRY(path_join(&path, folder, "."));
    for (char *slash = strchr(path.text + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path.text, 0777) != 0 && errno != EEXIST)
            return file_failure(errno == ENOSPC ? WALRAS_SYSTEM_ERROR : WALRAS_BAD_INPUT,
                                "create the folder", path.text);
        *slash = '/';
    }
    if (access(path.text, W_OK) != 0)
        return file_failure(WALRAS_BAD_INPUT, "write in", folder);
    return NULL;
}

static const char LOCK[] = ".lock";

/* The holder removes the file as it leaves, so a lock counts only on the file that is there now. */
failure *folder_lock(const char *folder, folder_claim *claim, const notifier *warnings)
{
    TRY(path_join(&claim->path, folder, LOCK));
    while (!claim->held) {
        struct stat locked, there;
        int file = claim->descriptor = open(claim->path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (file < 0)
            return file_failure(errno == ENOSPC ? WALRAS_SYSTEM_ERROR : WALRAS_BAD_INPUT,
                                "write in", folder);
        bool refused = fcntl(file, F_SETLK, &(struct flock){.l_type = F_WRLCK}) != 0;
        bool taken = refused && (errno == EAGAIN || errno == EACCES);
        if (refused && !taken)
            notify(warnings, "cannot lock %s (%s); see that no other run uses it", folder,
                   strerror(errno));
        claim->held = !taken && fstat(file, &locked) == 0 && stat(claim->path.text, &there) == 0 &&
                      locked.st_ino == there.st_ino;
        if (!claim->held)
            close(file);
        if (taken)
            return failure_new(WALRAS_BAD_INPUT, "%s is in use by another run", folder);
    }
    return NULL;
}

void folder_unlock(folder_claim *claim)
{
    if (!claim->held)
        return;
    unlink(claim->path.text);
    close(claim->descriptor);
    claim->held = false;
}

bool folder_is_locked(const char *folder)
{
    file_path path;
    struct flock lock = {.l_type = F_WRLCK};
    failure_free(path_join(&path, folder, LOCK));
    int file = open(path.text, O_RDONLY | O_CLOEXEC);
    bool locked = file >= 0 && fcntl(file, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
    if (file >= 0)
        close(file);
    return locked;
}

failure *file_sync(const char *path)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return file_failure(WALRAS_SYSTEM_ERROR, "open", path);
    /* Some network file systems cannot sync a folder, and say so with EINVAL. */
    bool synced = fsync(descriptor) == 0 || errno == EINVAL;
    failure *failed = synced ? NULL : file_failure(WALRAS_SYSTEM_ERROR, "write", path);
    close(descriptor);
    return failed;
}

failure *file_rename(const char *from, const char *to)
{
    return rename(from, to) == 0 ? NULL : file_failure(WALRAS_SYSTEM_ERROR, "replace", to);
}

failure *file_write(const char *folder, const char *name, file_printer *print, const void *context)
{
    file_path path;
    TRY(path_join(&path, folder, name));
    FILE *file = fopen(path.text, "w");
    if (!file)
        return file_failure(WALRAS_SYSTEM_ERROR, "create", path.text);
    print(file, context);
    bool written = !ferror(file);
    if (fclose(file) != 0 || !written)
        return file_failure(WALRAS_SYSTEM_ERROR, "write", path.text);
    return file_sync(path.text);
}

failure *file_replace(const char *folder, const char *name, file_printer *print,
                      const void *context)
{
    char hidden[PATH_SIZE];
    file_path fresh, path;
    snprintf(hidden, sizeof hidden, ".%s.%d", name, (int)getpid());
    TRY(path_join(&fresh, folder, hidden));
    TRY(path_join(&path, folder, name));
    failure *failed = file_write(folder, hidden, print, context);
    failed = failed ? failed : file_rename(fresh.text, path.text);
    if (failed)
        unlink(fresh.text);
    return failed ? failed : file_sync(folder);
}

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

void file_print_cell(FILE *to, const char *text)
{
    double value = 0;
    const char *end = *text == '-' ? number_parse(text, &value) : NULL;
    bool formula = *text && strchr("=+-@\t\r", *text) && !(end && !*end);
    if (!formula && !strpbrk(text, ",;\"# \t\r\n")) {
        fputs(text, to);
        return;
    }
    bool quoted = strpbrk(text, ",;\"# \t\r\n");
    fputs(quoted ? "\"" : "", to);
    fputs(formula ? "'" : "", to);
    for (; *text; text++)
        fprintf(to, *text == '"' ? "\"%c" : "%c", *text);
    fputs(quoted ? "\"" : "", to);
}

bool file_cell_is(const char *cell, const char *text)
{
    return strcmp(cell, text) == 0 || (*cell == '\'' && strcmp(cell + 1, text) == 0);
}

void file_print_number(FILE *to, double value)
{
    fputc(',', to);
    fputs(number_format(value).text, to);
}

void file_print_json_text(FILE *to, const char *text)
{
    fputc('"', to);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++)
        if (*c < ' ' || strchr("\"\\<>&", *c))
            fprintf(to, "\\u%04x", *c);
        else
            fputc(*c, to);
    fputc('"', to);
}
