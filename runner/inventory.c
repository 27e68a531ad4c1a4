#include "runner/inventory.h"

#include "common/io/files.h"
#include "runner/job_setup.h"

#include <dirent.h>
#include <xxhash.h>

/* False if the file cannot be read. */
static bool hash_file(const char *path, int64_t *hash)
{
    FILE *file = path_is_plain_file(path) ? fopen(path, "rb") : NULL;
    if (!file)
        return false;
    char piece[1 << 16];
    uint64_t so_far = 0;
    while (!feof(file) && !ferror(file))
        so_far = XXH3_64bits_withSeed(piece, fread(piece, 1, sizeof piece, file), so_far);
    bool whole = !ferror(file);
    fclose(file);
    *hash = (int64_t)(so_far >> 1);
    return whole;
}

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

static failure *put_files(const char *folder, struct dirent **entries, int count, names *all,
                          record *inventory)
{
    int64_t *hashes = NULL;
    RECORD_ADD(inventory, "hashes", hashes, count);
    for (int i = 0; i < count; i++) {
        file_path path;
        TRY(path_join(&path, folder, entries[i]->d_name));
        if (!hash_file(path.text, &hashes[i]))
            return file_failure(WALRAS_SYSTEM_ERROR, "read", path.text);
        TRY(names_add(all, entries[i]->d_name));
    }
    RECORD_PUT_LIST(inventory, "names", all->text);
    return NULL;
}

failure *inventory_take(const char *folder, record *inventory)
{
    struct dirent **entries = NULL;
    names all = {0};
    int count = scandir(folder, &entries, is_visible, alphasort);
    if (count < 0)
        return file_failure(WALRAS_SYSTEM_ERROR, "read", folder);
    failure *failed = put_files(folder, entries, count, &all, inventory);
    for (int i = 0; i < count; i++)
        free(entries[i]);
    free((void *)entries);
    names_free(&all);
    return failed;
}

failure *inventory_find(const record *inventory, const char *folder, names *found)
{
    size_t count = record_count(inventory, "hashes"), left = record_count(inventory, "names");
    const int64_t *hashes = record_view(inventory, "hashes", FIELD_INT64, count);
    const char *name = record_view(inventory, "names", FIELD_TEXT, left);
    for (size_t i = 0; hashes && name && i < count && memchr(name, '\0', left); i++) {
        file_path path;
        int64_t hash = 0;
        TRY(path_join(&path, folder, name));
        if (!strchr(name, '/') && hash_file(path.text, &hash) && hash == hashes[i])
            TRY(names_add(found, name));
        left -= strlen(name) + 1;
        name += strlen(name) + 1;
    }
    return NULL;
}

failure *inventory_spare_input(const job *j, const char *stage, const char *folder,
                               const char *name)
{
    file_path old, new;
    int64_t old_hash = 0, new_hash = 0;
    TRY(path_join(&old, folder, name));
    TRY(path_join(&new, stage, name));
    if (!job_has_input(j, old.text) ||
        (hash_file(old.text, &old_hash) && hash_file(new.text, &new_hash) && old_hash == new_hash))
        return NULL;
    return failure_new(WALRAS_BAD_INPUT,
                       "%s is an input, and the result has a file of that name; nothing was "
                       "replaced. Rename the input, or choose another --out",
                       old.text);
}

failure *inventory_spare_inputs(const job *j, const char *stage, const char *folder)
{
    DIR *listing = opendir(stage);
    if (!listing)
        return file_failure(WALRAS_SYSTEM_ERROR, "read", stage);
    failure *failed = NULL;
    for (struct dirent *entry = readdir(listing); entry && !failed; entry = readdir(listing))
        failed = is_visible(entry) ? inventory_spare_input(j, stage, folder, entry->d_name) : NULL;
    closedir(listing);
    return failed;
}
