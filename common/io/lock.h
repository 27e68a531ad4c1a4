/* A lock on a folder, which the system lifts if the process dies. A zeroed one holds nothing. */
#ifndef WALRAS_LOCK_H
#define WALRAS_LOCK_H

#include "common/io/files.h"

typedef struct folder_claim {
    bool held;
    int descriptor;
    file_path path;
} folder_claim;

/* Fails if another process has it. Where the file system has no locks, it only warns. */
failure *folder_lock(const char *folder, folder_claim *claim, const notifier *warnings);
void folder_unlock(folder_claim *claim);
/* By another process. */
bool folder_is_locked(const char *folder);

#endif
