/* Splits the core into a program for each stage. */
#include "formats/smps/stages.h"

/* Where the core's rows, columns and entries are within their stages. */
typedef struct places {
    int *row, *column, *entry;
    int *last_use; /* by column: the last stage with an entry in it */
    int *in_state; /* by column, for the stage at hand */
} places;

static failure *find_last_uses(const smps *p, int *last_use)
{
    const linear_program *core = &p->core.program;
    for (size_t k = 0; k < core->entries.count; k++) {
        linear_entry e = core->entries.at[k];
        int used = p->row_stage.at[e.row], decided = p->column_stage.at[e.column];
        if (used < decided)
            return failure_new(
                WALRAS_BAD_INPUT,
                "found row %s of period %s with an entry in column %s of the later %s",
                names_at(&p->core.rows, e.row), names_at(&p->stage_names, used),
                names_at(&p->core.columns, e.column), names_at(&p->stage_names, decided));
        last_use[e.column] = used > last_use[e.column] ? used : last_use[e.column];
    }
    return NULL;
}

static failure *fill_stage(const smps *p, int number, const places *at, stage *s)
{
    const linear_program *core = &p->core.program;
    for (int j = 0; j < program_columns(core); j++) {
        int own = p->column_stage.at[j];
        if (own == number) {
            at->column[j] = program_columns(&s->program);
            APPEND(s->program.columns, core->columns.at[j]);
        } else if (own < number && (number == 1 || at->last_use[j] >= number)) {
            at->in_state[j] = (int)s->state.count;
            APPEND(s->state, (column_place){own, at->column[j]});
        }
    }
    for (int i = 0; i < program_rows(core); i++)
        if (p->row_stage.at[i] == number) {
            at->row[i] = program_rows(&s->program);
            APPEND(s->program.rows, core->rows.at[i]);
        }
    for (size_t k = 0; k < core->entries.count; k++) {
        linear_entry e = core->entries.at[k];
        if (p->row_stage.at[e.row] != number)
            continue;
        bool link = p->column_stage.at[e.column] < number;
        at->entry[k] = (int)(link ? s->links.count : s->program.entries.count);
        if (link)
            APPEND(s->links, (linear_entry){at->row[e.row], at->in_state[e.column], e.value});
        else
            TRY(program_add_entry(&s->program, at->row[e.row], at->column[e.column], e.value));
    }
    return NULL;
}

static failure *split(smps *p, arena *scratch)
{
    const linear_program *core = &p->core.program;
    event_tree *t = &p->tree;
    places at = {0};
    NEW(scratch, at.row, core->rows.count);
    NEW(scratch, at.column, core->columns.count);
    NEW(scratch, at.last_use, core->columns.count);
    NEW(scratch, at.in_state, core->columns.count);
    NEW(scratch, at.entry, core->entries.count);
    TRY(find_last_uses(p, at.last_use));
    for (int number = 0; number < names_count(&p->stage_names); number++) {
        APPEND(t->stages, (stage){0});
        TRY(fill_stage(p, number, &at, &t->stages.at[number]));
    }
    for (int k = 0; k < (int)t->sites.count; k++) {
        site *s = &t->sites.at[k];
        const int *place = s->kind == SITE_SIDE                            ? at.row
                           : s->kind == SITE_LINK || s->kind == SITE_ENTRY ? at.entry
                                                                           : at.column;
        s->index = place[s->index];
        APPEND(t->stages.at[s->stage].sites, k);
    }

    for (int j = 0; j < program_columns(core); j++)
        if (p->column_stage.at[j] == 0)
            APPEND(p->first_columns, j);
    for (int i = 0; i < program_rows(core); i++)
        if (p->row_stage.at[i] == 0)
            APPEND(p->first_rows, i);

    /* What scenarios say of stage 0, they all say alike. */
    double *agreed = NULL;
    NEW(scratch, agreed, t->sites.count);
    for (size_t k = 0; k < t->sites.count; k++)
        agreed[k] = t->sites.at[k].core;
    stage_set(&t->stages.at[0], t, 0, agreed);
    t->stages.at[0].sites.count = 0;
    return NULL;
}

failure *smps_split_into_stages(smps *p)
{
    arena scratch = {0};
    failure *failed = split(p, &scratch);
    arena_free(&scratch);
    return failed;
}
