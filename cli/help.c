/* --help, from the tables of commands and options. */
#include "cli/cli.h"

#include "runner/families.h"

enum { HELP_COLUMN = 28 };

static void pad(FILE *to, int written)
{
    if (written >= HELP_COLUMN)
        fprintf(to, "\n%*s", HELP_COLUMN, "");
    else
        fprintf(to, "%*s", HELP_COLUMN - written, "");
}

static int print_inputs(FILE *to, const family *f)
{
    if (f->job_file)
        return fprintf(to, " JOB.ini");
    int written = 0;
    for (const option_spec *spec = f->options; spec->name; spec++)
        if (spec->kind == OPTION_INPUT)
            written += fprintf(to, " %s", spec->argument);
    return written;
}

static void print_options(const char *title, const option_spec *specs)
{
    printf("\n%s:\n", title);
    for (; specs->name; specs++) {
        if (specs->kind == OPTION_INPUT)
            pad(stdout, printf("  %s", specs->argument));
        else
            pad(stdout, printf("  --%s %s", specs->name, specs->argument ? specs->argument : ""));
        fputs(specs->help, stdout);
        if (specs->fallback && specs->kind != OPTION_SWITCH)
            printf(" (default: %s)", specs->fallback);
        putchar('\n');
    }
}

void help_overview(FILE *to, const command *commands)
{
    fputs("usage: [mpirun -np N] walras COMMAND [options]\n\n", to);
    for (const family *const *f = FAMILIES; *f; f++) {
        int written = fprintf(to, "  %s", (*f)->name);
        pad(to, written + print_inputs(to, *f));
        fprintf(to, "%s\n", (*f)->purpose);
    }
    for (const command *c = commands; c->name; c++) {
        pad(to, fprintf(to, "  %s %s", c->name, c->operand));
        fprintf(to, "%s\n", c->purpose);
    }
    fputs(
        "\nwalras COMMAND --help lists a command's options; walras --version gives the version.\n",
        to);
}

void help_for_family(const family *f)
{
    printf("usage: walras %s", f->name);
    print_inputs(stdout, f);
    printf(" [options]\n%s\n", f->purpose);
    print_options("inputs and options", f->options);
    print_options("common options", COMMON_OPTIONS);
}

void help_for_command(const command *c, const char *operand)
{
    printf("usage: walras %s %s [options]\n%s\n", c->name, c->operand, c->purpose);
    if (c->options)
        print_options("options", c->options);
    else
        print_options("common options, besides those of the job's own command", COMMON_OPTIONS);
    for (const family *const *f = FAMILIES; c->run == command_generate && *f; f++)
        if ((*f)->generate && (!operand || family_find(operand) == *f))
            print_options((*f)->name, (*f)->generator_options);
}
