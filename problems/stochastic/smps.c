#include "problems/stochastic/smps.h"

#include "common/files.h"
#include "problems/models/inputs.h"

enum { CORE, TIME, STOCH, FILES };
static const char *const INPUTS[] = {"core", "time", "stoch"};

failure *smps_gather(job *j, void *unused, record *texts)
{
    static const char *const ENDINGS[][3] = {[TIME] = {"tim", "time"}, [STOCH] = {"sto", "stoch"}};
    const char *core = options_text(&j->options, "core");
    (void)unused;
    TRY(input_gather(j, "core", core, texts));
    for (int f = TIME; f < FILES; f++) {
        file_path beside;
        const char *path = options_text(&j->options, INPUTS[f]);
        if (!path && !input_beside(core, ENDINGS[f], &beside))
            return failure_new(
                WALRAS_BAD_INPUT,
                "%s: found no .%s or .%s file beside it; name one after the core file", core,
                ENDINGS[f][0], ENDINGS[f][1]);
        TRY(input_gather(j, INPUTS[f], path ? path : beside.text, texts));
    }
    return NULL;
}

failure *smps_parse(smps *p, const record *texts, const notifier *warnings)
{
    scanner text[FILES];
    for (int f = 0; f < FILES; f++)
        TRY(input_view(texts, INPUTS[f], &text[f]));
    TRY(linear_model_read(&p->core, &text[CORE], "auto", warnings));
    TRY(smps_read_time(p, &text[TIME]));
    TRY(smps_read_stoch(p, &text[STOCH], warnings));
    return failure_prefix(smps_split_into_stages(p), "%s: ", text[TIME].path);
}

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
