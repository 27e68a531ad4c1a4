#include "formats/smps/stoch_file.h"

#include "formats/smps/stoch_changes.h"
#include "formats/smps/stoch_tree.h"

enum { STOCH, NAME, INDEP, BLOCKS, SCENARIOS, ENDATA };

static failure *read_heading(stoch_reader *r, const mps_line *line, int in)
{
    static const char *const DISTRIBUTIONS[] = {"DISCRETE", "UNIFORM", "NORMAL", NULL};
    static const char *const OPERATIONS[] = {"REPLACE", "ADD", "MULTIPLY", NULL};
    event_tree *t = &r->program->tree;
    if (r->listings.count && t->is_explicit != (in == SCENARIOS))
        return scanner_failure(line->text, "found SCENARIOS together with INDEP or BLOCKS");
    t->is_explicit = in == SCENARIOS;
    int kind = mps_choice(line, 1, DISTRIBUTIONS), k = kind < 0 ? 1 : 2;
    int operation = mps_choice(line, k, OPERATIONS);
    if ((k < line->count && operation < 0) || (kind > DISCRETE && in != INDEP))
        return mps_expected(line, kind > DISCRETE && in != INDEP ? 1 : k,
                            in == INDEP ? "DISCRETE, UNIFORM or NORMAL" : "DISCRETE");
    r->distribution = kind < 0 ? DISCRETE : (distribution)kind;
    r->operation = operation == 1 ? ADD : operation == 2 ? MULTIPLY : REPLACE;
    return NULL;
}

static failure *begin_listing(stoch_reader *r, const mps_line *line)
{
    APPEND(r->listings, (listing){-1, -1, 1, (int)r->changes.count, 0, line->text->line});
    return NULL;
}

static listing *last_listing(const stoch_reader *r)
{
    return &r->listings.at[r->listings.count - 1];
}

static failure *read_probability(stoch_reader *r, const mps_line *line, int k)
{
    double *probability = &last_listing(r)->probability;
    TRY(mps_number(line, k, "a probability", probability));
    return *probability >= 0 && *probability <= 1
               ? NULL
               : mps_expected(line, k, "a probability from 0 to 1");
}

static failure *read_period(stoch_reader *r, const mps_line *line, int k)
{
    return mps_name(line, k, "a period of the time file", &r->program->stage_names,
                    &last_listing(r)->stage);
}

static failure *join_factor(stoch_reader *r, const char *name)
{
    if (names_find(&r->factors, name) < 0) {
        TRY(names_add(&r->factors, name));
        APPEND(r->program->tree.factors, (factor){r->distribution, .reached = 1});
    }
    last_listing(r)->owner = names_find(&r->factors, name);
    return NULL;
}

/* The last number takes the place of the probability: an upper end, or a variance. */
static failure *read_second_parameter(stoch_reader *r, const mps_line *line)
{
    change second = r->changes.at[r->changes.count - 1];
    const site *where = &r->program->tree.sites.at[second.site];
    if (r->operation != REPLACE || last_listing(r)->change_count > 1)
        return scanner_failure(line->text,
                               "found a continuous distribution with ADD, MULTIPLY or FX");
    TRY(mps_number(line, line->count - 1, "a parameter of the distribution", &second.value));
    if (r->distribution == NORMAL && second.value < 0)
        return mps_expected(line, line->count - 1, "a variance of 0 or more");
    if (r->distribution == UNIFORM)
        second.value = stoch_site_value(r->program, where, second.value);
    APPEND(r->changes, second);
    last_listing(r)->change_count++;
    return NULL;
}

static failure *read_independent(stoch_reader *r, const mps_line *line)
{
    int k = 0;
    TRY(begin_listing(r, line));
    TRY(stoch_read_change(r, line, &k));
    if (line->count > k + 1)
        TRY(read_period(r, line, k++));
    TRY(mps_end_line(line, k + 1));
    TRY(join_factor(r, names_at(&r->sites, r->changes.at[r->changes.count - 1].site)));
    return r->distribution == DISCRETE || k == line->count ? read_probability(r, line, k)
                                                           : read_second_parameter(r, line);
}

/* BL name period probability */
static failure *read_block(stoch_reader *r, const mps_line *line)
{
    TRY(begin_listing(r, line));
    if (line->count != 3)
        TRY(read_period(r, line, 2));
    TRY(read_probability(r, line, line->count == 3 ? 2 : 3));
    return failure_first(join_factor(r, line->word[1]), mps_end_line(line, 4));
}

/* SC name parent probability period */
static failure *read_scenario(stoch_reader *r, const mps_line *line)
{
    names *known = &r->program->scenario_names;
    TRY(begin_listing(r, line));
    if (!mps_word_is(line, 2, "ROOT") && !mps_word_is(line, 2, "'ROOT'"))
        TRY(mps_name(line, 2, "ROOT or an earlier scenario", known, &last_listing(r)->owner));
    if (names_find(known, line->word[1]) >= 0)
        return mps_expected(line, 1, "a new scenario");
    TRY(read_probability(r, line, 3));
    /* With two stages there is no doubt where it branches. */
    if (names_count(&r->program->stage_names) > 2)
        TRY(read_period(r, line, 4));
    return names_add(known, line->word[1]);
}

static failure *read_data(stoch_reader *r, const mps_line *line, int in, bool *listing_open)
{
    if (in == INDEP)
        return read_independent(r, line);
    const char *opener = in == BLOCKS ? "BL" : "SC";
    bool also_column = names_find(&r->program->core.columns, line->word[0]) >= 0;
    if (mps_word_is(line, 0, opener) && !(also_column && mps_is_number(line, 2))) {
        *listing_open = true;
        return in == BLOCKS ? read_block(r, line) : read_scenario(r, line);
    }
    if (!*listing_open)
        return mps_expected(line, 0, opener);
    for (int k = 0; k < line->count;)
        TRY(stoch_read_change(r, line, &k));
    return NULL;
}

static void forget(stoch_reader *r)
{
    free(r->listings.at);
    free(r->changes.at);
    names_free(&r->sites);
    names_free(&r->factors);
    names_free(&r->entries);
    *r = (stoch_reader){.program = r->program, .path = r->path, .worst_sum = 1};
}

/* Moves to the next line that is no comment. A name may start with * or $. */
static failure *next_line(const smps *p, mps_line *line)
{
    const linear_model *core = &p->core;
    const names *const known[] = {
        &core->columns,          &core->rows,     &core->objective,   &core->sets[SIDE_SETS],
        &core->sets[BOUND_SETS], &p->stage_names, &p->scenario_names, NULL};
    do
        TRY(mps_next_line(line));
    while (line->count && line->maybe_comment && !mps_is_name(line, 0, known));
    bool is_heading = !line->indented && !mps_word_is(line, 0, "BL") && !mps_word_is(line, 0, "SC");
    mps_drop_comment(line, is_heading ? 1 : 2, known);
    return NULL;
}

/* The format has more sections than Walras has methods for. */
static failure *check_solvable(const mps_line *line)
{
    static const char *const SECTIONS[][2] = {
        {"CHANCE", "chance constraints"},
        {"ICC", "integrated chance constraints"},
        {"SIMPLE", "penalties for simple recourse"},
        {"ROBUST", "quadratic penalties"},
        {"PLINQUAD", "piecewise quadratic penalties"},
        {"NODES", "a tree given node by node"},
        {"DISTRIB", "distributions for linear transformations"}};
    for (size_t k = 0; k < COUNT_OF(SECTIONS) && !line->indented && line->count < 3; k++)
        if (mps_word_is(line, 0, SECTIONS[k][0]))
            return scanner_failure(line->text,
                                   "found a section %s, with %s, which Walras cannot solve",
                                   SECTIONS[k][0], SECTIONS[k][1]);
    return NULL;
}

static failure *read_sections(mps_line *line, void *context)
{
    static const char *const HEADINGS[] = {"STOCH",     "NAME",   "INDEP", "BLOCKS",
                                           "SCENARIOS", "ENDATA", NULL};
    stoch_reader *r = context;
    forget(r);
    events_free(&r->program->tree);
    names_free(&r->program->scenario_names);
    bool listing_open = false;
    for (int in = STOCH; in != ENDATA;) {
        TRY(next_line(r->program, line));
        TRY(check_solvable(line));
        int heading = in >= INDEP && mps_is_number(line, 2) ? -1 : mps_choice(line, 0, HEADINGS);
        if (heading < 0 && (!line->count || in < INDEP))
            return mps_expected(line, 0, in < INDEP ? "INDEP, BLOCKS or SCENARIOS" : "ENDATA");
        if (heading < 0) {
            TRY(read_data(r, line, in, &listing_open));
            continue;
        }
        in = heading;
        listing_open = false;
        if (in >= INDEP && in < ENDATA)
            TRY(read_heading(r, line, in));
    }
    r->program->tree.is_explicit &= r->listings.count > 0;
    return NULL;
}

failure *smps_read_stoch(smps *p, scanner *text, const notifier *warnings)
{
    stoch_reader r = {.program = p, .path = text->path};
    failure *failed = mps_try_layouts(text, read_sections, &r);
    failed = failed ? failed : stoch_build_tree(&r);
    if (!failed && fabs(r.worst_sum - 1) > 1e-7)
        notify(warnings, "%s: probabilities sum to %.9g; they are %s", text->path, r.worst_sum,
               p->tree.is_explicit ? "scaled to 1" : "used as written");
    forget(&r);
    return failed;
}
