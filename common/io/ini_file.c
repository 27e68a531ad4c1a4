#include "common/io/ini_file.h"

#include <ini.h>
#include <strings.h>

typedef struct ini_file {
    scanner *text;
    ini_taker *take;
    void *context;
    int line;
    failure *failed;
} ini_file;

/* Feeds the parser from the scanner, which has dealt with encodings. Indents are dropped, since
 * the parser would take them to continue the last value. */
static char *next_line(char *line, int size, void *context)
{
    ini_file *f = context;
    if (f->failed || !scanner_next_word(f->text))
        return NULL;
    int length = (int)strcspn(f->text->at, "\n");
    f->line = f->text->line;
    if (length > size - 3) {
        f->failed = scanner_failure(f->text, "the line is longer than %d bytes", size - 3);
        return NULL;
    }
    if (!strchr("[;#", *f->text->at) && (int)strcspn(f->text->at, "=:") >= length)
        f->failed = scanner_expected(f->text, "key = value");
    snprintf(line, (size_t)size, "%.*s\n", length, f->text->at);
    scanner_skip_line(f->text);
    for (char *c = line; *c; c++) {
        if (c[0] == '\xc2' && c[1] == '\xa0') /* a no-break space */
            c[0] = c[1] = ' ';
        if ((c[0] == ' ' || c[0] == '\t') && c[1] == '#') /* the parser knows only ; there */
            c[1] = ';';
    }
    return line;
}

static int on_key(void *context, const char *section, const char *key, const char *written)
{
    char value[PATH_SIZE];
    int length = (int)strlen(written);
    int quoted = length > 1 && strchr("\"'", written[0]) && written[length - 1] == written[0];
    snprintf(value, sizeof value, "%.*s", length - 2 * quoted, written + quoted);

    ini_file *f = context;
    failure *failed = f->take(f->context, &(ini_entry){section, key, written, value, f->line});
    f->failed = failure_first(f->failed, failure_prefix(failed, "%s:%d: ", f->text->path, f->line));
    return !f->failed;
}

failure *ini_file_read(scanner *text, ini_taker *take, void *context)
{
    ini_file f = {.text = text, .take = take, .context = context};
    scanner_rewind(text);
#ifdef INIH_HAS_MAX_LINE
    ini_max_line = PATH_SIZE;
#endif
    bool malformed = ini_parse_stream(next_line, &f, on_key, &f) != 0;
    if (malformed && !f.failed)
        return failure_new(WALRAS_BAD_INPUT, "%s: a line is neither key = value nor [section]",
                           text->path);
    return f.failed;
}

const char *ini_section_name(const char *section, const char *kind)
{
    section += strspn(section, " \t");
    size_t length = strlen(kind);
    if (strncasecmp(section, kind, length) != 0 || !strchr(" \t:.", section[length]))
        return NULL;
    return section + length + strspn(section + length, " \t:.");
}

failure *ini_file_folder(const scanner *text, file_path *folder)
{
    const char *all = text->text.at;
    size_t length = strlen(all);
    const char *last = length > 1 ? memrchr(all, '\n', length - 1) : NULL;
    if (!last || strncmp(last + 1, INI_FOLDER_NOTE "/", strlen(INI_FOLDER_NOTE "/")) != 0)
        return path_folder(folder, text->path);
    last += 1 + strlen(INI_FOLDER_NOTE);
    snprintf(folder->text, PATH_SIZE, "%.*s", (int)strcspn(last, "\r\n"), last);
    return NULL;
}
