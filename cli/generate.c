/* walras generate KIND */
#include "cli/cli.h"

#include "runner/families.h"

const option_spec GENERATE_OPTIONS[] = {
    {"seed", OPTION_WHOLE, OPTION_DEFINES, "N", "1", "the same seed gives the same files"},
    {"out", OPTION_PATH, OPTION_TRANSIENT, "DIR", ".", "folder for the files"},
    {"quiet", OPTION_SWITCH, OPTION_TRANSIENT, NULL, NULL, "do not print their names"},
    {0}};

static void print_names(void *context, const char *names)
{
    (void)context;
    puts(names);
}

failure *command_generate(invocation *in, const char *kind)
{
    options *o = &in->job.options;
    const family *f = family_find(kind);
    if (!f)
        return failure_new(WALRAS_BAD_INPUT,
                           "cannot generate \"%s\"; a kind is a command, such as %s", kind,
                           FAMILIES[0]->name);
    if (!f->generate)
        return failure_new(WALRAS_BAD_INPUT, "there is no generator for %s; start from an example",
                           f->name);
    TRY(options_declare(o, f->generator_options));
    TRY(options_declare(o, GENERATE_OPTIONS));
    TRY(arguments_apply(o, in->words));
    TRY(folder_create(options_text(o, "out")));
    return f->generate(o, options_text(o, "out"),
                       &(notifier){options_on(o, "quiet") ? NULL : print_names, NULL});
}
