/* walras submit, status and cancel: they work on the queue's folder, with a service or without. */
#include "cli/cli.h"
#include "cli/queue.h"

#include "common/io/ini_file.h"

#include <unistd.h>

const option_spec SUBMIT_OPTIONS[] = {
    {"quiet", OPTION_SWITCH, OPTION_TRANSIENT, NULL, NULL, "do not print the jobs' names"}, {0}};

const option_spec STATUS_OPTIONS[] = {
    {"json", OPTION_SWITCH, OPTION_TRANSIENT, NULL, NULL, "print the jobs as one JSON object"},
    {0}};

typedef failure *job_action(const char *queue, const char *operand, job_name *name);

static failure *for_each_operand(invocation *in, const char *queue, job_action *act,
                                 const char *usage)
{
    bool quiet = arguments_have(in->words, "--quiet");
    for (char **word = in->words; *word; word++)
        if (strncmp(*word, "--", 2) == 0 && strcmp(*word, "--quiet") != 0)
            return failure_new(WALRAS_BAD_INPUT, "unknown option %s; --help lists them", *word);
    const char *operand = arguments_take_operand(in->words);
    if (!operand)
        return failure_new(WALRAS_BAD_INPUT, "usage: walras %s", usage);
    for (job_name name; operand; operand = arguments_take_operand(in->words)) {
        TRY(act(queue, operand, &name));
        if (!quiet)
            puts(name.text);
    }
    return NULL;
}

static void print_copy(FILE *to, const void *context)
{
    const scanner *original = context;
    file_path folder;
    failure_free(ini_file_folder(original, &folder));
    fprintf(to, "%s\n" INI_FOLDER_NOTE "%s\n", original->text.at, folder.text);
}

static failure *submit(const char *queue, const char *path, job_name *name)
{
    const char *base = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    base += strspn(base, ".");
    int length = (int)(strrchr(base, '.') ? strrchr(base, '.') - base : (long)strlen(base));
    snprintf(name->text, JOB_NAME_SIZE, "%.*s", length ? length : 3, length ? base : "job");

    char hidden[64];
    file_path copy;
    scanner original = {0};
    snprintf(hidden, sizeof hidden, ".submitting.%lx.%d", gethostid(), (int)getpid());
    TRY(folder_create(queue));
    TRY(path_join(&copy, queue, hidden));
    failure *failed = scanner_open(&original, path, 0);
    failed = failed ? failed : file_write(queue, hidden, print_copy, &original);
    failed = failed ? failed : file_sync(copy.text);
    failed = failed ? failed : queue_enter(queue, copy.text, name);
    unlink(copy.text);
    scanner_close(&original);
    return failed;
}

failure *command_submit(invocation *in, const char *queue)
{
    return for_each_operand(in, queue, submit, "submit DIR JOB.ini...");
}

static void print_nothing(FILE *to, const void *context)
{
    (void)to, (void)context;
}

static failure *cancel(const char *queue, const char *wanted, job_name *name)
{
    file_path queued, withdrawn, claimed, results;
    job_ending ending;
    snprintf(name->text, JOB_NAME_SIZE, "%s", strchr(wanted, '/') ? "" : wanted);
    TRY(queue_file(&queued, queue, name, QUEUED));
    TRY(queue_file(&withdrawn, queue, name, WITHDRAWN));
    TRY(queue_file(&claimed, queue, name, CLAIMED));
    TRY(queue_result(&results, queue, name, NULL));
    if (rename(queued.text, withdrawn.text) == 0)
        return file_sync(queue);
    if (!path_exists(claimed.text))
        return failure_new(WALRAS_BAD_INPUT, "%s has no job \"%s\"", queue, wanted);
    if (queue_read_ending(queue, name, &ending))
        return failure_new(WALRAS_BAD_INPUT, "the job \"%s\" has ended already", wanted);
    TRY(folder_create(results.text));
    return file_replace(results.text, "cancel", print_nothing, NULL);
}

failure *command_cancel(invocation *in, const char *queue)
{
    return for_each_operand(in, queue, cancel, "cancel DIR NAME...");
}

static void print_job(const char *name, const char *state, const job_ending *ending, bool as_json,
                      bool first)
{
    if (!as_json) {
        printf("%-24s %-10s %s\n", name, state, ending ? ending->text : "");
        return;
    }
    printf("%s\n  {\"name\": ", first ? "" : ",");
    file_print_json_text(stdout, name);
    printf(", \"state\": \"%s\"", state);
    if (ending) {
        printf(", \"exit_code\": %d, \"message\": ", ending->code);
        file_print_json_text(stdout, ending->text);
    }
    putchar('}');
}

static const char *state_after(int code)
{
    if (code == CANCELLED_CODE)
        return "cancelled";
    return code == exit_code(WALRAS_BAD_INPUT) || code == exit_code(WALRAS_SYSTEM_ERROR) ? "failed"
                                                                                         : "done";
}

static failure *print_jobs(const char *queue, queue_listing *jobs, bool as_json)
{
    TRY(queue_list(queue, CLAIMED, jobs));
    size_t claimed = jobs->count;
    TRY(queue_list(queue, WITHDRAWN, jobs));
    size_t withdrawn = jobs->count;
    TRY(queue_list(queue, QUEUED, jobs));
    bool served = folder_is_locked(queue);
    if (as_json)
        printf("{\"serving\": %s, \"jobs\": [", served ? "true" : "false");
    else
        printf("%s %s\n", queue, served ? "is being served" : "has no service now");
    for (size_t i = 0; i < jobs->count; i++) {
        job_ending ending;
        const job_name *name = &jobs->at[i].name;
        bool ended = i < claimed && queue_read_ending(queue, name, &ending);
        const char *state = i < claimed     ? (served ? "running" : "paused")
                            : i < withdrawn ? "cancelled"
                                            : "queued";
        print_job(name->text, ended ? state_after(ending.code) : state, ended ? &ending : NULL,
                  as_json, i == 0);
    }
    fputs(as_json ? "\n]}\n" : "", stdout);
    return NULL;
}

failure *command_status(invocation *in, const char *queue)
{
    TRY(options_declare(&in->job.options, STATUS_OPTIONS));
    TRY(arguments_apply(&in->job.options, in->words));
    queue_listing jobs = {0};
    failure *failed = print_jobs(queue, &jobs, options_on(&in->job.options, "json"));
    free(jobs.at);
    return failed;
}
