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

/* Takes "key=value", "key value", and the name of a switch alone. */
static failure *apply_phrases(options *o, const char *text)
{
    for (text += strspn(text, BLANKS); *text;) {
        option *target = NULL;
        const char *name = take_word(&o->memory, &text, BLANKS_OR_EQUALS), *value = "yes";
        NEED(name);
        TRY(options_find(o, name, "", &target));
        if (*text == '=' || target->spec->kind != OPTION_SWITCH) {
            text += strspn(text, BLANKS_OR_EQUALS);
            NEED(value = take_word(&o->memory, &text, BLANKS));
        }
        TRY(options_assign(o, target, value));
    }
    return NULL;
}

static failure *solve(invocation *in, const char *path)
{
    options *o = &in->job.options;
    const char *from_environment = getenv("walras_options");
    TRY(job_choose(&in->job, &CONVEX));
    TRY(apply_phrases(o, from_environment ? from_environment : ""));
    for (char **word = in->words + 2; *word; word++)
        TRY(apply_phrases(o, *word));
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
