#include "problems/user_table.h"

#include <stdio.h>

failure *user_table_open(job *j, table *t, const char *name, const char *path,
                         const char *key_titles)
{
    t->warnings = &j->warnings;
    t->marks_missing = true;
    TRY(job_open_input(j, name, path, 0, &t->text));
    return table_read_header(t, key_titles);
}

failure *user_table_note_reading(job *j, const char *what, const char *path)
{
    char key[FIELD_NAME_SIZE];
    snprintf(key, sizeof key, "hash of %s", what);
    if (record_text(&j->hashes, key))
        return NULL;
    if (j->earlier.count && !record_text(&j->earlier, key))
        return failure_new(WALRAS_BAD_INPUT,
                           "%s: the stored run did not read its %s as this version does; solve it "
                           "again with --restart",
                           path, what);
    return job_note_hash(j, what, path, 0);
}
