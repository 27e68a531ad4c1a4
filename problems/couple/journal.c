#include "problems/couple/journal.h"

#include "common/base/number.h"

#include <inttypes.h>
#include <math.h>
#include <unistd.h>
#include <xxhash.h>

static const char SUBFOLDER[] = "answers";

typedef struct short_text {
    char text[32];
} short_text;

static short_text key_of(question asked)
{
    short_text key;
    uint64_t hash = XXH3_64bits_withSeed(asked.numbers, (size_t)asked.count * sizeof(double),
                                         XXH3_64bits(asked.name, strlen(asked.name)));
    snprintf(key.text, sizeof key.text, "%016" PRIx64, hash);
    return key;
}

static failure *path_of(file_path *path, const char *folder, int rank)
{
    short_text name;
    snprintf(name.text, sizeof name.text, "%s/%d.jsonl", SUBFOLDER, rank);
    return path_join(path, folder, name.text);
}

static failure *numbers_from(const json_t *array, double_list *numbers)
{
    RESIZE(*numbers, json_array_size(array));
    for (size_t i = 0; i < numbers->count; i++)
        numbers->at[i] = json_number_value(json_array_get(array, i));
    return NULL;
}

/* A line that a crash cut short is no JSON, and is passed over. */
static failure *load_answers(journal *j, const record *lines)
{
    double_list asked = {0};
    failure *failed = NULL;
    NEED(j->earlier = json_object());
    for (size_t first = 0, end = 0; !failed && first < lines->count; first = end + 1) {
        for (end = first; end < lines->count && lines->at[end] != '\n';)
            end++;
        json_t *entry = json_loadb(lines->at + first, end - first, 0, NULL);
        const char *name = json_string_value(json_object_get(entry, "part"));
        failed = numbers_from(json_object_get(entry, "question"), &asked);
        if (name && !failed)
            json_object_set(j->earlier, key_of((question){name, asked.at, (int)asked.count}).text,
                            json_object_get(entry, "answer"));
        json_decref(entry);
    }
    free(asked.at);
    return failed;
}

static failure *append_file(FILE *file, record *lines)
{
    for (size_t got = BUFSIZ; got == BUFSIZ; lines->count += got) {
        RESERVE(*lines, lines->count + BUFSIZ);
        got = fread(lines->at + lines->count, 1, BUFSIZ, file);
    }
    APPEND(*lines, '\n');
    return NULL;
}

/* Every rank of a run makes its file, so their numbers have no gaps. */
static failure *read_or_discard(const char *folder, bool resumed, record *lines)
{
    for (int rank = 0;; rank++) {
        file_path path;
        TRY(path_of(&path, folder, rank));
        if (!path_exists(path.text))
            return NULL;
        if (!resumed && unlink(path.text) == 0)
            continue;
        FILE *file = resumed ? fopen(path.text, "r") : NULL;
        if (!file)
            return file_failure(WALRAS_SYSTEM_ERROR, resumed ? "read" : "remove", path.text);
        failure *failed = append_file(file, lines);
        fclose(file);
        TRY(failed);
    }
}

static failure *write_out(journal *j, bool to_disk)
{
    size_t count = j->unwritten.count;
    j->unwritten.count = 0;
    if ((count && fwrite(j->unwritten.at, 1, count, j->file) != count) || fflush(j->file) != 0)
        return file_failure(WALRAS_SYSTEM_ERROR, "write", j->path.text);
    return to_disk ? file_sync(j->path.text) : NULL;
}

static failure *attach(journal *j, const comm *t, const char *folder)
{
    file_path subfolder;
    TRY(path_join(&subfolder, folder, SUBFOLDER));
    TRY(folder_create(subfolder.text));
    TRY(path_of(&j->path, folder, t->rank));
    j->file = fopen(j->path.text, "ae");
    if (!j->file)
        return file_failure(WALRAS_SYSTEM_ERROR, "create", j->path.text);
    if (ftell(j->file) > 0)
        fputc('\n', j->file); /* the last line may have been cut short */
    TRY(write_out(j, j->unwritten.count));
    return file_sync(subfolder.text);
}

/* The ranks may have working folders of their own. */
static failure *name_folder(const char *folder, record *to)
{
    file_path absolute;
    TRY(path_absolute(&absolute, folder));
    return record_put_text(to, "folder", absolute.text);
}

static failure *start(journal *j, const comm *t, record *lines, record *place)
{
    TRY(comm_agree(t, comm_broadcast(t, 0, place)));
    TRY(comm_broadcast(t, 0, lines));
    TRY(load_answers(j, lines));
    return attach(j, t, record_text(place, "folder"));
}

failure *journal_start(journal *j, const comm *t, const char *folder, bool resumed)
{
    record lines = {0}, place = {0};
    failure *failed = NULL;
    if (t->rank == 0)
        failed =
            failure_first(read_or_discard(folder, resumed, &lines), name_folder(folder, &place));
    failed = comm_agree(t, failed);
    failed = failed ? failed : comm_agree(t, start(j, t, &lines, &place));
    record_free(&lines);
    record_free(&place);
    return failed;
}

void journal_close(journal *j)
{
    if (j->file)
        fclose(j->file);
    json_decref(j->earlier);
    free(j->unwritten.at);
}

failure *journal_find(const journal *j, question asked, double_list *answer)
{
    return numbers_from(json_object_get(j->earlier, key_of(asked).text), answer);
}

static failure *append(text_buffer *to, const char *text)
{
    size_t before = to->count, length = strlen(text);
    RESIZE(*to, before + length);
    COPY(to->at + before, text, length);
    return NULL;
}

/* Prints the numbers directly. With Jansson, printing a model's answer would take longer than
 * finding it. */
static failure *append_numbers(text_buffer *to, const double *numbers, size_t count)
{
    for (const double *x = numbers; x < numbers + count; x++) {
        TRY(append(to, x == numbers ? "" : ","));
        TRY(append(to, *x == 0 && signbit(*x) ? "-0.0" : number_format(*x).text));
    }
    return NULL;
}

static failure *append_entry(text_buffer *to, const char *quoted_name, question asked,
                             const double_list *answer)
{
    NEED(quoted_name);
    TRY(append(to, "{\"part\":"));
    TRY(append(to, quoted_name));
    TRY(append(to, ",\"question\":["));
    TRY(append_numbers(to, asked.numbers, (size_t)asked.count));
    TRY(append(to, "],\"answer\":["));
    TRY(append_numbers(to, answer->at, answer->count));
    return append(to, "]}\n");
}

failure *journal_add(journal *j, question asked, const double_list *answer, bool expensive)
{
    json_t *name = json_string(asked.name);
    char *quoted_name = json_dumps(name, JSON_ENCODE_ANY);
    failure *failed = append_entry(&j->unwritten, quoted_name, asked, answer);
    free(quoted_name);
    json_decref(name);
    return failed || !j->file ? failed : write_out(j, expensive);
}
