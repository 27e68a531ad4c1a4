/* walras report DIR. In report/page.html, a line that is only a comment with a name stands for the
 * source of that name, or for the result as JSON. */
#include "cli/cli.h"

#include "problems/family/result.h"
#include "runner/families.h"

#include <math.h>

static const char MAP_FIELDS[] = "map_";

const option_spec REPORT_OPTIONS[] = {
    {"quiet", OPTION_SWITCH, OPTION_TRANSIENT, NULL, NULL, "do not print the page's path"}, {0}};

typedef struct page {
    stored_result result;
    const family *family; /* NULL for a run without a solution */
    record description;
    scanner summary, history, table;
    file_path folder, paths[3];
} page;

static void print_array(FILE *to, const field *f)
{
    const char *text = (const char *)(f + 1);
    fputc('[', to);
    for (size_t i = 0; i < f->count; i++) {
        fputs(i ? "," : "", to);
        if (f->type == FIELD_TEXT && memchr(text + i, 0, f->count - i)) {
            file_print_json_text(to, text + i);
            i += strlen(text + i);
        } else if (f->type == FIELD_INT) {
            fprintf(to, "%d", ((const int *)(f + 1))[i]);
        } else if (f->type == FIELD_DOUBLE && isfinite(((const double *)(f + 1))[i])) {
            fprintf(to, "%.9g", ((const double *)(f + 1))[i]);
        } else {
            fputs("null", to);
        }
    }
    fputc(']', to);
}

static void print_member(FILE *to, const char *key, const char *text)
{
    fprintf(to, "\"%s\":", key);
    file_print_json_text(to, text ? text : "");
    fputs(",\n", to);
}

static void print_data(FILE *to, const page *p)
{
    fputc('{', to);
    print_member(to, "folder", strrchr(p->folder.text, '/') + 1);
    print_member(to, "command", p->family ? p->family->name : NULL);
    print_member(to, "summary", p->summary.text.at);
    print_member(to, "history", p->history.text.at);
    print_member(to, "table", p->table.text.at);
    fputs("\"map\":{", to);
    const record *solution = &p->result.solution;
    int printed = 0;
    for (const field *f = record_next(solution, NULL); f; f = record_next(solution, f))
        if (strncmp(f->name, MAP_FIELDS, strlen(MAP_FIELDS)) == 0) {
            fputs(printed++ ? ",\n" : "", to);
            file_print_json_text(to, f->name + strlen(MAP_FIELDS));
            fputc(':', to);
            print_array(to, f);
        }
    fputs("}}\n", to);
}

static const char *source_named(const char *name)
{
    const page_source *source = PAGE_SOURCES;
    while (source->name && strcmp(source->name, name) != 0)
        source++;
    return source->text;
}

static void print_page(FILE *to, const void *context)
{
    for (const char *line = source_named("page.html"); *line; line = strchr(line, '\n') + 1) {
        char name[32];
        if (strncmp(line, "/* ", 3) != 0 || sscanf(line + 3, "%31s", name) != 1)
            fwrite(line, 1, strcspn(line, "\n") + 1, to);
        else if (source_named(name))
            fputs(source_named(name), to);
        else
            print_data(to, context);
    }
}

static failure *open_text(const page *p, const char *name, file_path *path, scanner *text)
{
    TRY(path_join(path, p->result.folder, name));
    return scanner_open(text, path->text, 0);
}

static failure *gather(page *p, const char *folder)
{
    TRY(result_open_summary(&p->result, folder));
    if (!realpath(folder, p->folder.text))
        return file_failure(WALRAS_BAD_INPUT, "find", folder);
    if (result_exists(folder)) {
        result_close(&p->result);
        TRY(result_open(&p->result, folder, &p->description));
        TRY(job_family_of(&p->description, &p->family));
    }
    TRY(open_text(p, "summary.json", &p->paths[0], &p->summary));
    TRY(open_text(p, "history.csv", &p->paths[1], &p->history));
    if (p->family && p->family->report_table)
        TRY(open_text(p, p->family->report_table, &p->paths[2], &p->table));
    return NULL;
}

failure *command_report(invocation *in, const char *folder)
{
    page p = {0};
    options *o = &in->job.options;
    TRY(options_declare(o, REPORT_OPTIONS));
    TRY(arguments_apply(o, in->words));
    failure *failed = gather(&p, folder);
    failed = failed ? failed : file_replace(folder, "report.html", print_page, &p);
    if (!failed && !options_on(o, "quiet"))
        printf("%s/report.html\n", folder);
    scanner_close(&p.summary);
    scanner_close(&p.history);
    scanner_close(&p.table);
    record_free(&p.description);
    result_close(&p.result);
    return failed;
}
