#include "tests/support/check.h"

#include "common/io/staging.h"
#include "common/io/store.h"

#include <sys/stat.h>

static failure *fill(record *r)
{
    const double reals[] = {0.1, -INFINITY, 3};
    const int64_t ids[] = {INT64_MAX};
    const int none[1] = {0};
    RECORD_PUT(r, "empty", none, 0);
    /* With more than eight fields, HDF5 keeps their names in a heap. */
    for (char name[] = "empty too 0"; name[10] < '6'; name[10]++)
        RECORD_PUT(r, name, none, 0);
    RECORD_PUT(r, "ids", ids, 1);
    RECORD_PUT(r, "reals", reals, 3);
    return record_put_text(r, "words", "8 bytes.");
}

static failure *read_back(const char *path, record *content)
{
    store file;
    failure *failed = store_open(&file, path);
    failed = failed ? failed : store_read(&file, "section", content);
    return failure_first(failed, store_close(&file));
}

TEST(a_record_comes_back_whole_or_not_at_all_whichever_byte_is_flipped)
{
    static char bytes[1 << 16];
    file_path folder = scratch_folder(), path;
    record written = {0}, read = {0};
    store file;
    assert_succeeds(fill(&written));
    assert_succeeds(path_join(&path, folder.text, "file.h5"));
    assert_succeeds(store_create(&file, path.text));
    assert_succeeds(store_write(&file, "section", &written));
    assert_succeeds(store_close(&file));
    assert_succeeds(read_back(path.text, &read));
    assert_string_equal(record_text(&read, "words"), "8 bytes.");

    FILE *raw = fopen(path.text, "rb");
    size_t size = fread(bytes, 1, sizeof bytes, raw), refused = 0;
    fclose(raw);
    for (size_t at = 0; at < size; at += 3) {
        bytes[at] ^= 4;
        file_path damaged = scratch_file(&folder, "damaged.h5", bytes, size);
        bytes[at] ^= 4;
        failure *failed = read_back(damaged.text, &read);
        refused += failed != NULL;
        if (!failed) {
            assert_int_equal(read.count, written.count);
            assert_memory_equal(read.at, written.at, written.count);
        }
        failure_free(failed);
        remove(damaged.text);
    }
    assert_true(refused > 100);
    record_free(&written);
    record_free(&read);
    scratch_remove(&folder);
}

static bool holds_text(const file_path *folder, const char *name, const char *text)
{
    file_path path;
    char found[16] = "";
    assert_succeeds(path_join(&path, folder->text, name));
    FILE *file = fopen(path.text, "r");
    assert_non_null(file);
    assert_non_null(fgets(found, sizeof found, file));
    fclose(file);
    return strcmp(found, text) == 0;
}

TEST(a_crash_leaves_the_old_set_before_the_commit_and_the_new_one_after)
{
    file_path folder = scratch_folder(), stage, committed;
    scratch_file(&folder, "seal", "old", 3);
    scratch_file(&folder, "table", "old", 3);
    assert_succeeds(staging_begin(folder.text, "seal", &stage));
    scratch_file(&stage, "table", "new", 3);
    scratch_file(&stage, "seal", "new", 3);
    assert_succeeds(staging_recover(folder.text, "seal"));
    assert_true(holds_text(&folder, "seal", "old") && holds_text(&folder, "table", "old"));

    assert_succeeds(path_join(&committed, folder.text, ".complete"));
    assert_succeeds(file_rename(stage.text, committed.text));
    assert_succeeds(staging_recover(folder.text, "seal"));
    assert_true(holds_text(&folder, "seal", "new") && holds_text(&folder, "table", "new"));
    assert_false(path_exists(committed.text));
    scratch_remove(&folder);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_record_comes_back_whole_or_not_at_all_whichever_byte_is_flipped),
        cmocka_unit_test(a_crash_leaves_the_old_set_before_the_commit_and_the_new_one_after),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
