/* Files and folders that survive a crash: what is renamed into place is whole and on disk. */
#ifndef WALRAS_FILES_H
#define WALRAS_FILES_H

#include "common/base/failure.h"

#include <stdbool.h>
#include <stdio.h>

enum { PATH_SIZE = 4096 };

typedef struct file_path {
    char text[PATH_SIZE];
} file_path;

/* folder/name, or name alone if that is absolute. */
failure *path_join(file_path *joined, const char *folder, const char *name);
failure *path_absolute(file_path *absolute, const char *path);
failure *path_folder(file_path *folder, const char *path);
bool path_exists(const char *path);
bool path_is_plain_file(const char *path); /* and no link, folder or device */
/* Whether both lead to one file, by whatever links. */
bool path_is_same_file(const char *path, const char *other);
/* When it was last written, in seconds since 1970; minus infinity if it is not there. */
double path_time(const char *path);
bool folder_holds(const char *folder, const char *name);

/* Says what could not be done to `path`, and why according to errno. */
NEVER_NULL failure *file_failure(walras_status status, const char *action, const char *path);

/* Makes the folder and its parents, and checks that it can be written to. */
failure *folder_create(const char *folder);

/* Waits until a file, or the list of names in a folder, is on disk. */
failure *file_sync(const char *path);
failure *file_rename(const char *from, const char *to);

/* Creates folder/name and has `print` fill it. Write errors are caught here. It does not wait
 * for the disk: file_sync does, and staging_commit for a whole set of files. */
typedef void file_printer(FILE *to, const void *context);
failure *file_write(const char *folder, const char *name, file_printer *print, const void *context);
/* Likewise, but the file appears whole or not at all, and is on disk afterwards. */
failure *file_replace(const char *folder, const char *name, file_printer *print,
                      const void *context);

/* Prints a user's text as one cell of a CSV table, which no spreadsheet takes for a formula. */
void file_print_cell(FILE *to, const char *text);
/* Quicker for large tables: copies that cell, in up to 2 bytes more than the text has, and returns
 * its end. Returns NULL for a text that only file_print_cell can deal with. */
char *file_copy_cell(char *to, const char *text);
/* Whether a cell that has been read is what that prints for this text. */
bool file_cell_is(const char *cell, const char *text);
/* Prints a comma and a number, or only the comma if that is not finite. */
void file_print_number(FILE *to, double value);
/* Prints text as a JSON string that is safe within a page's script too. */
void file_print_json_text(FILE *to, const char *text);

#endif
