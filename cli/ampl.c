/* walras STUB -AMPL [KEY=VALUE]...: the solver protocol of AMPL and Pyomo. The model is STUB.nl,
 * and options come from $walras_options and then from the words. Whatever happens is told in
 * STUB.sol, and once that is written the run has succeeded. */
#include "cli/cli.h"

#include "problems/convex/convex.h"

static const char BLANKS[] = " \t\r\n", BLANKS_OR_EQUALS[] = " \t\r\n=";

/* Moves `text` past the word, which may be in quotes. */
static const char *take_word(arena *owner, const char **text, const char *ends)
{
    bool quoted = **text == '"' || **text == '\'';
    const char *word = *text + quoted;
    size_t length = strcspn(word, !quoted ? ends : **text == '"' ? "\"" : "'");
    *text = word + length + (quoted && word[length]);
    *text += strspn(*text, BLANKS);
    return arena_format(owner, "%.*s", (int)length, word);
}

/* The keywords that other solvers have for our options. */
static const char *const SYNONYMS[][2] = {
    {"maxit|maxiter|max_iter|iterlim|iterlimit|iterations|lim:iter", "max-iterations"},
    {"timelim|timelimit|maxtime|max_cpu_time|max_wall_time|lim:time", "time-limit"},
    {"tol|opttol|mipgap", "gap"},
    {"feastol|constr_viol_tol", "tolerance"},
    {"print_level|tech:outlev", "outlev"},
    {"tech:wantsol", "wantsol"},
    {"tech:threads", "threads"},
    {"tech:timing", "timing"},
    {"tech:version", "version"},
    {"obj:no", "objno"}};

/* Those that belong to the protocol, and not to the job. */
static const option_spec KEYWORDS[] = {
    {"wantsol", OPTION_WHOLE, OPTION_TRANSIENT, "N", "0", "without -AMPL: what to report"},
    {"outlev", OPTION_WHOLE, OPTION_TRANSIENT, "N", NULL, "0 prints no progress"},
    {"objno", OPTION_WHOLE, OPTION_TRANSIENT, "N", "1", "which objective; only the first"},
    {"threads", OPTION_WHOLE, OPTION_TRANSIENT, "N", NULL, "has no effect"},
    {"timing", OPTION_WHOLE, OPTION_TRANSIENT, "N", NULL, "has no effect"},
    {"version", OPTION_SWITCH, OPTION_TRANSIENT, NULL, NULL, "print the version"},
    {0}};

/* Takes "key=value", "key value", and the name of a switch alone. */
static failure *apply_phrases(options *o, const char *text)
{
    for (text += strspn(text, BLANKS); *text;) {
        option *target = NULL;
        const char *name = take_word(&o->memory, &text, BLANKS_OR_EQUALS), *value = "yes";
        NEED(name);
        for (size_t k = 0; k < COUNT_OF(SYNONYMS); k++)
            name = word_among(name, SYNONYMS[k][0]) ? SYNONYMS[k][1] : name;
        TRY(options_find(o, name, "", &target));
        if (*text == '=' || target->spec->kind != OPTION_SWITCH) {
            text += strspn(text, BLANKS_OR_EQUALS);
            NEED(value = take_word(&o->memory, &text, BLANKS));
        }
        TRY(options_assign(o, target, value));
    }
    return NULL;
}

static failure *apply_keywords(job *j)
{
    options *o = &j->options;
    if (options_integer(o, "objno", 1) != 1)
        return failure_new(WALRAS_BAD_INPUT,
                           "objno: found %s, but only the first objective is taken",
                           options_text(o, "objno"));
    if (options_on(o, "version"))
        puts("Walras " WALRAS_VERSION);
    job_warn_unused(j, "threads", "a launcher sets the ranks, and each has one thread");
    job_warn_unused(j, "timing", "the summary always has the time");
    return options_integer(o, "outlev", 1) == 0 ? options_set(o, "quiet", "yes") : NULL;
}

static failure *solve(invocation *in, const char *path)
{
    options *o = &in->job.options;
    const char *from_environment = getenv("walras_options");
    TRY(job_choose(&in->job, &CONVEX));
    TRY(options_declare(o, KEYWORDS));
    TRY(apply_phrases(o, from_environment ? from_environment : ""));
    for (char **word = in->words + 2; *word; word++)
        TRY(apply_phrases(o, *word));
    TRY(apply_keywords(&in->job));
    TRY(options_set(o, "model", path));
    TRY(options_set(o, "ampl", "yes"));
    return solve_and_print(in);
}

failure *command_ampl(invocation *in)
{
    file_path path;
    const char *stub = in->words[0], *ending = strrchr(stub, '.');
    snprintf(path.text, sizeof path.text, "%s%s", stub,
             ending && strcmp(ending, ".nl") == 0 ? "" : ".nl");
    failure *failed = solve(in, path.text);
    failure *unreported = failed ? convex_report_failure(path.text, failed) : NULL;
    if (unreported)
        return failure_first(failed, unreported);
    if (failed)
        fprintf(stderr, "walras: %s\n", failed->message);
    failure_free(failed);
    in->status = WALRAS_OPTIMAL;
    return NULL;
}
