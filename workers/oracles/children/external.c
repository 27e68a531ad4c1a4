#include "workers/oracles/children/external.h"

#include "common/io/files.h"

#include <ftw.h>

static const double SECONDS_TO_LEAVE = 2;
/* These limits let the question, the answer and the error output all fit into one message. */
enum { QUESTION_SHOWN = 600, ANSWER_SHOWN = 150 };

static const char INPUT_FILE[] = "input.json", OUTPUT_FILE[] = "output.json";

typedef struct call {
    external *program;
    char *line;
    answer_reader *read;
    void *context;
} call;

bool external_mentions(const external *e, const char *mark)
{
    char **word = e->words;
    while (*word && !strstr(*word, mark))
        word++;
    return *word;
}

static failure *take_answer(const call *c, const text_buffer *text)
{
    json_error_t error;
    json_t *answer =
        json_loadb(text->at, text->count, JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES, &error);
    failure *failed =
        answer ? c->read(c->context, answer) : failure_new(WALRAS_SYSTEM_ERROR, "%s", error.text);
    json_decref(answer);
    const char *shown = text->at + strspn(text->at, " \t\r\n");
    int length = (int)strcspn(shown, "\r\n");
    return failure_prefix(failed,
                          "answered \"%.*s%s\": ", length < ANSWER_SHOWN ? length : ANSWER_SHOWN,
                          shown, length > ANSWER_SHOWN ? "..." : "");
}

static failure *ask_by_line(const call *c)
{
    external *e = c->program;
    if (!e->running.watchdog)
        TRY(child_start(&e->running, e->words, e->folder, true));
    TRY(child_converse(&e->running, c->line, e->patience));
    return take_answer(c, &e->running.reply);
}

static failure *fill_in(char **word, const char *mark, const char *path, arena *scratch)
{
    // NOLINTNEXTLINE(clang-analyzer-core.NonNullParamChecker): a failure ends the caller
    const char *at = strstr(*word, mark);
    if (at)
        NEED(*word = arena_format(scratch, "%.*s%s%s", (int)(at - *word), *word, path,
                                  at + strlen(mark)));
    return NULL;
}

static void print_line(FILE *to, const void *line)
{
    fputs(line, to);
}

static failure *run_in(const call *c, const char *folder, arena *scratch, text_buffer *text)
{
    external *e = c->program;
    file_path input, output;
    char **words = NULL;
    size_t count = 0;
    TRY(path_join(&input, folder, INPUT_FILE));
    TRY(path_join(&output, folder, OUTPUT_FILE));
    while (e->words[count])
        count++;
    NEW(scratch, words, count + 1);
    COPY(words, e->words, count);
    for (char **word = words; *word; word++) {
        TRY(fill_in(word, INPUT_MARK, input.text, scratch));
        TRY(fill_in(word, OUTPUT_MARK, output.text, scratch));
    }
    TRY(file_write(folder, INPUT_FILE, print_line, c->line));
    TRY(child_start(&e->running, words, e->folder, false));
    TRY(child_finish(&e->running, e->patience));
    failure *unread = text_file_read(output.text, text);
    if (!unread)
        return take_answer(c, text);
    failure_free(unread);
    return failure_new(WALRAS_SYSTEM_ERROR, "left no text in " OUTPUT_MARK);
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place)
{
    (void)about, (void)kind, (void)place;
    remove(path);
    return 0;
}

/* Each call has a folder of its own, since several ranks may run one program at once. */
static failure *ask_by_files(const call *c)
{
    enum { OPEN_FOLDERS = 8 };
    const char *temporary = getenv("TMPDIR");
    file_path folder;
    TRY(path_join(&folder, temporary && *temporary == '/' ? temporary : "/tmp", "walras-XXXXXX"));
    if (!mkdtemp(folder.text))
        return file_failure(WALRAS_SYSTEM_ERROR, "create the folder", folder.text);
    arena scratch = {0};
    text_buffer text = {0};
    failure *failed = run_in(c, folder.text, &scratch, &text);
    child_stop(&c->program->running);
    nftw(folder.text, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    free(text.at);
    arena_free(&scratch);
    return failed;
}

static failure *ask_until_answered(const call *c)
{
    external *e = c->program;
    for (int tries = 1;; tries++, e->repeated++) {
        failure *failed = external_mentions(e, INPUT_MARK) ? ask_by_files(c) : ask_by_line(c);
        if (failed)
            child_stop(&e->running);
        if (!failed || failed->status != WALRAS_SYSTEM_ERROR)
            return failed;
        if (tries <= e->retries) {
            failure_free(failed);
            continue;
        }
        const char *tail = e->running.tail;
        int asked = (int)strlen(c->line) - 1, told = (int)strlen(tail);
        while (told && tail[told - 1] == '\n')
            told--;
        return failure_first(
            failure_new(WALRAS_SYSTEM_ERROR,
                        "try %d of %d: %s\nits input: %.*s%s\nthe end of its error output:%s%.*s",
                        tries, tries, failed->message,
                        asked < QUESTION_SHOWN ? asked : QUESTION_SHOWN, c->line,
                        asked > QUESTION_SHOWN ? "..." : "", told ? "\n" : " (none)", told, tail),
            failed);
    }
}

failure *external_ask(external *e, const json_t *question, answer_reader *read, void *context)
{
    size_t length = json_dumpb(question, NULL, 0, 0);
    call c = {e, calloc(length + 2, 1), read, context};
    NEED(c.line);
    json_dumpb(question, c.line, length, 0);
    c.line[length] = '\n';
    failure *failed = ask_until_answered(&c);
    free(c.line);
    return failed;
}

void external_close(external *e)
{
    if (e->running.watchdog)
        failure_free(child_finish(&e->running, (child_patience){SECONDS_TO_LEAVE, NULL}));
    child_stop(&e->running);
}
