#include "workers/scenarios/tree_scaling.h"

static double link_factor(const stage *s, const linear_scaling *by_stage, int number, int link)
{
    linear_entry e = s->links.at[link];
    column_place from = s->state.at[e.column];
    return by_stage[number].row[e.row] * by_stage[from.stage].column[from.column];
}

static double site_factor(const event_tree *t, const linear_scaling *by_stage, const site *s)
{
    const stage *own = &t->stages.at[s->stage];
    linear_scaling units = by_stage[s->stage];
    if (s->kind == SITE_SIDE)
        return units.row[s->index];
    if (s->kind == SITE_LINK)
        return link_factor(own, by_stage, s->stage, s->index);
    if (s->kind == SITE_ENTRY) {
        linear_entry e = own->program.entries.at[s->index];
        return units.row[e.row] * units.column[e.column];
    }
    return s->kind == SITE_COST ? units.column[s->index] : 1 / units.column[s->index];
}

failure *events_scale(event_tree *t, linear_scaling units)
{
    linear_scaling *by_stage = calloc(t->stages.count, sizeof *by_stage);
    NEED(by_stage);
    for (int number = 0; number < events_stages(t); number++) {
        stage *s = &t->stages.at[number];
        by_stage[number] = units;
        scaling_apply(units, &s->program);
        for (int k = 0; k < (int)s->links.count; k++)
            s->links.at[k].value *= link_factor(s, by_stage, number, k);
        units.row += s->program.rows.count;
        units.column += s->program.columns.count;
    }
    for (size_t k = 0; k < t->sites.count; k++)
        t->sites.at[k].core *= site_factor(t, by_stage, &t->sites.at[k]);
    for (size_t k = 0; k < t->changes.count; k++)
        t->changes.at[k].value *= site_factor(t, by_stage, &t->sites.at[t->changes.at[k].site]);
    /* A variance takes the factor twice. */
    for (size_t k = 0; k < t->factors.count; k++) {
        const factor *f = &t->factors.at[k];
        if (f->distribution != NORMAL)
            continue;
        change *variance = &t->changes.at[t->alternatives.at[f->first].first_change + 1];
        variance->value *= site_factor(t, by_stage, &t->sites.at[variance->site]);
    }
    free(by_stage);
    return NULL;
}
