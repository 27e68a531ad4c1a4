/* Finds the number in the core that a line of a stoch file changes. */
#include "formats/smps/stoch_changes.h"

#include <stdio.h>
#include <strings.h>

/* No name in a file starts with a blank, so these meet no block's name. */
typedef struct pair_key {
    char text[32];
} pair_key;

static pair_key key_of(int first, int second)
{
    pair_key key;
    snprintf(key.text, sizeof key.text, " %x %x", (unsigned)first, (unsigned)second);
    return key;
}

double stoch_site_value(const smps *p, const site *s, double written)
{
    if (s->kind == SITE_SIDE)
        return written - p->core.forms.at[s->index].side;
    return s->kind == SITE_COST ? p->core.sense * written : written;
}

static failure *add_change(stoch_reader *r, site s, double written)
{
    const linear_model *core = &r->program->core;
    event_tree *t = &r->program->tree;
    pair_key key = key_of((int)s.kind, s.index);
    if (names_find(&r->sites, key.text) < 0) {
        TRY(names_add(&r->sites, key.text));
        APPEND(t->sites, s);
    }
    double before = s.kind == SITE_SIDE   ? core->forms.at[s.index].side
                    : s.kind == SITE_COST ? core->sense * s.core
                                          : s.core;
    if (r->operation != REPLACE)
        written = r->operation == ADD ? before + written : before * written;
    APPEND(r->changes,
           (change){names_find(&r->sites, key.text), stoch_site_value(r->program, &s, written)});
    r->listings.at[r->listings.count - 1].change_count++;
    return NULL;
}

/* An entry that the core lacks is added to it, as a zero. */
static failure *find_entry(stoch_reader *r, int row, int column, site *found)
{
    smps *p = r->program;
    linear_program *core = &p->core.program;
    for (size_t k = (size_t)names_count(&r->entries); k < core->entries.count; k++)
        TRY(names_add(&r->entries,
                      key_of(core->entries.at[k].row, core->entries.at[k].column).text));
    int k = names_find(&r->entries, key_of(row, column).text), used = p->row_stage.at[row];
    if (k < 0) {
        k = (int)core->entries.count;
        TRY(program_add_entry(core, row, column, 0));
    }
    *found = (site){p->column_stage.at[column] < used ? SITE_LINK : SITE_ENTRY, used, k,
                    core->entries.at[k].value};
    return NULL;
}

/* The files of one program often disagree on this name. */
static bool names_the_sides(const linear_model *core, const char *word)
{
    const names *sets = &core->sets[SIDE_SETS];
    if (names_find(&core->sets[RANGE_SETS], word) >= 0 && names_find(sets, word) < 0)
        return false;
    return !names_count(sets) || strcasecmp(word, names_at(sets, 0)) == 0 ||
           strncasecmp(word, "RHS", 3) == 0 || strcasecmp(word, "RIGHT") == 0;
}

static failure *read_bound(stoch_reader *r, const mps_line *line, int *k)
{
    const smps *p = r->program;
    int at = line->count > 2 && names_find(&p->core.columns, line->word[2]) >= 0 ? 2 : 1, j = 0;
    double value = 0;
    TRY(mps_name(line, at, "a column of the core file", &p->core.columns, &j));
    TRY(mps_bound(line, at + 1, "a bound", &value));
    *k = at + 2;
    linear_column column = p->core.program.columns.at[j];
    if (!mps_word_is(line, 0, "UP"))
        TRY(add_change(r, (site){SITE_LOWER, p->column_stage.at[j], j, column.lower}, value));
    if (!mps_word_is(line, 0, "LO"))
        TRY(add_change(r, (site){SITE_UPPER, p->column_stage.at[j], j, column.upper}, value));
    return NULL;
}

failure *stoch_read_change(stoch_reader *r, const mps_line *line, int *k)
{
    static const char *const BOUNDS[] = {"UP", "LO", "FX", NULL};
    const smps *p = r->program;
    int j = names_find(&p->core.columns, line->word[0]), at = *k ? *k : 1, i = 0;
    if (mps_choice(line, 0, BOUNDS) >= 0 && (j < 0 || !mps_is_number(line, 2)))
        return *k ? mps_end_line(line, *k) : read_bound(r, line, k);
    if (j < 0 && !names_the_sides(&p->core, line->word[0]))
        return mps_expected(line, 0, "a column of the core file, or its right-hand side");

    site found;
    if (j >= 0 && at < line->count && names_find(&p->core.objective, line->word[at]) == 0) {
        found = (site){SITE_COST, p->column_stage.at[j], j, p->core.program.columns.at[j].cost};
    } else {
        TRY(mps_name(line, at, "a constraint of the core file", &p->core.rows, &i));
        found = (site){SITE_SIDE, p->row_stage.at[i], i, 0};
        if (j >= 0)
            TRY(find_entry(r, i, j, &found));
        else if (isinf(p->core.forms.at[i].side))
            return mps_expected(line, at, "a row whose right-hand side in the core is finite");
    }
    double value = 0;
    TRY(mps_number(line, at + 1, "a number", &value));
    *k = at + 2;
    return add_change(r, found, value);
}
