/* walras [-s] STUB [-AMPL] [KEY=VALUE]...: the solver protocol of AMPL and Pyomo. The model is
 * STUB.nl, and options come from $walras_options and then from the words. With -AMPL, -s or an odd
 * wantsol, whatever happens is told in STUB.sol, and once that is written the run has succeeded. */
#include "cli/cli.h"

#include "problems/convex/convex.h"
#include "problems/convex/io.h"
#include "runner/families.h"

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

/* The keywords that belong to the protocol, and not to the job. */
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

/* The bits of wantsol. */
enum { WANT_FILE = 1, WANT_VALUES = 2, WANT_DUALS = 4, WANT_NO_MESSAGE = 8 };

typedef struct ampl_call {
    file_path model;
    bool file_asked, by_ampl; /* -s and -AMPL */
    char **phrases;
} ampl_call;

static bool is_word(const char *given, const char *word)
{
    return given && strcmp(given, word) == 0;
}

static ampl_call call_of(char **words)
{
    ampl_call call = {.file_asked = is_word(words[0], "-s") && words[1]};
    words += call.file_asked;
    const char *ending = strrchr(words[0], '.');
    snprintf(call.model.text, PATH_SIZE, "%s%s", words[0], is_word(ending, ".nl") ? "" : ".nl");
    call.by_ampl = is_word(words[1], "-AMPL");
    call.phrases = words + 1 + call.by_ampl;
    return call;
}

bool ampl_is_call(char **words, const command *commands)
{
    if (!words[0])
        return false;
    ampl_call call = call_of(words);
    if (call.by_ampl || call.file_asked)
        return true;
    for (const command *c = commands; c->name; c++)
        if (word_among(words[0], c->name))
            return false;
    return !family_find(words[0]) && !is_word(words[0], "help") &&
           (is_word(words[0], call.model.text) || path_exists(call.model.text));
}

/* Under -AMPL the file is all that is wanted, as with other solvers. */
static int wanted(const ampl_call *call, const options *o)
{
    return call->by_ampl ? WANT_FILE
                         : options_integer(o, "wantsol", 0) | (call->file_asked ? WANT_FILE : 0);
}

static failure *solve_and_list(const job *j, void *study, const decomposition *d, const settings *s,
                               outcome *result)
{
    int bits = options_integer(&j->options, "wantsol", 0);
    TRY(CONVEX.solve(j, study, d, s, result));
    if (bits & WANT_VALUES)
        convex_print_values(stdout, study, false);
    if (bits & WANT_DUALS)
        convex_print_values(stdout, study, true);
    return NULL;
}

static failure *solve(invocation *in, const ampl_call *call)
{
    options *o = &in->job.options;
    const char *from_environment = getenv("walras_options");
    TRY(job_choose(&in->job, &CONVEX));
    TRY(options_declare(o, KEYWORDS));
    TRY(apply_phrases(o, from_environment ? from_environment : ""));
    for (char **word = call->phrases; *word; word++)
        TRY(apply_phrases(o, *word));
    TRY(apply_keywords(&in->job));
    TRY(options_set(o, "model", call->model.text));
    int bits = wanted(call, o);
    TRY(options_set(o, "ampl", bits & WANT_FILE ? "yes" : "no"));
    in->no_summary = bits & WANT_NO_MESSAGE;
    family listing = CONVEX;
    listing.solve = solve_and_list;
    in->job.family = bits & (WANT_VALUES | WANT_DUALS) ? &listing : &CONVEX;
    failure *failed = solve_and_print(in);
    in->job.family = &CONVEX;
    return failed;
}

failure *command_ampl(invocation *in)
{
    ampl_call call = call_of(in->words);
    failure *failed = solve(in, &call);
    if (!(wanted(&call, &in->job.options) & WANT_FILE))
        return failed;
    failure *unreported = failed ? convex_report_failure(call.model.text, failed) : NULL;
    if (unreported)
        return failure_first(failed, unreported);
    if (failed)
        fprintf(stderr, "walras: %s\n", failed->message);
    failure_free(failed);
    in->status = WALRAS_OPTIMAL;
    return NULL;
}
