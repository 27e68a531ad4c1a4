#include "common/data/archive.h"

#include <math.h>

static const char LAYOUT[] = "cache_layout", CACHE[] = "cache";

static failure *put(const archive *a, record *to)
{
    const int layout = ARCHIVE_LAYOUT;
    RECORD_PUT(to, LAYOUT, &layout, 1);
    RECORD_PUT(to, CACHE, a->bytes.at, a->bytes.count);
    return NULL;
}

failure *archive_store(archivist *go_through, void *state, record *to)
{
    archive a = {.layout = ARCHIVE_LAYOUT};
    failure *failed = go_through(state, &a);
    failed = failed ? failed : put(&a, to);
    record_free(&a.bytes);
    return failed;
}

failure *archive_restore(archivist *go_through, void *state, const record *from)
{
    const int *layout = record_view(from, LAYOUT, FIELD_INT, 1);
    if (!layout || *layout > ARCHIVE_LAYOUT)
        return NULL;
    archive a = {true, .stored = record_reader(from, CACHE, FIELD_TEXT), *layout};
    TRY(go_through(state, &a));
    return a.stored.left ? record_lacks(CACHE) : NULL;
}

failure *archive_bytes(archive *a, void *bytes, size_t size)
{
    if (!size)
        return NULL;
    if (!a->restoring) {
        size_t before = a->bytes.count;
        RESIZE(a->bytes, before + size);
        memcpy(a->bytes.at + before, bytes, size);
        return NULL;
    }
    if (size > a->stored.left)
        return record_lacks(CACHE);
    memcpy(bytes, a->stored.next, size);
    a->stored.next += size;
    a->stored.left -= size;
    return NULL;
}

failure *archive_count(archive *a, size_t *count, size_t size)
{
    ARCHIVE_ONE(a, *count);
    return a->restoring && *count > a->stored.left / size ? record_lacks(CACHE) : NULL;
}

/* Each value that is not zero follows its place, and the count stands for the end. */
failure *archive_sparse(archive *a, double *values, size_t count)
{
    if (a->restoring && count)
        ZERO(values, count);
    for (size_t at = 0;; at++) {
        while (!a->restoring && at < count && values[at] == 0 && !signbit(values[at]))
            at++;
        ARCHIVE_ONE(a, at);
        if (at >= count)
            return NULL;
        ARCHIVE_ONE(a, values[at]);
    }
}
