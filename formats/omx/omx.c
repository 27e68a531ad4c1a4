#include "formats/omx/omx.h"

#include "common/base/number.h"
#include "common/io/hdf5_handles.h"
#include "formats/omx/hdf5_foreign.h"

#include <math.h>
#include <strings.h>
#include <sys/stat.h>

enum { MOST_ZONES = 100000, LONGEST_ID = 255, NAME_SIZE = sizeof((omx){0}.matrix_name) };

bool omx_recognise(const char *path)
{
    struct stat about;
    char start[4] = "";
    FILE *file = stat(path, &about) == 0 && S_ISREG(about.st_mode) ? fopen(path, "rb") : NULL;
    bool read = file && fread(start, 1, sizeof start, file) == sizeof start;
    if (file)
        fclose(file);
    return read && memcmp(start, "\x89HDF", sizeof start) == 0;
}

/* Right after the call that failed, while HDF5 still knows why. */
static failure *unreadable(const omx *o, const char *part)
{
    TRY(hdf5_too_new(o->path.text));
    return failure_new(WALRAS_BAD_INPUT, "%s is damaged or no OMX file: cannot read %s",
                       o->path.text, part);
}

static failure *unreadable_values(const omx *o, hid_t data, const char *part)
{
    TRY(hdf5_lacks_filter(o->path.text, data));
    return unreadable(o, part);
}

/* Leaves `chosen` empty if the group is, or is missing. */
static failure *choose(const omx *o, const char *group, const char *option, const char *wanted,
                       const char *usual, char chosen[NAME_SIZE])
{
    link_names members = {0};
    char all[MESSAGE_SIZE / 2] = "";
    hid_t opened = H5Gopen2(o->file, group, H5P_DEFAULT);
    bool listed = opened < 0 || list_links(opened, &members);
    release(opened);
    chosen[0] = '\0';
    for (size_t i = 0; i < members.count; i++) {
        const char *name = members.at[i].text, *sought = wanted ? wanted : usual;
        bool fits = sought && (chosen[0] ? strcmp(name, sought) : strcasecmp(name, sought)) == 0;
        if (fits || (!wanted && members.count == 1))
            snprintf(chosen, NAME_SIZE, "%.*s", NAME_SIZE - 1, name);
        snprintf(all + strlen(all), sizeof all - strlen(all), "%s%s", i ? ", " : "", name);
    }
    free(members.at);
    if (!listed)
        return unreadable(o, group);
    if (wanted && !chosen[0])
        return failure_new(WALRAS_BAD_INPUT, "%s has no %s \"%s\", but: %s", o->path.text, option,
                           wanted, all[0] ? all : "none");
    if (members.count && !chosen[0])
        return failure_new(WALRAS_BAD_INPUT, "%s: set %s to one of: %s", o->path.text, option, all);
    return NULL;
}

static hid_t open_in(const omx *o, const char *group, const char *name)
{
    char path[2 * NAME_SIZE];
    snprintf(path, sizeof path, "%s/%s", group, name);
    return H5Dopen2(o->file, path, H5P_DEFAULT);
}

static failure *read_text_ids(omx *o, hid_t data, hid_t type, arena *scratch)
{
    bool varying = H5Tis_variable_str(type) > 0;
    size_t size = varying ? sizeof(char *) : H5Tget_size(type);
    if (size > LONGEST_ID)
        return unreadable(o, "the zones' ids");
    char *bytes = NULL;
    NEW(scratch, bytes, size * (size_t)o->size);
    if (H5Dread(data, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes) < 0)
        return unreadable_values(o, data, "the zones' ids");
    failure *failed = NULL;
    for (char *at = bytes; at < bytes + size * (size_t)o->size; at += size) {
        char id[LONGEST_ID + 1], *text = at;
        if (varying)
            memcpy(&text, at, sizeof text);
        snprintf(id, sizeof id, "%.*s", varying ? LONGEST_ID : (int)size, text ? text : "");
        failed = failed ? failed : names_add(&o->zones, id);
        if (varying)
            H5free_memory(text);
    }
    return failed;
}

static failure *read_whole_ids(omx *o, hid_t data, arena *scratch)
{
    int64_t *ids = NULL;
    NEW(scratch, ids, o->size);
    if (H5Dread(data, H5T_NATIVE_INT64, H5S_ALL, H5S_ALL, H5P_DEFAULT, ids) < 0)
        return unreadable_values(o, data, "the zones' ids");
    for (int z = 0; z < o->size; z++)
        TRY(names_add(&o->zones, integer_format(ids[z]).text));
    return NULL;
}

failure *omx_number_zones(omx *o, int first)
{
    names_free(&o->zones);
    for (int z = 0; z < o->size; z++)
        TRY(names_add(&o->zones, integer_format(first + z).text));
    return NULL;
}

static failure *read_zones(omx *o, const char *mapping)
{
    hid_t data = open_in(o, "lookup", mapping);
    if (data < 0)
        return unreadable(o, "the zones' ids");
    hid_t type = H5Dget_type(data);
    arena scratch = {0};
    failure *failed = NULL;
    if (element_count(H5Dget_space(data)) != o->size)
        failed = failure_new(WALRAS_BAD_INPUT, "%s: the mapping %s does not have %d zones",
                             o->path.text, mapping, o->size);
    else if (H5Tget_class(type) == H5T_STRING)
        failed = read_text_ids(o, data, type, &scratch);
    else
        failed = read_whole_ids(o, data, &scratch);
    arena_free(&scratch);
    release(type);
    release(data);
    for (int z = 0; !failed && z < o->size; z++)
        if (names_find(&o->zones, names_at(&o->zones, z)) != z)
            failed = failure_new(WALRAS_BAD_INPUT, "%s: row %d: the mapping %s has zone %s twice",
                                 o->path.text, z + 1, mapping, names_at(&o->zones, z));
    return failed;
}

/* Some programs write every attribute as text. */
static bool read_text_number(hid_t attribute, hid_t type, double *value)
{
    char fixed[LONGEST_ID + 1] = "", *text = NULL;
    if (H5Tis_variable_str(type) > 0) {
        if (H5Aread(attribute, type, (void *)&text) >= 0 && text)
            snprintf(fixed, sizeof fixed, "%s", text);
        H5free_memory(text);
    } else if (H5Tget_size(type) > LONGEST_ID || H5Aread(attribute, type, fixed) < 0) {
        return false;
    }
    if (!number_parse(fixed + strspn(fixed, " "), value))
        *value = strncasecmp(fixed, "NA", strlen("NA")) == 0 ? NAN : 0;
    return true;
}

/* The matrix's attribute NA, or else the file's. */
static failure *read_missing_value(omx *o)
{
    hid_t owner = H5Aexists(o->matrix, "NA") > 0 ? o->matrix : o->file;
    if (H5Aexists(owner, "NA") <= 0)
        return NULL;
    hid_t attribute = H5Aopen(owner, "NA", H5P_DEFAULT);
    if (attribute < 0)
        return unreadable(o, "the attribute NA");
    hid_t type = H5Aget_type(attribute), cell = H5Dget_type(o->matrix);
    hssize_t count = element_count(H5Aget_space(attribute));
    bool read = count == 0;
    if (count == 1)
        read = H5Tget_class(type) == H5T_STRING
                   ? read_text_number(attribute, type, &o->missing)
                   : H5Aread(attribute, H5T_NATIVE_DOUBLE, &o->missing) >= 0;
    /* The cells hold it as rounded to their own precision. */
    if (H5Tget_class(cell) == H5T_FLOAT && H5Tget_size(cell) == sizeof(float))
        o->missing = (float)o->missing;
    release(cell);
    release(type);
    release(attribute);
    return read ? NULL : unreadable(o, "the attribute NA as one number");
}

failure *omx_open(omx *o, const char *path, const char *matrix, const char *usual,
                  const char *mapping)
{
    *o = (omx){0};
    snprintf(o->path.text, PATH_SIZE, "%s", path);
    hid_t access = access_properties();
    H5Pset_libver_bounds(access, H5F_LIBVER_EARLIEST, H5F_LIBVER_LATEST);
    hdf5_add_filters();
    hid_t file = H5Fopen(path, H5F_ACC_RDONLY, access);
    failure *failed = file < 0 ? unreadable(o, "its header") : NULL;
    release(access);
    TRY(failed);
    o->file = file;
    TRY(choose(o, "data", "matrix", matrix, usual, o->matrix_name));
    hid_t data = o->matrix_name[0] ? open_in(o, "data", o->matrix_name) : H5I_INVALID_HID;
    if (data < 0)
        return unreadable(o, "a matrix");
    o->matrix = data;

    hsize_t shape[H5S_MAX_RANK] = {0};
    hid_t space = H5Dget_space(data);
    int rank = H5Sget_simple_extent_dims(space, shape, NULL);
    release(space);
    if (rank != 2 || shape[0] != shape[1] || shape[0] > MOST_ZONES)
        return failure_new(WALRAS_BAD_INPUT,
                           "%s: found %s of %llu by %llu, expected a square of at most %d zones",
                           path, o->matrix_name, (unsigned long long)shape[0],
                           (unsigned long long)shape[1], MOST_ZONES);
    o->size = (int)shape[0];
    TRY(read_missing_value(o));
    char chosen[NAME_SIZE] = "";
    if (!mapping || strcmp(mapping, "none") != 0 || H5Lexists(file, "lookup/none", H5P_DEFAULT) > 0)
        TRY(choose(o, "lookup", "mapping", mapping, NULL, chosen));
    o->mapped = chosen[0];
    return o->mapped ? read_zones(o, chosen) : omx_number_zones(o, 1);
}

/* The two spaces of a transfer: in memory, and in the file. */
static void select_rows(const omx *o, hid_t data, int first, int count, hid_t spaces[2])
{
    const hsize_t start[] = {(hsize_t)first, 0}, shape[] = {(hsize_t)count, (hsize_t)o->size};
    spaces[0] = H5Screate_simple(2, shape, NULL);
    spaces[1] = H5Dget_space(data);
    H5Sselect_hyperslab(spaces[1], H5S_SELECT_SET, start, NULL, shape, NULL);
}

failure *omx_read_rows(omx *o, int first, int count, double *values)
{
    hid_t spaces[2];
    select_rows(o, o->matrix, first, count, spaces);
    herr_t status =
        H5Dread(o->matrix, H5T_NATIVE_DOUBLE, spaces[0], spaces[1], H5P_DEFAULT, values);
    release(spaces[0]);
    release(spaces[1]);
    if (status < 0)
        return unreadable_values(o, o->matrix, o->matrix_name);
    for (size_t cell = 0; o->missing != 0 && cell < (size_t)count * (size_t)o->size; cell++)
        if (values[cell] == o->missing || (isnan(values[cell]) && isnan(o->missing))) {
            values[cell] = 0;
            o->missing_cells++;
        }
    return NULL;
}

static bool write_array(hid_t parent, const char *name, hid_t type, hsize_t count,
                        const void *values)
{
    hid_t space = H5Screate_simple(1, &count, NULL), creation = timeless(H5P_DATASET_CREATE);
    hid_t data = H5Dcreate2(parent, name, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    bool written = H5Dwrite(data, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0;
    release(space);
    release(creation);
    return release(data) && written;
}

static hid_t text_type(size_t size)
{
    hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, size);
    H5Tset_strpad(type, H5T_STR_NULLPAD);
    return type;
}

/* As integers if all are, since most programs know no others. */
static failure *write_zones(const omx *o, const names *zones, arena *scratch)
{
    int64_t *numbers = NULL;
    char *texts = NULL;
    size_t width = 1;
    bool whole = true;
    NEW(scratch, numbers, o->size);
    for (int z = 0; z < o->size; z++) {
        const char *id = names_at(zones, z);
        whole &= integer_parse(id, &numbers[z]) && strcmp(integer_format(numbers[z]).text, id) == 0;
        width = strlen(id) > width ? strlen(id) : width;
    }
    NEW(scratch, texts, width * (size_t)o->size);
    for (int z = 0; z < o->size; z++)
        COPY(texts + width * (size_t)z, names_at(zones, z), strlen(names_at(zones, z)));
    hid_t text = text_type(width);
    bool written = write_array(o->file, "lookup/zone", whole ? H5T_NATIVE_INT64 : text,
                               (hsize_t)o->size, whole ? (void *)numbers : texts);
    release(text);
    return written ? NULL : write_failure(o->path.text);
}

static bool write_frame(const omx *o)
{
    static const char VERSION[] = "0.2";
    const int shape[] = {o->size, o->size};
    hid_t text = text_type(strlen(VERSION)), creation = timeless(H5P_GROUP_CREATE);
    bool written = write_attribute(o->file, "OMX_VERSION", text, 0, VERSION) &&
                   write_attribute(o->file, "SHAPE", H5T_NATIVE_INT, COUNT_OF(shape), shape) &&
                   release(H5Gcreate2(o->file, "data", H5P_DEFAULT, creation, H5P_DEFAULT)) &&
                   release(H5Gcreate2(o->file, "lookup", H5P_DEFAULT, creation, H5P_DEFAULT));
    release(text);
    release(creation);
    return written;
}

failure *omx_create(omx *o, const char *folder, const char *name, const names *zones)
{
    *o = (omx){.writing = true, .size = names_count(zones)};
    TRY(path_join(&o->path, folder, name));
    TRY(create_file(o->path.text, &o->file));
    if (!write_frame(o))
        return write_failure(o->path.text);
    arena scratch = {0};
    failure *failed = write_zones(o, zones, &scratch);
    arena_free(&scratch);
    return failed;
}

static hid_t create_matrix(const omx *o, const char *name)
{
    hsize_t size = (hsize_t)o->size;
    const hsize_t shape[] = {size, size},
                  chunk[] = {size < OMX_ROWS_PER_CHUNK ? size : OMX_ROWS_PER_CHUNK, size};
    hid_t space = H5Screate_simple(2, shape, NULL), creation = timeless(H5P_DATASET_CREATE);
    hid_t group = H5Gopen2(o->file, "data", H5P_DEFAULT);
    H5Pset_chunk(creation, 2, chunk);
    H5Pset_shuffle(creation);
    H5Pset_deflate(creation, 1);
    hid_t data =
        H5Dcreate2(group, name, H5T_NATIVE_DOUBLE, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    release(group);
    release(space);
    release(creation);
    return data;
}

failure *omx_write_rows(omx *o, const char *matrix, int first, int count, const double *values)
{
    errno = 0;
    hid_t spaces[2], data = first ? open_in(o, "data", matrix) : create_matrix(o, matrix);
    select_rows(o, data, first, count, spaces);
    herr_t status = H5Dwrite(data, H5T_NATIVE_DOUBLE, spaces[0], spaces[1], H5P_DEFAULT, values);
    release(spaces[0]);
    release(spaces[1]);
    return release(data) && status >= 0 ? NULL : write_failure(o->path.text);
}

failure *omx_close(omx *o)
{
    names_free(&o->zones);
    if (o->matrix)
        release(o->matrix);
    o->matrix = 0;
    return close_file(&o->file, o->writing ? o->path.text : NULL);
}
