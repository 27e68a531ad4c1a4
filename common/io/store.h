/* Our own HDF5 files. A file holds named sections, each a record: an
 * HDF5 group with one checksummed dataset per field. */
#ifndef WALRAS_STORE_H
#define WALRAS_STORE_H

#include "common/data/record.h"
#include "common/io/files.h"

/* Raise it with any change to what is stored, and keep reading the earlier versions. */
enum { STORE_FORMAT_VERSION = 2 };

typedef struct store {
    int64_t file; /* 0 when closed */
    bool writing;
    int version;
    file_path path;
} store;

failure *store_create(store *s, const char *path);
failure *store_open(store *s, const char *path);

failure *store_write(store *s, const char *section, const record *content);
/* Replaces `content`. Fails on a wrong checksum. */
failure *store_read(store *s, const char *section, record *content);

/* A written file is on disk afterwards. Safe on a zeroed store, and after a failure. */
failure *store_close(store *s);

#endif
