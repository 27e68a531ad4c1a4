#include "common/store.h"

#include <errno.h>
#include <hdf5.h>
#include <xxhash.h>

enum { CHUNK_ELEMENTS = 1 << 16 };
static const char VERSION_ATTRIBUTE[] = "format_version", CHECKSUM_ATTRIBUTE[] = "checksum";

static hid_t native_type(uint64_t type)
{
    const hid_t types[FIELD_TYPES] = {H5T_NATIVE_CHAR, H5T_NATIVE_INT, H5T_NATIVE_INT64,
                                      H5T_NATIVE_DOUBLE};
    return types[type];
}

/* Closes a handle of any kind. False if that failed, or the handle was itself an error. */
static bool release(hid_t handle)
{
    return handle >= 0 && H5Idec_ref(handle) >= 0;
}

static hid_t access_properties(void)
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
static hid_t timeless(hid_t property_class)
{
    hid_t properties = H5Pcreate(property_class);
    H5Pset_obj_track_times(properties, false);
    return properties;
}

static hssize_t element_count(hid_t space)
{
    hssize_t count = H5Sget_simple_extent_npoints(space);
    release(space);
    return count;
}

static bool write_attribute(hid_t object, const char *name, hid_t type, const void *value)
{
    hid_t scalar = H5Screate(H5S_SCALAR);
    hid_t attribute = H5Acreate2(object, name, type, scalar, H5P_DEFAULT, H5P_DEFAULT);
    bool written = H5Awrite(attribute, type, value) >= 0;
    release(scalar);
    return release(attribute) && written;
}

static bool read_attribute(hid_t object, const char *name, hid_t type, void *value)
{
    hid_t attribute = H5Aopen(object, name, H5P_DEFAULT);
    bool read = element_count(H5Aget_space(attribute)) == 1 && H5Aread(attribute, type, value) >= 0;
    release(attribute);
    return read;
}

/* HDF5 checks each chunk, but not the index of chunks: damage there would read as zeros. This sum
 * over a section's fields, in any order, covers that. */
static uint64_t checksum_of(const record *content)
{
    uint64_t sum = 0;
    for (const field *f = record_next(content, NULL); f; f = record_next(content, f))
        sum += XXH3_64bits_withSeed(f + 1, field_bytes(f), XXH3_64bits(f->name, strlen(f->name)));
    return sum;
}

static failure *write_failure(const store *s)
{
    if (!errno)
        errno = EIO;
    return file_failure(WALRAS_SYSTEM_ERROR, "write", s->path.text);
}

static failure *damaged(const store *s, const char *part)
{
    return failure_new(WALRAS_BAD_INPUT, "%s is damaged: cannot read %s", s->path.text, part);
}

failure *store_create(store *s, const char *path)
{
    *s = (store){.writing = true, .version = STORE_FORMAT_VERSION};
    snprintf(s->path.text, PATH_SIZE, "%s", path);
    hid_t access = access_properties(), creation = timeless(H5P_FILE_CREATE);
    errno = 0;
    hid_t file = H5Fcreate(path, H5F_ACC_TRUNC, creation, access);
    release(access);
    release(creation);
    if (file < 0)
        return write_failure(s);
    s->file = file;
    return write_attribute(file, VERSION_ATTRIBUTE, H5T_NATIVE_INT, &s->version) ? NULL
                                                                                 : write_failure(s);
}

failure *store_open(store *s, const char *path)
{
    *s = (store){0};
    snprintf(s->path.text, PATH_SIZE, "%s", path);
    if (!path_exists(path))
        return file_failure(WALRAS_BAD_INPUT, "open", path);
    hid_t access = access_properties();
    hid_t file = H5Fopen(path, H5F_ACC_RDONLY, access);
    release(access);
    if (file < 0)
        return damaged(s, "its header");
    s->file = file;

    if (!read_attribute(file, VERSION_ATTRIBUTE, H5T_NATIVE_INT, &s->version))
        return damaged(s, "its format version");
    if (s->version > STORE_FORMAT_VERSION)
        return failure_new(WALRAS_BAD_INPUT,
                           "%s has format version %d, and this Walras reads up to %d", path,
                           s->version, STORE_FORMAT_VERSION);
    return NULL;
}

static bool write_field(hid_t group, const field *f)
{
    hsize_t count = f->count, chunk = count < CHUNK_ELEMENTS ? count : CHUNK_ELEMENTS;
    hid_t space = H5Screate_simple(1, &count, NULL), creation = timeless(H5P_DATASET_CREATE);
    if (count) {
        H5Pset_chunk(creation, 1, &chunk);
        H5Pset_fletcher32(creation);
    }
    hid_t type = native_type(f->type);
    hid_t data = H5Dcreate2(group, f->name, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    bool written = !count || H5Dwrite(data, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, f + 1) >= 0;
    release(space);
    release(creation);
    return release(data) && written;
}

failure *store_write(store *s, const char *section, const record *content)
{
    errno = 0;
    hid_t creation = timeless(H5P_GROUP_CREATE);
    hid_t group = H5Gcreate2(s->file, section, H5P_DEFAULT, creation, H5P_DEFAULT);
    release(creation);
    uint64_t checksum = checksum_of(content);
    bool written = write_attribute(group, CHECKSUM_ATTRIBUTE, H5T_NATIVE_UINT64, &checksum);
    for (const field *f = record_next(content, NULL); f && written; f = record_next(content, f))
        written = write_field(group, f);
    return release(group) && written ? NULL : write_failure(s);
}

static field_type type_of(hid_t data)
{
    hid_t type = H5Dget_type(data);
    size_t size = H5Tget_size(type);
    bool real = H5Tget_class(type) == H5T_FLOAT;
    release(type);
    if (real)
        return FIELD_DOUBLE;
    if (size == 1)
        return FIELD_TEXT;
    return size == sizeof(int) ? FIELD_INT : FIELD_INT64;
}

static failure *read_dataset(store *s, hid_t data, const char *name, record *content)
{
    hssize_t count = element_count(H5Dget_space(data));
    /* Nothing is compressed, so a true count cannot exceed the bytes stored. */
    if (count < 0 || (hsize_t)count > H5Dget_storage_size(data))
        return damaged(s, name);
    field_type type = type_of(data);
    void *values = record_add(content, name, type, (size_t)count);
    NEED(values);
    if (count && H5Dread(data, native_type(type), H5S_ALL, H5S_ALL, H5P_DEFAULT, values) < 0)
        return damaged(s, name);
    return NULL;
}

failure *store_read(store *s, const char *section, record *content)
{
    content->count = 0;
    hid_t group = H5Gopen2(s->file, section, H5P_DEFAULT);
    H5G_info_t info = {0};
    failure *failed = H5Gget_info(group, &info) < 0 ? damaged(s, section) : NULL;
    for (hsize_t i = 0; !failed && i < info.nlinks; i++) {
        char name[FIELD_NAME_SIZE] = "";
        H5Lget_name_by_idx(group, ".", H5_INDEX_NAME, H5_ITER_INC, i, name, sizeof name,
                           H5P_DEFAULT);
        hid_t data = H5Dopen2(group, name, H5P_DEFAULT);
        failed = read_dataset(s, data, name[0] ? name : section, content);
        release(data);
    }
    uint64_t checksum = 0;
    if (!failed && !(read_attribute(group, CHECKSUM_ATTRIBUTE, H5T_NATIVE_UINT64, &checksum) &&
                     checksum == checksum_of(content)))
        failed = damaged(s, section);
    release(group);
    return failed;
}

failure *store_close(store *s)
{
    if (!s->file)
        return NULL;
    errno = 0;
    bool closed = H5Fclose(s->file) >= 0;
    s->file = 0;
    if (!s->writing)
        return NULL;
    return closed ? file_sync(s->path.text) : write_failure(s);
}
