/* walras run JOB.ini. The key "command" names the family, and every option is a key. Sections are
 * for the reader only. Paths are relative to the file. */
#include "cli/cli.h"

#include <ini.h>
#include <strings.h>

typedef struct job_file {
    scanner text;
    file_path folder;
    job *job;
    const family *family; /* the first pass finds it, and the second sets its options */
    int line;
    failure *failed;
} job_file;

/* Feeds the parser from the scanner, which has dealt with encodings. Indents are dropped, since
 * the parser would take them to continue the last value. */
static char *next_line(char *line, int size, void *context)
{
    job_file *f = context;
    if (f->failed || !scanner_next_word(&f->text))
        return NULL;
    int length = (int)strcspn(f->text.at, "\n");
    f->line = f->text.line;
    if (length > size - 3) {
        f->failed = scanner_failure(&f->text, "the line is longer than %d bytes", size - 3);
        return NULL;
    }
    if (!strchr("[;#", *f->text.at) && (int)strcspn(f->text.at, "=:") >= length)
        f->failed = scanner_expected(&f->text, "key = value");
    snprintf(line, (size_t)size, "%.*s\n", length, f->text.at);
    scanner_skip_line(&f->text);
    for (char *c = line; *c; c++) {
        if (c[0] == '\xc2' && c[1] == '\xa0') /* a no-break space */
            c[0] = c[1] = ' ';
        if ((c[0] == ' ' || c[0] == '\t') && c[1] == '#') /* the parser knows only ; there */
            c[1] = ';';
    }
    return line;
}

static failure *set_key(job_file *f, const char *key, const char *value)
{
    option *target = NULL;
    file_path path;
    TRY(options_find(&f->job->options, key + strspn(key, "-"), "", &target));
    if (target->text)
        return failure_new(WALRAS_BAD_INPUT, "%s is set twice", target->spec->name);
    if (!*value || (target->spec->kind != OPTION_PATH && target->spec->kind != OPTION_INPUT))
        return options_assign(&f->job->options, target, value);
    TRY(path_join(&path, f->folder.text, value));
    return options_assign(&f->job->options, target, path.text);
}

static int on_key(void *context, const char *section, const char *key, const char *written)
{
    (void)section;
    char value[PATH_SIZE];
    int length = (int)strlen(written);
    int quoted = length > 1 && strchr("\"'", written[0]) && written[length - 1] == written[0];
    snprintf(value, sizeof value, "%.*s", length - 2 * quoted, written + quoted);

    job_file *f = context;
    failure *failed = NULL;
    if (strcasecmp(key, "command") == 0) {
        f->family = family_find(value);
        if (!f->family)
            failed = failure_new(WALRAS_BAD_INPUT, "found command \"%s\", expected one such as %s",
                                 value, FAMILIES[0]->name);
    } else if (f->job->family) {
        failed = set_key(f, key, value);
    }
    f->failed = failure_first(f->failed, failure_prefix(failed, "%s:%d: ", f->text.path, f->line));
    return !f->failed;
}

static failure *parse(job_file *f)
{
    scanner_rewind(&f->text);
#ifdef INIH_HAS_MAX_LINE
    ini_max_line = PATH_SIZE;
#endif
    bool malformed = ini_parse_stream(next_line, f, on_key, f) != 0;
    if (malformed && !f->failed)
        return failure_new(WALRAS_BAD_INPUT, "%s: a line is neither key = value nor [section]",
                           f->text.path);
    return f->failed;
}

static failure *read_job_file(job_file *f, const char *path, const family *wanted)
{
    TRY(scanner_open(&f->text, path, 0));
    TRY(path_folder(&f->folder, path));
    TRY(parse(f));
    if (wanted && f->family && f->family != wanted)
        return input_failure(path, 1, "found a job for %s, expected one for %s", f->family->name,
                             wanted->name);
    f->family = wanted ? wanted : f->family;
    if (!f->family)
        return input_failure(path, 1, "found no command, expected a line such as \"command = %s\"",
                             FAMILIES[0]->name);
    TRY(job_choose(f->job, f->family));
    return parse(f);
}

failure *solve_job_file(invocation *in, const char *path, const family *wanted)
{
    job_file f = {.job = &in->job};
    failure *failed = read_job_file(&f, path, wanted);
    scanner_close(&f.text);
    TRY(failed);
    TRY(arguments_apply(&in->job.options, in->words));
    return solve_and_print(in);
}

failure *command_run(invocation *in, const char *path)
{
    return solve_job_file(in, path, NULL);
}
