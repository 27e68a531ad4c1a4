#include "formats/model/model_source.h"

#include "common/io/files.h"

#include <ctype.h>
#include <sys/stat.h>

static failure *read_bytes(FILE *file, const char *path, text_buffer *bytes)
{
    enum { PIECE = 1 << 20 };
    for (size_t got = PIECE; got == PIECE; bytes->count += got) {
        RESERVE(*bytes, bytes->count + PIECE);
        got = fread(bytes->at + bytes->count, 1, PIECE, file);
    }
    return ferror(file) ? file_failure(WALRAS_BAD_INPUT, "read", path) : NULL;
}

/* An .nl file opens with a letter for its format, and the number of its options. */
static bool opens_with(const char *text, const char *letters)
{
    return text[0] && strchr(letters, text[0]) && isdigit((unsigned char)text[1]);
}

failure *model_source_open(const input_log *inputs, const char *name, const char *path,
                           const char *format, model_source *source)
{
    char head[3] = "";
    struct stat about = {0};
    *source = (model_source){format, .text.path = path};
    FILE *file = stat(path, &about) == 0 && S_ISREG(about.st_mode) ? fopen(path, "rb") : NULL;
    bool binary = file && fread(head, 1, 2, file) == 2 && opens_with(head, "bzh");
    failure *failed = NULL;
    if (binary && fseek(file, 0, SEEK_SET) == 0)
        failed = read_bytes(file, path, &source->text.text);
    if (file)
        fclose(file);
    TRY(failed);
    TRY(binary ? input_note_file(inputs, name, path, text_hash(&source->text.text))
               : input_open(inputs, name, path, 0, &source->text));
    source->is_nl = binary || strcmp(format, "nl") == 0 ||
                    (strcmp(format, "auto") == 0 && opens_with(source->text.at, "g"));
    source->as_on_disk =
        binary || (opens_with(head, "g") && (size_t)about.st_size == source->text.text.count);
    if (source->is_nl && !binary && !opens_with(source->text.at, "g"))
        return scanner_expected(&source->text, "the first line of an .nl file, such as g3 1 1 0");
    return NULL;
}
