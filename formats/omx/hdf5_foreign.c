#include "formats/omx/hdf5_foreign.h"

#include "common/io/hdf5_handles.h"

#ifdef WALRAS_HAS_LZF
#include <lzf.h>
#endif
#ifdef WALRAS_HAS_ZSTD
#include <zstd.h>
#endif

/* The numbers are those registered with The HDF Group. */
enum { LZF = 32000, ZSTANDARD = 32015 };

typedef struct known_filter {
    H5Z_filter_t id;
    const char *name;
    const char *remedy; /* NULL where Debian has no package */
} known_filter;

static const known_filter FILTERS[] = {
    {305, "lzo", NULL},
    {307, "bzip2", "install Debian's hdf5-filter-plugin"},
    {LZF, "lzf", "install Debian's liblzf-dev and build Walras again"},
    {32001, "blosc", "install Debian's hdf5-filter-plugin-blosc-serial"},
    {32004, "lz4", "install Debian's hdf5-filter-plugin"},
    {32008, "bitshuffle", "install Debian's bitshuffle"},
    {32013, "zfp", "install Debian's hdf5-filter-plugin-zfp-serial"},
    {ZSTANDARD, "zstd (Zstandard)", "install Debian's libzstd-dev and build Walras again"},
    {32026, "blosc2", NULL}};

#ifdef WALRAS_HAS_LZF
/* The third setting is a chunk's size unpacked. Returns that, or 0 if the chunk is damaged. */
static size_t unpack_lzf(unsigned flags, size_t setting_count, const unsigned settings[],
                         size_t size, size_t *capacity, void **chunk)
{
    unsigned whole = flags & H5Z_FLAG_REVERSE && setting_count > 2 ? settings[2] : 0;
    void *unpacked = whole && size ? H5allocate_memory(whole, false) : NULL;
    if (!unpacked || lzf_decompress(*chunk, (unsigned)size, unpacked, whole) != whole) {
        H5free_memory(unpacked);
        return 0;
    }
    H5free_memory(*chunk);
    *chunk = unpacked;
    return *capacity = whole;
}
#endif

#ifdef WALRAS_HAS_ZSTD
/* A chunk is one frame. Returns its size unpacked, or 0 if it is damaged. */
static size_t unpack_zstandard(unsigned flags, size_t setting_count, const unsigned settings[],
                               size_t size, size_t *capacity, void **chunk)
{
    (void)setting_count, (void)settings;
    unsigned long long whole = ZSTD_getFrameContentSize(*chunk, size);
    bool sound = flags & H5Z_FLAG_REVERSE && whole > 0 && whole <= UINT32_MAX;
    void *unpacked = sound ? H5allocate_memory(whole, false) : NULL;
    if (!unpacked || ZSTD_decompress(unpacked, whole, *chunk, size) != whole) {
        H5free_memory(unpacked);
        return 0;
    }
    H5free_memory(*chunk);
    *chunk = unpacked;
    return *capacity = whole;
}
#endif

void hdf5_add_filters(void)
{
#ifdef WALRAS_HAS_LZF
    H5Zregister(&(H5Z_class2_t){H5Z_CLASS_T_VERS, LZF, .decoder_present = 1, .name = "lzf",
                                .filter = unpack_lzf});
#endif
#ifdef WALRAS_HAS_ZSTD
    H5Zregister(&(H5Z_class2_t){H5Z_CLASS_T_VERS, ZSTANDARD, .decoder_present = 1, .name = "zstd",
                                .filter = unpack_zstandard});
#endif
}

typedef struct complaint {
    char text[128];
} complaint;

/* HDF5 has no error code for this, only its words: "bad version number for layout message". */
static herr_t note_version(unsigned depth, const H5E_error2_t *error, void *found)
{
    (void)depth;
    const char *words = error->desc ? error->desc : "";
    if (strstr(words, "bad version number for") || strstr(words, "bad superblock version"))
        snprintf(((complaint *)found)->text, sizeof(complaint), "%s", words);
    return 0;
}

failure *hdf5_too_new(const char *path)
{
    complaint found = {""};
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_DOWNWARD, note_version, &found);
    if (!*found.text)
        return NULL;
    return failure_new(
        WALRAS_BAD_INPUT,
        "%s is in the format of a newer HDF5 than this build's %d.%d, which says "
        "\"%s\". Write it again with libver=(\"earliest\", \"v110\") in h5py, convert "
        "it with a newer h5repack --low=0 --high=2, or build Walras with a newer HDF5",
        path, H5_VERS_MAJOR, H5_VERS_MINOR, found.text);
}

static failure *name_filter(const char *path, H5Z_filter_t id, const char *stored_name)
{
    known_filter filter = {id, *stored_name ? stored_name : "an unknown method", NULL};
    for (size_t i = 0; i < COUNT_OF(FILTERS); i++)
        filter = FILTERS[i].id == id ? FILTERS[i] : filter;
    return failure_new(WALRAS_BAD_INPUT,
                       "%s is compressed with %s, and HDF5 finds no filter %d for that: %s%sset "
                       "HDF5_PLUGIN_PATH to a folder that has the filter, such as that of Python's "
                       "hdf5plugin; or write the file with zlib, as OMX asks",
                       path, filter.name, id, filter.remedy ? filter.remedy : "",
                       filter.remedy ? "; or " : "");
}

failure *hdf5_lacks_filter(const char *path, hid_t data)
{
    hid_t creation = H5Dget_create_plist(data);
    failure *failed = NULL;
    for (int k = 0; !failed && k < H5Pget_nfilters(creation); k++) {
        char name[64] = "";
        size_t setting_count = 0;
        H5Z_filter_t id = H5Pget_filter2(creation, (unsigned)k, NULL, &setting_count, NULL,
                                         sizeof name, name, NULL);
        if (id >= 0 && H5Zfilter_avail(id) <= 0)
            failed = name_filter(path, id, name);
    }
    release(creation);
    return failed;
}
