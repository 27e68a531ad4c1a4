/* What store.c and omx.c share. */
#ifndef WALRAS_HDF5_HANDLES_H
#define WALRAS_HDF5_HANDLES_H

#include "common/base/memory.h"
#include "common/io/files.h"

#include <errno.h>
#include <hdf5.h>

/* Closes a handle of any kind. False if that failed, or the handle was itself an error. */
static inline bool release(hid_t handle)
{
    return handle >= 0 && H5Idec_ref(handle) >= 0;
}

static inline hid_t access_properties(void)
{
    /* HDF5 would crash at exit on a file that a full disk kept it from closing. */
    H5dont_atexit();
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    /* The 1.8 format has metadata checksums, and no "open" mark that a crash would leave set. */
    H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);
    H5Pset_fclose_degree(access, H5F_CLOSE_SEMI);
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
    H5Pset_file_locking(access, false, true); /* locks fail on some NFS and Lustre mounts */
#endif
    return access;
}

/* Creation properties that keep the clock out of the bytes. */
static inline hid_t timeless(hid_t property_class)
{
    hid_t properties = H5Pcreate(property_class);
    H5Pset_obj_track_times(properties, false);
    return properties;
}

static inline hssize_t element_count(hid_t space)
{
    hssize_t count = H5Sget_simple_extent_npoints(space);
    release(space);
    return count;
}

typedef struct link_name {
    char text[256];
} link_name;

typedef LIST(link_name) link_names;

static inline herr_t note_link(hid_t group, const char *name, const H5L_info_t *about, void *list)
{
    link_names *to = list;
    (void)group, (void)about;
    if (to->count + 1 >= to->capacity &&
        !list_grow(&to->at, &to->capacity, to->count + 1, sizeof *to->at))
        return -1;
    snprintf(to->at[to->count++].text, sizeof to->at->text, "%s", name);
    return 0;
}

static inline int compare_links(const void *left, const void *right)
{
    return strcmp(left, right);
}

/* A group's members, by name. If HDF5 1.10 does the sorting, it crashes on damaged names. */
static inline bool list_links(hid_t group, link_names *to)
{
    if (H5Literate(group, H5_INDEX_NAME, H5_ITER_NATIVE, NULL, note_link, to) < 0)
        return false;
    if (to->count)
        qsort(to->at, to->count, sizeof *to->at, compare_links);
    return true;
}

/* A count of 0 writes a scalar. */
static inline bool write_attribute(hid_t object, const char *name, hid_t type, hsize_t count,
                                   const void *value)
{
    hid_t space = count ? H5Screate_simple(1, &count, NULL) : H5Screate(H5S_SCALAR);
    hid_t attribute = H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    bool written = H5Awrite(attribute, type, value) >= 0;
    release(space);
    return release(attribute) && written;
}

static inline failure *write_failure(const char *path)
{
    if (!errno)
        errno = EIO;
    return file_failure(WALRAS_SYSTEM_ERROR, "write", path);
}

static inline failure *create_file(const char *path, int64_t *file)
{
    hid_t access = access_properties(), creation = timeless(H5P_FILE_CREATE);
    errno = 0;
    hid_t created = H5Fcreate(path, H5F_ACC_TRUNC, creation, access);
    release(access);
    release(creation);
    *file = created < 0 ? 0 : created;
    return *file ? NULL : write_failure(path);
}

/* A file that was `written` is on disk afterwards; give NULL for one that was read. */
static inline failure *close_file(int64_t *file, const char *written)
{
    if (!*file)
        return NULL;
    errno = 0;
    bool closed = H5Fclose(*file) >= 0;
    *file = 0;
    if (!written)
        return NULL;
    return closed ? file_sync(written) : write_failure(written);
}

#endif
