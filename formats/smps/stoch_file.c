/* Reads the sections of a stoch file: INDEP, BLOCKS and SCENARIOS. */
#include "formats/smps/stoch_reader.h"

enum { STOCH, NAME, INDEP, BLOCKS, SCENARIOS, ENDATA };

static failure *read_heading(stoch_reader *r, const cards *c, int in)
{
    static const char *const DISTRIBUTIONS[] = {"DISCRETE", "UNIFORM", "NORMAL", NULL};
    static const char *const OPERATIONS[] = {"REPLACE", "ADD", "MULTIPLY", NULL};
    event_tree *t = &r->program->tree;
    if (r->listings.count && t->is_explicit != (in == SCENARIOS))
        return scanner_failure(c->text, "found SCENARIOS together with INDEP or BLOCKS");
    t->is_explicit = in == SCENARIOS;
    int kind = cards_choice(c, 1, DISTRIBUTIONS), k = kind < 0 ? 1 : 2;
    int operation = cards_choice(c, k, OPERATIONS);
    if ((k < c->count && operation < 0) || (kind > DISCRETE && in != INDEP))
        return cards_expected(c, kind > DISCRETE && in != INDEP ? 1 : k,
                              in == INDEP ? "DISCRETE, UNIFORM or NORMAL" : "DISCRETE");
    r->distribution = kind < 0 ? DISCRETE : (distribution)kind;
    r->operation = operation == 1 ? ADD : operation == 2 ? MULTIPLY : REPLACE;
    return NULL;
}

static failure *begin_listing(stoch_reader *r, const cards *c)
{
    APPEND(r->listings, (listing){-1, -1, 1, (int)r->changes.count, 0, c->text->line});
    return NULL;
}

static listing *last_listing(const stoch_reader *r)
{
    return &r->listings.at[r->listings.count - 1];
}

static failure *read_probability(stoch_reader *r, const cards *c, int k)
{
    double *probability = &last_listing(r)->probability;
    TRY(cards_number(c, k, "a probability", probability));
    return *probability >= 0 && *probability <= 1
               ? NULL
               : cards_expected(c, k, "a probability from 0 to 1");
}

static failure *read_period(stoch_reader *r, const cards *c, int k)
{
    return cards_name(c, k, "a period of the time file", &r->program->stage_names,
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
static failure *read_second_parameter(stoch_reader *r, const cards *c)
{
    change second = r->changes.at[r->changes.count - 1];
    const site *where = &r->program->tree.sites.at[second.site];
    if (r->operation != REPLACE || last_listing(r)->change_count > 1)
        return scanner_failure(c->text, "found a continuous distribution with ADD, MULTIPLY or FX");
    TRY(cards_number(c, c->count - 1, "a parameter of the distribution", &second.value));
    if (r->distribution == NORMAL && second.value < 0)
        return cards_expected(c, c->count - 1, "a variance of 0 or more");
    if (r->distribution == UNIFORM)
        second.value = stoch_site_value(r->program, where, second.value);
    APPEND(r->changes, second);
    last_listing(r)->change_count++;
    return NULL;
}

static failure *read_independent(stoch_reader *r, const cards *c)
{
    int k = 0;
    TRY(begin_listing(r, c));
    TRY(stoch_read_change(r, c, &k));
    if (c->count > k + 1)
        TRY(read_period(r, c, k++));
    TRY(cards_end(c, k + 1));
    TRY(join_factor(r, names_at(&r->sites, r->changes.at[r->changes.count - 1].site)));
    return r->distribution == DISCRETE || k == c->count ? read_probability(r, c, k)
                                                        : read_second_parameter(r, c);
}

/* BL name period probability */
static failure *read_block(stoch_reader *r, const cards *c)
{
    TRY(begin_listing(r, c));
    if (c->count != 3)
        TRY(read_period(r, c, 2));
    TRY(read_probability(r, c, c->count == 3 ? 2 : 3));
    return failure_first(join_factor(r, c->word[1]), cards_end(c, 4));
}

/* SC name parent probability period */
static failure *read_scenario(stoch_reader *r, const cards *c)
{
    names *known = &r->program->scenario_names;
    TRY(begin_listing(r, c));
    if (!cards_is(c, 2, "ROOT") && !cards_is(c, 2, "'ROOT'"))
        TRY(cards_name(c, 2, "ROOT or an earlier scenario", known, &last_listing(r)->owner));
    if (names_find(known, c->word[1]) >= 0)
        return cards_expected(c, 1, "a new scenario");
    TRY(read_probability(r, c, 3));
    /* With two stages there is no doubt where it branches. */
    if (names_count(&r->program->stage_names) > 2)
        TRY(read_period(r, c, 4));
    return names_add(known, c->word[1]);
}

static failure *read_data(stoch_reader *r, const cards *c, int in, bool *listing_open)
{
    if (in == INDEP)
        return read_independent(r, c);
    const char *opener = in == BLOCKS ? "BL" : "SC";
    bool also_column = names_find(&r->program->core.columns, c->word[0]) >= 0;
    if (cards_is(c, 0, opener) && !(also_column && cards_is_number(c, 2))) {
        *listing_open = true;
        return in == BLOCKS ? read_block(r, c) : read_scenario(r, c);
    }
    if (!*listing_open)
        return cards_expected(c, 0, opener);
    for (int k = 0; k < c->count;)
        TRY(stoch_read_change(r, c, &k));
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
static failure *next_line(const smps *p, cards *c)
{
    const linear_model *core = &p->core;
    const names *const known[] = {
        &core->columns,          &core->rows,     &core->objective,   &core->sets[SIDE_SETS],
        &core->sets[BOUND_SETS], &p->stage_names, &p->scenario_names, NULL};
    do
        TRY(cards_next(c));
    while (c->count && c->doubtful && !cards_is_name(c, 0, known));
    bool is_heading = !c->indented && !cards_is(c, 0, "BL") && !cards_is(c, 0, "SC");
    cards_drop_comment(c, is_heading ? 1 : 2, known);
    return NULL;
}

/* The format has more sections than Walras has methods for. */
static failure *check_solvable(const cards *c)
{
    static const char *const SECTIONS[][2] = {
        {"CHANCE", "chance constraints"},
        {"ICC", "integrated chance constraints"},
        {"SIMPLE", "penalties for simple recourse"},
        {"ROBUST", "quadratic penalties"},
        {"PLINQUAD", "piecewise quadratic penalties"},
        {"NODES", "a tree given node by node"},
        {"DISTRIB", "distributions for linear transformations"}};
    for (size_t k = 0; k < COUNT_OF(SECTIONS) && !c->indented && c->count < 3; k++)
        if (cards_is(c, 0, SECTIONS[k][0]))
            return scanner_failure(c->text,
                                   "found a section %s, with %s, which Walras cannot solve",
                                   SECTIONS[k][0], SECTIONS[k][1]);
    return NULL;
}

static failure *read_cards(cards *c, void *context)
{
    static const char *const HEADINGS[] = {"STOCH",     "NAME",   "INDEP", "BLOCKS",
                                           "SCENARIOS", "ENDATA", NULL};
    stoch_reader *r = context;
    forget(r);
    events_free(&r->program->tree);
    names_free(&r->program->scenario_names);
    bool listing_open = false;
    for (int in = STOCH; in != ENDATA;) {
        TRY(next_line(r->program, c));
        TRY(check_solvable(c));
        int heading = in >= INDEP && cards_is_number(c, 2) ? -1 : cards_choice(c, 0, HEADINGS);
        if (heading < 0 && (!c->count || in < INDEP))
            return cards_expected(c, 0, in < INDEP ? "INDEP, BLOCKS or SCENARIOS" : "ENDATA");
        if (heading < 0) {
            TRY(read_data(r, c, in, &listing_open));
            continue;
        }
        in = heading;
        listing_open = false;
        if (in >= INDEP && in < ENDATA)
            TRY(read_heading(r, c, in));
    }
    r->program->tree.is_explicit &= r->listings.count > 0;
    return NULL;
}

failure *smps_read_stoch(smps *p, scanner *text, const notifier *warnings)
{
    stoch_reader r = {.program = p, .path = text->path};
    failure *failed = cards_read(text, read_cards, &r);
    failed = failed ? failed : stoch_build_tree(&r);
    if (!failed && fabs(r.worst_sum - 1) > 1e-7)
        notify(warnings, "%s: probabilities sum to %.9g; they are %s", text->path, r.worst_sum,
               p->tree.is_explicit ? "scaled to 1" : "used as written");
    forget(&r);
    return failed;
}
