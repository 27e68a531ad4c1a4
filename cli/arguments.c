/* Turns the words of a command line into options. */
#include "cli/cli.h"

#include "runner/families.h"

static bool is_option(const char *word)
{
    return word[0] == '-' && word[1];
}

bool arguments_have(char **words, const char *flag)
{
    while (*words && strcmp(*words, flag) != 0)
        words++;
    return *words != NULL;
}

static bool has_switch(const option_spec *specs, const char *name)
{
    while (specs->name && !(specs->kind == OPTION_SWITCH && name_distance(name, specs->name) == 0))
        specs++;
    return specs->name != NULL;
}

/* This is decided before the command's options are known, so a switch of any family counts as a
 * switch. */
static bool takes_next_word(const char *word)
{
    const char *name = word + strspn(word, "-");
    bool alone = strchr(name, '=') || has_switch(COMMON_OPTIONS, name) ||
                 strcmp(name, "help") == 0 || strcmp(name, "h") == 0;
    for (const family *const *f = FAMILIES; *f; f++)
        alone |= has_switch((*f)->options, name);
    return !alone;
}

const char *arguments_take_operand(char **words)
{
    while (*words && is_option(*words) && strcmp(*words, "--") != 0)
        words += takes_next_word(*words) && words[1] ? 2 : 1;
    if (*words && strcmp(*words, "--") == 0)
        words++;
    const char *operand = *words;
    for (; *words; words++)
        words[0] = words[1];
    return operand;
}

static failure *apply_input(options *o, size_t *next, const char *word)
{
    for (; *next < o->all.count; ++*next)
        if (o->all.at[*next].spec->kind == OPTION_INPUT)
            return options_assign(o, &o->all.at[(*next)++], word);
    return failure_new(WALRAS_BAD_INPUT, "found \"%s\", expected an option or nothing more", word);
}

/* Takes --name value, --name=value and --switch. Moves `words` to the last one used. */
static failure *apply_option(options *o, char ***words)
{
    const char *word = **words + strspn(**words, "-"), *value = strchr(word, '=');
    char name[FIELD_NAME_SIZE];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    option *target = NULL;
    TRY(options_find(o, name, "--", &target));
    if (value)
        value++;
    else if (target->spec->kind == OPTION_SWITCH)
        value = "yes";
    else if ((*words)[1] && strncmp((*words)[1], "--", 2) != 0)
        value = *++*words;
    else
        return failure_new(WALRAS_BAD_INPUT, "--%s needs a value: %s", target->spec->name,
                           target->spec->argument);
    return failure_prefix(options_assign(o, target, value), "--");
}

failure *arguments_apply(options *o, char **words)
{
    size_t next_input = 0;
    for (bool only_inputs = false; *words; words++) {
        if (!only_inputs && strcmp(*words, "--") == 0)
            only_inputs = true;
        else if (!only_inputs && is_option(*words))
            TRY(apply_option(o, &words));
        else
            TRY(apply_input(o, &next_input, *words));
    }
    return NULL;
}
