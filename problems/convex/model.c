#include "problems/convex/model.h"

#include "common/io/files.h"
#include "formats/model/quadratic.h"
#include "formats/model_file/model_file.h"
#include "formats/nl/nl.h"

failure *convex_open_model(job *j, model_source *source)
{
    const input_log inputs = job_input_log(j);
    return model_source_open(&inputs, "model", options_text(&j->options, "model"),
                             options_text(&j->options, "format"), source);
}

failure *mixed_model_read(convex_model *m, job *j, model_source *source)
{
    TRY(source->is_nl
            ? nl_read(m, source)
            : quadratic_model_read(&m->linear, &source->text, source->format, &j->warnings));
    TRY(quadratic_to_terms(&m->linear.quadratic, &m->terms));
    if (names_count(&m->linear.objective) > 1 && source->is_nl)
        notify(&j->warnings, "%s has several objectives, and only the first is taken",
               source->text.path);
    return NULL;
}

failure *convex_model_read(convex_model *m, job *j, model_source *source)
{
    TRY(mixed_model_read(m, j, source));
    for (int k = 0; k < program_columns(&m->linear.program); k++)
        if (m->linear.program.columns.at[k].integer)
            return failure_new(WALRAS_BAD_INPUT,
                               "%s: variable %s is integer, but the model must be continuous",
                               source->text.path, convex_model_name(m, k));
    return NULL;
}

failure *convex_model_formulas(const convex_model *m, formulas *f)
{
    TRY(formulas_create(f, &m->linear.program, &m->terms));
    f->program.constant = m->linear.constant;
    f->program.names = (smooth_names){convex_model_name, m};
    if (m->start.count)
        COPY(f->program.start, m->start.at, m->start.count);
    return NULL;
}

failure *convex_model_prover(const formulas *f, arena *owner, prover *v)
{
    TRY(prover_create(v, owner, &f->program));
    for (size_t e = 0; e < f->terms->variable.count; e++)
        v->bent[f->terms->variable.at[e]] = true;
    return NULL;
}
