#include "common/io/text_file.h"

#include <iconv.h>
#include <xxhash.h>

/* By its byte-order mark or, without one, by the zero beside a first ASCII character. */
static const char *wide_encoding(const text_buffer *text)
{
    const unsigned char *start = (const unsigned char *)text->at;
    if (text->count < 2)
        return NULL;
    if ((start[0] == 0xff && start[1] == 0xfe) || (start[0] && !start[1]))
        return "UTF-16LE";
    if ((start[0] == 0xfe && start[1] == 0xff) || (!start[0] && start[1]))
        return "UTF-16BE";
    return NULL;
}

static failure *convert_to_utf8(const char *path, const char *encoding, text_buffer *text)
{
    text_buffer narrow = {0};
    RESERVE(narrow, 3 * text->count);
    char *in = text->at, *out = narrow.at;
    size_t in_left = text->count, out_left = 3 * text->count;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter != -1) {
        iconv(converter, &in, &in_left, &out, &out_left);
        iconv_close(converter);
    }
    *out = '\0';
    narrow.count = (size_t)(out - narrow.at);
    free(text->at);
    *text = narrow;
    if (in_left)
        return failure_new(WALRAS_BAD_INPUT, "%s:1: not a text file, or broken %s", path, encoding);
    return NULL;
}

static failure *normalise(const char *path, text_buffer *text)
{
    const char *encoding = wide_encoding(text);
    if (encoding)
        TRY(convert_to_utf8(path, encoding, text));
    if (strncmp(text->at, "\xef\xbb\xbf", 3) == 0) {
        text->count -= 3;
        memmove(text->at, text->at + 3, text->count + 1);
    }
    if (text->count && text->at[text->count - 1] == '\x1a') /* the DOS end-of-file mark */
        text->at[--text->count] = '\0';
    if (strlen(text->at) != text->count) {
        size_t line = 1;
        for (const char *c = text->at; *c; c++)
            line += *c == '\n';
        return failure_new(WALRAS_BAD_INPUT, "%s:%zu: found a zero byte, expected text", path,
                           line);
    }
    if (!strchr(text->at, '\n'))
        for (char *c = strchr(text->at, '\r'); c; c = strchr(c, '\r'))
            *c = '\n';
    return NULL;
}

failure *text_file_read(const char *path, text_buffer *text)
{
    TRY(unpack_file(path, text));
    return normalise(path, text);
}

static bool is_utf8(const text_buffer *text)
{
    const unsigned char *at = (const unsigned char *)text->at, *end = at + text->count;
    unsigned char bits = 0;
    for (size_t i = 0; i < text->count; i++)
        bits |= at[i];
    while (bits >= 0x80 && at < end) {
        unsigned lead = *at++, second = *at;
        int more = lead < 0x80 ? 0 : lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
        bool roundabout = (lead == 0xe0 && second < 0xa0) || (lead == 0xf0 && second < 0x90);
        bool no_character = (lead == 0xed && second > 0x9f) || (lead == 0xf4 && second > 0x8f);
        if (more && (lead < 0xc2 || lead > 0xf4 || roundabout || no_character))
            return false;
        while (more--)
            if ((*at++ & 0xc0) != 0x80)
                return false;
    }
    return true;
}

failure *text_from_code_page(text_buffer *text)
{
    if (is_utf8(text))
        return NULL;
    for (char *c = text->at; (c = strpbrk(c, "\x81\x8d\x8f\x90\x9d"));)
        *c = '?'; /* the code page has no such characters */
    return convert_to_utf8("the input", "CP1252", text);
}

uint64_t text_hash(const text_buffer *text)
{
    return XXH3_64bits(text->at, text->count);
}
