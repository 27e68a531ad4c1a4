#include "common/io/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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
