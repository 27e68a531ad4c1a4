/* A solver's caches as a stream of bytes. One function both stores and restores them, by going
 * through its members in order.
 *
 * Caches decide only which of several equally good answers is found. Those of a later layout are
 * passed over, and a resumed run then reaches its gap by another path. */
#ifndef WALRAS_ARCHIVE_H
#define WALRAS_ARCHIVE_H

#include "common/data/record.h"

/* Raise it with any change to what is archived, or to the structures that hold it, and keep
 * restoring the earlier layouts. */
enum { ARCHIVE_LAYOUT = 2 };

typedef struct archive {
    bool restoring;
    record bytes; /* when storing */
    field_reader stored;
    int layout;
} archive;

typedef failure *archivist(void *state, archive *a);

failure *archive_store(archivist *go_through, void *state, record *to);
failure *archive_restore(archivist *go_through, void *state, const record *from);

failure *archive_bytes(archive *a, void *bytes, size_t size);
/* For a count of things that take `size` bytes or more each. */
failure *archive_count(archive *a, size_t *count, size_t size);
/* For values of which most are zero. */
failure *archive_sparse(archive *a, double *values, size_t count);

#define ARCHIVE(a, array, count) TRY(archive_bytes(a, array, (size_t)(count) * sizeof *(array)))
#define ARCHIVE_ONE(a, member) TRY(archive_bytes(a, &(member), sizeof(member)))

#define ARCHIVE_LIST(a, list)                              \
    do {                                                   \
        size_t count_ = (list).count;                      \
        TRY(archive_count(a, &count_, sizeof *(list).at)); \
        RESIZE(list, count_);                              \
        ARCHIVE(a, (list).at, count_);                     \
    } while (0)

#endif
