#include "workers/oracles/scenarios/tree_scaling.h"

static linear_scaling units_of_stage(const event_tree *t, linear_scaling units, int number)
{
    for (const stage *s = t->stages.at; s < t->stages.at + number; s++) {
        units.row += s->program.rows.count;
        units.column += s->program.columns.count;
    }
    return units;
}

static double link_factor(const event_tree *t, linear_scaling all, int number, int link)
{
    const stage *s = &t->stages.at[number];
    linear_entry e = s->links.at[link];
    column_place from = s->state.at[e.column];
    return units_of_stage(t, all, number).row[e.row] *
           units_of_stage(t, all, from.stage).column[from.column];
}

static double site_factor(const event_tree *t, linear_scaling all, const site *s)
{
    const stage *own = &t->stages.at[s->stage];
    linear_scaling units = units_of_stage(t, all, s->stage);
    if (s->kind == SITE_SIDE)
        return units.row[s->index];
    if (s->kind == SITE_LINK)
        return link_factor(t, all, s->stage, s->index);
    if (s->kind == SITE_ENTRY) {
        linear_entry e = own->program.entries.at[s->index];
        return units.row[e.row] * units.column[e.column];
    }
    return s->kind == SITE_COST ? units.column[s->index] : 1 / units.column[s->index];
}

void events_scale(event_tree *t, linear_scaling units)
{
    for (int number = 0; number < events_stages(t); number++) {
        stage *s = &t->stages.at[number];
        scaling_apply(units_of_stage(t, units, number), &s->program);
        for (int k = 0; k < (int)s->links.count; k++)
            s->links.at[k].value *= link_factor(t, units, number, k);
    }
    for (size_t k = 0; k < t->sites.count; k++)
        t->sites.at[k].core *= site_factor(t, units, &t->sites.at[k]);
    for (size_t k = 0; k < t->changes.count; k++)
        t->changes.at[k].value *= site_factor(t, units, &t->sites.at[t->changes.at[k].site]);
    /* A variance takes the factor twice. */
    for (size_t k = 0; k < t->factors.count; k++) {
        const factor *f = &t->factors.at[k];
        if (f->distribution != NORMAL)
            continue;
        change *variance = &t->changes.at[t->alternatives.at[f->first].first_change + 1];
        variance->value *= site_factor(t, units, &t->sites.at[variance->site]);
    }
}
