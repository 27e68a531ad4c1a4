#include "tests/support/check.h"

#include <ftw.h>
#include <stdlib.h>
#include <string.h>

void check_outcome(failure *failed, walras_status status, const char *words, const char *file,
                   int line)
{
    bool right =
        failed ? words && failed->status == status && strstr(failed->message, words) : !words;
    if (!right)
        print_error("expected %s, found %s\n", words ? words : "success",
                    failed ? failed->message : "success");
    failure_free(failed);
    if (!right)
        _fail(file, line);
}

void check_near(double found, double expected, double tolerance, const char *file, int line)
{
    if (found == expected || fabs(found - expected) <= tolerance)
        return;
    print_error("found %.17g, expected %.17g within %g\n", found, expected, tolerance);
    _fail(file, line);
}

file_path scratch_folder(void)
{
    file_path folder;
    const char *parent = getenv("TMPDIR");
    assert_succeeds(path_join(&folder, parent ? parent : "/tmp", "walras-test-XXXXXX"));
    assert_non_null(mkdtemp(folder.text));
    return folder;
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place)
{
    (void)about, (void)kind, (void)place;
    return remove(path);
}

void scratch_remove(const file_path *folder)
{
    assert_int_equal(nftw(folder->text, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
}

file_path scratch_file(const file_path *folder, const char *name, const void *bytes, size_t size)
{
    file_path path;
    assert_succeeds(path_join(&path, folder->text, name));
    FILE *file = fopen(path.text, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
    return path;
}
