#include "common/io/store.h"

#include "common/io/hdf5_handles.h"

#include <xxhash.h>

enum { CHUNK_ELEMENTS = 1 << 16 };
static const char VERSION_ATTRIBUTE[] = "format_version", CHECKSUM_ATTRIBUTE[] = "checksum";

static hid_t native_type(uint64_t type)
{
    const hid_t types[FIELD_TYPES] = {H5T_NATIVE_CHAR, H5T_NATIVE_INT, H5T_NATIVE_INT64,
                                      H5T_NATIVE_DOUBLE};
    return types[type];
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

static failure *damaged(const store *s, const char *part)
{
    return failure_new(WALRAS_BAD_INPUT, "%s is damaged: cannot read %s", s->path.text, part);
}

failure *store_create(store *s, const char *path)
{
    *s = (store){.writing = true, .version = STORE_FORMAT_VERSION};
    snprintf(s->path.text, PATH_SIZE, "%s", path);
    TRY(create_file(path, &s->file));
    bool written = write_attribute(s->file, VERSION_ATTRIBUTE, H5T_NATIVE_INT, 0, &s->version);
    return written ? NULL : write_failure(path);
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
    bool written = write_attribute(group, CHECKSUM_ATTRIBUTE, H5T_NATIVE_UINT64, 0, &checksum);
    for (const field *f = record_next(content, NULL); f && written; f = record_next(content, f))
        written = write_field(group, f);
    return release(group) && written ? NULL : write_failure(s->path.text);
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
    hsize_t stored = H5Dget_storage_size(data), in_file = 0;
    H5Fget_filesize(s->file, &in_file);
    /* Nothing is compressed, so a true count cannot exceed the bytes stored. */
    if (count < 0 || (hsize_t)count > stored || stored > in_file)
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
    link_names fields = {0};
    content->count = 0;
    hid_t group = H5Gopen2(s->file, section, H5P_DEFAULT);
    failure *failed = list_links(group, &fields) ? NULL : damaged(s, section);
    for (size_t i = 0; !failed && i < fields.count; i++) {
        const char *name = fields.at[i].text;
        bool fits = strlen(name) < FIELD_NAME_SIZE;
        hid_t data = fits ? H5Dopen2(group, name, H5P_DEFAULT) : H5I_INVALID_HID;
        failed = read_dataset(s, data, name, content);
        release(data);
    }
    free(fields.at);
    uint64_t checksum = 0;
    if (!failed && !(read_attribute(group, CHECKSUM_ATTRIBUTE, H5T_NATIVE_UINT64, &checksum) &&
                     checksum == checksum_of(content)))
        failed = damaged(s, section);
    release(group);
    return failed;
}

failure *store_close(store *s)
{
    return close_file(&s->file, s->writing ? s->path.text : NULL);
}
