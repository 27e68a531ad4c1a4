#include "formats/smps/smps_program.h"

#include "common/io/files.h"
#include "problems/linear_support/inputs.h"

enum { CORE, TIME, STOCH, FILES };
static const char *const INPUTS[] = {"core", "time", "stoch"};
static const char *const ENDINGS[][5] = {
    [CORE] = {"cor", "core", "mps", "lp"}, [TIME] = {"tim", "time"}, [STOCH] = {"sto", "stoch"}};

/* A list names the three files, one on a line. Any model has more lines. */
static bool is_list(scanner s)
{
    static const char *const LIST_ENDINGS[] = {"smps", NULL};
    int lines = 0;
    for (; scanner_next_word(&s) && lines <= FILES; scanner_skip_line(&s))
        lines += !strchr("*#", *s.at);
    return lines <= FILES && input_has_ending(s.path, LIST_ENDINGS);
}

/* A file's ending tells which it is, or else its place in the list. */
static failure *read_list(scanner *s, file_path listed[FILES])
{
    const char *slash = strrchr(s->path, '/');
    for (int place = 0; scanner_next_word(s); scanner_skip_line(s)) {
        if (strchr("*#", *s->at))
            continue;
        int length = (int)strcspn(s->at, "\n"), f = 0;
        while (strchr(" \t\r", s->at[length - 1]))
            length--;
        int folder = slash && *s->at != '/' ? (int)(slash + 1 - s->path) : 0;
        file_path path;
        if (snprintf(path.text, PATH_SIZE, "%.*s%.*s", folder, s->path, length, s->at) >=
                PATH_SIZE ||
            !path_exists(path.text))
            return scanner_failure(s, "found \"%.*s\", expected the name of a file that exists",
                                   length < 200 ? length : 200, s->at);
        while (f < FILES && !input_has_ending(path.text, ENDINGS[f]))
            f++;
        f = f < FILES ? f : place;
        if (listed[f].text[0])
            return scanner_failure(s, "found a second %s file", INPUTS[f]);
        listed[f] = path;
        place++;
    }
    return listed[CORE].text[0] ? NULL : scanner_expected(s, "the name of a core file");
}

/* Puts the core's text into the record, and its path into `listed`, with any others of a list. */
static failure *gather_core(job *j, scanner *s, file_path listed[FILES], record *texts)
{
    const char *path = options_text(&j->options, "core");
    TRY(scanner_open(s, path, 0));
    if (is_list(*s)) {
        TRY(job_note_hash(j, "list", path, s->hash));
        TRY(read_list(s, listed));
        return input_gather(j, "core", listed[CORE].text, texts);
    }
    snprintf(listed[CORE].text, PATH_SIZE, "%s", path);
    TRY(job_note_hash(j, "core", path, s->hash));
    return input_put(texts, "core", path, s->text.at);
}

failure *smps_gather(job *j, void *unused, record *texts)
{
    file_path listed[FILES] = {0};
    scanner first = {0};
    (void)unused;
    failure *failed = gather_core(j, &first, listed, texts);
    scanner_close(&first);
    TRY(failed);
    for (int f = TIME; f < FILES; f++) {
        const char *path = options_text(&j->options, INPUTS[f]);
        if (!path && !listed[f].text[0] && !input_beside(listed[CORE].text, ENDINGS[f], &listed[f]))
            return failure_new(
                WALRAS_BAD_INPUT,
                "%s: found no .%s or .%s file beside it; name one after the core file",
                listed[CORE].text, ENDINGS[f][0], ENDINGS[f][1]);
        TRY(input_gather(j, INPUTS[f], path ? path : listed[f].text, texts));
    }
    return NULL;
}

failure *smps_parse(smps *p, const record *texts, const notifier *warnings)
{
    scanner text[FILES];
    for (int f = 0; f < FILES; f++)
        TRY(input_view(texts, INPUTS[f], &text[f]));
    TRY(linear_model_read(&p->core, &text[CORE], "auto", warnings));
    TRY(smps_read_time(p, &text[TIME]));
    TRY(smps_read_stoch(p, &text[STOCH], warnings));
    return failure_prefix(smps_split_into_stages(p), "%s: ", text[TIME].path);
}

label smps_event_name(const void *context, int index)
{
    const smps *p = context;
    const event_tree *t = &p->tree;
    label name;
    bool drawn = t->sample && events_count(t, FIRST_BRANCHING) == t->sample;
    const char *kind = events_stages(t) > 2 ? "the subtree of scenario" : "scenario";
    if (t->is_explicit && !drawn)
        snprintf(name.text, sizeof name.text, "%s %.90s", kind,
                 names_at(&p->scenario_names, t->alternatives.at[index].scenario));
    else
        snprintf(name.text, sizeof name.text, "%s%s %d", drawn ? "sampled " : "",
                 events_stages(t) > 2 ? "second-stage event" : "scenario", index + 1);
    return name;
}

label smps_first_column_name(const void *context, int index)
{
    const smps *p = context;
    label name;
    snprintf(name.text, sizeof name.text, "%s",
             names_at(&p->core.columns, p->first_columns.at[index]));
    return name;
}

void smps_free(smps *p)
{
    linear_model_free(&p->core);
    names_free(&p->stage_names);
    names_free(&p->scenario_names);
    free(p->row_stage.at);
    free(p->column_stage.at);
    free(p->first_rows.at);
    free(p->first_columns.at);
    events_free(&p->tree);
}
