#include "common/io/unpack.h"

#include "common/io/files.h"

#include <stdint.h>
#include <sys/stat.h>
#include <zlib.h>

#ifdef WALRAS_HAS_ZSTD
#include <zstd.h>
#include <zstd_errors.h>
#endif
#ifdef WALRAS_HAS_BZ2
#include <bzlib.h>
#endif
#ifdef WALRAS_HAS_LZMA
#include <lzma.h>
#endif

/* Of the bytes that go in or come out in one call. */
enum { PIECE = 1 << 20 };
enum { SMALLEST_READ = 1 << 12, LARGEST_READ = 1 << 24 };

/* Far above any real input; it stops an archive that unpacks without end. */
static const size_t LARGEST_TEXT = (size_t)4 << 30;

typedef enum ending { ENDED, TRUNCATED, DAMAGED, NO_ROOM } ending;

/* Appends all that the bytes hold. Parallel packers write several streams into one file. */
typedef ending unpacker(const text_buffer *packed, text_buffer *text);

static inline bool make_room(text_buffer *text)
{
    size_t wanted = text->count + PIECE;
    return text->count <= LARGEST_TEXT &&
           (wanted < text->capacity || list_grow(&text->at, &text->capacity, wanted, 1));
}

#ifdef WALRAS_HAS_ZSTD
static ending unpack_zstd(const text_buffer *packed, text_buffer *text)
{
    ZSTD_DCtx *stream = ZSTD_createDCtx();
    ZSTD_inBuffer in = {packed->at, packed->count, 0};
    ending end = NO_ROOM;
    /* zstd --long=31 needs more than the default. */
    if (stream)
        ZSTD_DCtx_setParameter(stream, ZSTD_d_windowLogMax, 31);
    while (stream && make_room(text)) {
        ZSTD_outBuffer out = {text->at + text->count, PIECE, 0};
        size_t code = ZSTD_decompressStream(stream, &out, &in);
        text->count += out.pos;
        if (ZSTD_isError(code))
            end = ZSTD_getErrorCode(code) == ZSTD_error_memory_allocation ? NO_ROOM : DAMAGED;
        else if (in.pos == in.size && (!code || out.pos < PIECE))
            end = code ? TRUNCATED : ENDED;
        else
            continue;
        break;
    }
    ZSTD_freeDCtx(stream);
    return end;
}
#else
#define unpack_zstd NULL
#endif

#ifdef WALRAS_HAS_BZ2
static ending unpack_bzip2(const text_buffer *packed, text_buffer *text)
{
    for (char *at = packed->at, *end = at + packed->count; at < end;) {
        bz_stream stream = {.next_in = at};
        int code = BZ2_bzDecompressInit(&stream, 0, 0);
        while (code == BZ_OK && make_room(text)) {
            stream.avail_in = end - at < PIECE ? (unsigned)(end - at) : PIECE;
            stream.next_out = text->at + text->count;
            stream.avail_out = PIECE;
            code = BZ2_bzDecompress(&stream);
            text->count += PIECE - stream.avail_out;
            at = stream.next_in;
            code = code == BZ_OK && at == end && stream.avail_out ? BZ_UNEXPECTED_EOF : code;
        }
        BZ2_bzDecompressEnd(&stream);
        if (code == BZ_OK || code == BZ_MEM_ERROR)
            return NO_ROOM;
        if (code != BZ_STREAM_END)
            return code == BZ_UNEXPECTED_EOF ? TRUNCATED : DAMAGED;
    }
    return ENDED;
}
#else
#define unpack_bzip2 NULL
#endif

#ifdef WALRAS_HAS_LZMA
static ending unpack_xz(const text_buffer *packed, text_buffer *text)
{
    lzma_stream stream = LZMA_STREAM_INIT;
    lzma_ret code = lzma_stream_decoder(&stream, UINT64_MAX, LZMA_CONCATENATED);
    stream.next_in = (const uint8_t *)packed->at;
    stream.avail_in = packed->count;
    while (code == LZMA_OK && make_room(text)) {
        stream.next_out = (uint8_t *)text->at + text->count;
        stream.avail_out = PIECE;
        code = lzma_code(&stream, LZMA_FINISH);
        text->count += PIECE - stream.avail_out;
    }
    lzma_end(&stream);
    if (code == LZMA_OK || code == LZMA_MEM_ERROR)
        return NO_ROOM;
    return code == LZMA_STREAM_END ? ENDED : code == LZMA_BUF_ERROR ? TRUNCATED : DAMAGED;
}
#else
#define unpack_xz NULL
#endif

typedef struct packing {
    const char *name, *package;
    const char *magic; /* how a file opens; ? stands for any byte */
    unpacker *unpack;
} packing;

static const packing PACKINGS[] = {{"Zstandard", "libzstd-dev", "\x28\xb5\x2f\xfd", unpack_zstd},
                                   /* pzstd opens with a frame of its own. */
                                   {"Zstandard", "libzstd-dev", "\x50\x2a\x4d\x18", unpack_zstd},
                                   {"bzip2", "libbz2-dev", "BZh?1AY&SY", unpack_bzip2},
                                   {"xz", "liblzma-dev", "\3757zXZ", unpack_xz}};

static bool opens_with(const text_buffer *bytes, const char *magic)
{
    for (size_t k = 0; magic[k]; k++)
        if (k == bytes->count || (magic[k] != '?' && magic[k] != bytes->at[k]))
            return false;
    return true;
}

static failure *finish(const char *path, const char *format, ending end, text_buffer *text)
{
    if (text->count > LARGEST_TEXT)
        return failure_new(WALRAS_BAD_INPUT, "%s: more than %zu GB of text", path,
                           LARGEST_TEXT >> 30);
    if (end == NO_ROOM)
        return failure_no_memory();
    text->at[text->count] = '\0';
    if (end == ENDED)
        return NULL;
    size_t line = 1;
    for (size_t i = 0; i < text->count; i++)
        line += text->at[i] == '\n';
    return failure_new(WALRAS_BAD_INPUT, "%s:%zu: the %s data is %s", path, line, format,
                       end == TRUNCATED ? "truncated" : "damaged");
}

static failure *unpack(const char *path, const packing *kind, text_buffer *bytes)
{
    if (!kind->unpack)
        return failure_new(WALRAS_BAD_INPUT,
                           "%s is packed with %s, which this build cannot read; unpack it, or "
                           "install Debian's %s and build Walras again",
                           path, kind->name, kind->package);
    text_buffer text = {0};
    ending end = kind->unpack(bytes, &text);
    free(bytes->at);
    *bytes = text;
    return finish(path, kind->name, end, bytes);
}

/* zlib passes on as they are the bytes that are not gzip's. */
static failure *read_all(gzFile file, const char *path, text_buffer *text)
{
    for (int got = 1; got > 0 && text->count <= LARGEST_TEXT;) {
        RESERVE(*text, text->count + SMALLEST_READ);
        size_t room = text->capacity - text->count - 1;
        got = gzread(file, text->at + text->count,
                     room < LARGEST_READ ? (unsigned)room : LARGEST_READ);
        text->count += got > 0 ? (size_t)got : 0;
    }
    int code = Z_OK;
    gzerror(file, &code);
    if (code == Z_ERRNO)
        return file_failure(WALRAS_BAD_INPUT, "read", path);
    ending end = code == Z_OK ? ENDED : code == Z_BUF_ERROR ? TRUNCATED : DAMAGED;
    return finish(path, "gzip", code == Z_MEM_ERROR ? NO_ROOM : end, text);
}

failure *unpack_file(const char *path, text_buffer *text)
{
    struct stat about;
    if (stat(path, &about) != 0)
        return file_failure(WALRAS_BAD_INPUT, "open", path);
    if ((size_t)about.st_size <= LARGEST_TEXT)
        RESERVE(*text, (size_t)about.st_size + SMALLEST_READ);
    gzFile file = gzopen(path, "rb");
    if (!file)
        return file_failure(WALRAS_BAD_INPUT, "open", path);
    failure *failed = read_all(file, path, text);
    gzclose(file);
    for (size_t k = 0; !failed && k < COUNT_OF(PACKINGS); k++)
        if (opens_with(text, PACKINGS[k].magic))
            return unpack(path, &PACKINGS[k], text);
    return failed;
}
