#include "common/io/files.h"

#include "common/base/number.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

failure *path_join(file_path *joined, const char *folder, const char *name)
{
    int length = name[0] == '/' ? snprintf(joined->text, PATH_SIZE, "%s", name)
                                : snprintf(joined->text, PATH_SIZE, "%s/%s", folder, name);
    if (length >= PATH_SIZE)
        return failure_new(WALRAS_BAD_INPUT, "the path %.60s... is too long", joined->text);
    return NULL;
}

failure *path_absolute(file_path *absolute, const char *path)
{
    file_path here = {""};
    if (path[0] != '/' && !getcwd(here.text, PATH_SIZE))
        return file_failure(WALRAS_SYSTEM_ERROR, "find", "the working folder");
    return path_join(absolute, here.text, path);
}

failure *path_folder(file_path *folder, const char *path)
{
    TRY(path_absolute(folder, path));
    *strrchr(folder->text, '/') = '\0';
    return NULL;
}

bool path_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

bool path_is_plain_file(const char *path)
{
    struct stat about;
    return lstat(path, &about) == 0 && S_ISREG(about.st_mode);
}

bool path_is_same_file(const char *path, const char *other)
{
    struct stat a, b;
    return stat(path, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

double path_time(const char *path)
{
    struct stat about;
    if (stat(path, &about) != 0)
        return -INFINITY;
    return (double)about.st_mtim.tv_sec + 1e-9 * (double)about.st_mtim.tv_nsec;
}

bool folder_holds(const char *folder, const char *name)
{
    file_path path;
    failure_free(path_join(&path, folder, name));
    return path_exists(path.text);
}

failure *file_failure(walras_status status, const char *action, const char *path)
{
    return failure_new(status, "cannot %s %s: %s", action, path, strerror(errno));
}

failure *folder_create(const char *folder)
{
    file_path path;
    TRY(path_join(&path, folder, "."));
    for (char *slash = strchr(path.text + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path.text, 0777) != 0 && errno != EEXIST)
            return file_failure(errno == ENOSPC ? WALRAS_SYSTEM_ERROR : WALRAS_BAD_INPUT,
                                "create the folder", path.text);
        *slash = '/';
    }
    if (access(path.text, W_OK) != 0)
        return file_failure(WALRAS_BAD_INPUT, "write in", folder);
    return NULL;
}

failure *file_sync(const char *path)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return file_failure(WALRAS_SYSTEM_ERROR, "open", path);
    /* Some network file systems cannot sync a folder, and say so with EINVAL. */
    bool synced = fsync(descriptor) == 0 || errno == EINVAL;
    failure *failed = synced ? NULL : file_failure(WALRAS_SYSTEM_ERROR, "write", path);
    close(descriptor);
    return failed;
}

failure *file_rename(const char *from, const char *to)
{
    return rename(from, to) == 0 ? NULL : file_failure(WALRAS_SYSTEM_ERROR, "replace", to);
}

failure *file_write(const char *folder, const char *name, file_printer *print, const void *context)
{
    file_path path;
    TRY(path_join(&path, folder, name));
    FILE *file = fopen(path.text, "w");
    if (!file)
        return file_failure(WALRAS_SYSTEM_ERROR, "create", path.text);
    print(file, context);
    bool written = fflush(file) == 0 && !ferror(file);
#ifdef SYNC_FILE_RANGE_WRITE
    /* The disk can take this file while the next is printed. A failure shows in file_sync. */
    if (written)
        sync_file_range(fileno(file), 0, 0, SYNC_FILE_RANGE_WRITE);
#endif
    if (fclose(file) != 0 || !written)
        return file_failure(WALRAS_SYSTEM_ERROR, "write", path.text);
    return NULL;
}

failure *file_replace(const char *folder, const char *name, file_printer *print,
                      const void *context)
{
    char hidden[PATH_SIZE];
    file_path fresh, path;
    snprintf(hidden, sizeof hidden, ".%s.%d", name, (int)getpid());
    TRY(path_join(&fresh, folder, hidden));
    TRY(path_join(&path, folder, name));
    failure *failed = file_write(folder, hidden, print, context);
    failed = failed ? failed : file_sync(fresh.text);
    failed = failed ? failed : file_rename(fresh.text, path.text);
    if (failed)
        unlink(fresh.text);
    return failed ? failed : file_sync(folder);
}

void file_print_cell(FILE *to, const char *text)
{
    double value = 0;
    const char *end = *text == '-' ? number_parse(text, &value) : NULL;
    bool formula = *text && strchr("=+-@\t\r", *text) && !(end && !*end);
    bool quoted = strpbrk(text, ",;\"# \t\r\n");
    if (!formula && !quoted) {
        fputs(text, to);
        return;
    }
    fputs(quoted ? "\"" : "", to);
    fputs(formula ? "'" : "", to);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', to);
        fputc(*text, to);
    }
    fputs(quoted ? "\"" : "", to);
}

char *file_copy_cell(char *to, const char *text)
{
    enum { QUOTED = 1, END = 2 };
    static const unsigned char KINDS[256] = {
        [0] = END,      ['"'] = END,     [','] = QUOTED,  [';'] = QUOTED, ['#'] = QUOTED,
        [' '] = QUOTED, ['\t'] = QUOTED, ['\r'] = QUOTED, ['\n'] = QUOTED};
    if (*text < 'A' && !is_digit(*text))
        return NULL;
    size_t length = 0;
    int kinds = 0;
    for (; (kinds |= KINDS[(unsigned char)text[length]]) < END; length++)
        to[length] = text[length];
    if (text[length])
        return NULL;
    if (!(kinds & QUOTED))
        return to + length;
    memcpy(to + 1, text, length);
    to[0] = to[length + 1] = '"';
    return to + length + 2;
}

bool file_cell_is(const char *cell, const char *text)
{
    return strcmp(cell, text) == 0 || (*cell == '\'' && strcmp(cell + 1, text) == 0);
}

void file_print_number(FILE *to, double value)
{
    fputc(',', to);
    fputs(number_format(value).text, to);
}

void file_print_json_text(FILE *to, const char *text)
{
    fputc('"', to);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++)
        if (*c < ' ' || strchr("\"\\<>&", *c))
            fprintf(to, "\\u%04x", *c);
        else
            fputc(*c, to);
    fputc('"', to);
}
