#include "formats/smps/smps_program.h"

#include <stdio.h>

label smps_event_name(const void *context, int index)
{
    const smps *p = context;
    const event_tree *t = &p->tree;
    label name;
    bool drawn = t->sample && events_count(t, FIRST_BRANCHING) == t->sample;
    const char *kind = events_stages(t) > 2 ? "the subtree of scenario" : "scenario";
    if (t->is_explicit && !drawn)
        snprintf(name.text, sizeof name.text, "%s %.90s", kind,
                 names_at(&p->scenario_names, t->alternatives.at[index].scenario));
    else
        snprintf(name.text, sizeof name.text, "%s%s %d", drawn ? "sampled " : "",
                 events_stages(t) > 2 ? "second-stage event" : "scenario", index + 1);
    return name;
}

label smps_first_column_name(const void *context, int index)
{
    const smps *p = context;
    label name;
    snprintf(name.text, sizeof name.text, "%s",
             names_at(&p->core.columns, p->first_columns.at[index]));
    return name;
}

void smps_free(smps *p)
{
    linear_model_free(&p->core);
    names_free(&p->stage_names);
    names_free(&p->scenario_names);
    free(p->row_stage.at);
    free(p->column_stage.at);
    free(p->first_rows.at);
    free(p->first_columns.at);
    events_free(&p->tree);
}
