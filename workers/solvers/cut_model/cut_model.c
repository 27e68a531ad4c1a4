/* The columns are the prices, then the z_k. The rows are the three lists of cuts in turn. */
#include "workers/solvers/cut_model/cut_model.h"

enum { OWN_CUTS, ROWS, EQUALITIES, LISTS };

double slope_noise(const double *slope, int length)
{
    static const double ROUNDING = 1e-13, STEEP = 1e4;
    double largest = 0;
    for (int e = 0; e < length; e++)
        largest = fmax(largest, fabs(slope[e]));
    return ROUNDING * fmin(largest, STEEP);
}

static const cut_list *list_of(const cut_model *m, const cut_list *cuts, int which)
{
    static const cut_list NONE = {0};
    const cut_list *list = which == OWN_CUTS ? cuts
                           : which == ROWS   ? m->rows
                                             : m->problem->equalities;
    return list ? list : &NONE;
}

/* a . u - z_k >= -constant */
static failure *add_cut(cut_model *m, const cut_list *cuts, int j, bool equality)
{
    linear_program *p = &m->program;
    const cut *c = &cuts->cuts.at[j];
    const double *value = cuts->value.at + c->first;
    double noise = slope_noise(value, c->length);
    for (int e = 0; e < c->length; e++)
        if (fabs(value[e]) > noise)
            TRY(program_add_entry(p, program_rows(p), cuts->index.at[c->first + (size_t)e],
                                  value[e]));
    int group = equality || c->feasibility ? -1 : c->group;
    APPEND(m->group_of_row, group);
    if (group >= 0) {
        int z = m->problem->price_count + c->group;
        TRY(program_add_entry(p, program_rows(p), z, -1));
        p->columns.at[z] = (linear_column){-1, -INFINITY, INFINITY, false};
    }
    return program_add_row(p, -c->constant, equality ? -c->constant : INFINITY);
}

/* A group without a cut has its z_k fixed, and then nothing is `bounded`. */
static failure *build_program(cut_model *m, const cut_list *cuts, int groups, bool *bounded)
{
    const decomposition *d = m->problem;
    linear_program *p = &m->program;
    program_clear(p);
    m->group_of_row.count = 0;
    for (int i = 0; i < d->price_count; i++)
        TRY(program_add_column(
            p, (linear_column){d->smooth.at ? d->smooth.at(d->smooth.context, i, 0).first : 0,
                               d->lower ? d->lower[i] : -INFINITY,
                               d->upper ? d->upper[i] : INFINITY, m->integer && m->integer[i]}));
    for (int g = 0; g < groups; g++)
        TRY(program_add_column(p, (linear_column){0}));
    for (int which = 0; which < LISTS; which++)
        for (int j = 0; j < cuts_count(list_of(m, cuts, which)); j++)
            TRY(add_cut(m, list_of(m, cuts, which), j, which == EQUALITIES));
    *bounded = true;
    for (int g = 0; g < groups; g++)
        *bounded &= p->columns.at[d->price_count + g].cost != 0;
    return NULL;
}

static failure *keep_proof(cut_model *m, const cut_list *cuts, const double *weight)
{
    cuts_clear(&m->proof);
    for (int which = 0; weight && which < LISTS; which++)
        for (int j = 0; j < cuts_count(list_of(m, cuts, which)); j++, weight++) {
            if (which == EQUALITIES ? *weight == 0 : *weight <= 0)
                continue;
            TRY(cuts_copy(&m->proof, list_of(m, cuts, which), j));
            m->proof.cuts.at[cuts_count(&m->proof) - 1].weight = *weight;
        }
    return NULL;
}

/* The multipliers of the least violation tell which rows conflict. */
static failure *explain_infeasibility(cut_model *m, const cut_list *cuts)
{
    linear_program *p = &m->program;
    linear_answer least;
    program_clear(&m->solved);
    TRY(program_make_elastic(p));
    TRY(linear_load(&m->solver, p));
    TRY(linear_solve(&m->solver, p, NULL, &least));
    TRY(keep_proof(m, cuts, least.price));
    return failure_new(WALRAS_INFEASIBLE, "no prices satisfy all feasibility cuts");
}

/* A program may leave its search tree for the next one only if it `is_bound` on the objective. */
static failure *solve_with_integers(cut_model *m, bool is_bound)
{
    const linear_program *p = &m->program;
    TRY(linear_load(&m->solver, p));
    return is_bound ? reoptimiser_solve(&m->reoptimiser, &m->solver, p, m->problem->price_count,
                                        &m->answer)
                    : linear_solve_integer(&m->solver, p, NO_INTEGER_LIMITS, &m->answer);
}

/* An LP starts afresh, so that its answer depends on the cuts alone. */
static failure *solve(cut_model *m, bool is_bound, linear_answer *out)
{
    const linear_program *p = &m->program;
    if (!program_equal(p, &m->solved)) {
        program_clear(&m->solved);
        linear_close(&m->solver);
        m->solver.degenerate = m->solver.bound_suffices = true;
        linear_inherit(&m->solver, 0, 0, NULL);
        if (m->integer)
            TRY(solve_with_integers(m, is_bound));
        else
            TRY(working_set_solve(&m->working_set, &m->solver, p, m->group_of_row.at,
                                  program_columns(p) - m->problem->price_count, &m->answer));
        TRY(program_copy(&m->solved, p));
    }
    *out = m->answer;
    return NULL;
}

/* The box grows until it holds a point. */
static failure *solve_in_box(cut_model *m, const model_optimum *near, linear_answer *out)
{
    const decomposition *d = m->problem;
    for (double reach = near->trust_radius; !out->x; reach *= 10) {
        for (int i = 0; i < d->price_count; i++) {
            linear_column *column = &m->program.columns.at[i];
            column->lower =
                fmax(d->lower ? d->lower[i] : -INFINITY, near->proximal_centre[i] - reach);
            column->upper =
                fmin(d->upper ? d->upper[i] : INFINITY, near->proximal_centre[i] + reach);
        }
        TRY(solve(m, false, out));
        if (!out->x && reach > 1e15)
            return failure_new(WALRAS_INFEASIBLE, "no prices satisfy all feasibility cuts");
    }
    return NULL;
}

failure *cut_model_solve(void *model, const cut_list *cuts, model_optimum *out)
{
    cut_model *m = model;
    linear_answer found;
    bool bounded = false;
    TRY(build_program(m, cuts, out->groups, &bounded));
    TRY(solve(m, bounded, &found));
    m->infeasible = found.status == LINEAR_INFEASIBLE;
    if (m->infeasible)
        return explain_infeasibility(m, cuts);
    out->bound = bounded ? -(found.price ? found.dual_value : found.bound) : INFINITY;
    TRY(keep_proof(m, cuts, bounded ? found.price : NULL));
    if (out->price) {
        TRY(solve_in_box(m, out, &found));
        COPY(out->price, found.x, m->problem->price_count);
    }
    return NULL;
}

/* Only the search for whole numbers has a state to archive. Its answer stays valid for as long as
 * the cuts do not change. */
failure *cut_model_archive(void *model, archive *a)
{
    cut_model *m = model;
    if (!m->integer)
        return NULL;
    bool found = m->answer.x;
    ARCHIVE_ONE(a, m->reoptimiser.width);
    ARCHIVE_ONE(a, m->reoptimiser.given_up);
    ARCHIVE_LIST(a, m->reoptimiser.leaves);
    TRY(program_archive(&m->solved, a));
    ARCHIVE_ONE(a, m->answer.status);
    ARCHIVE_ONE(a, m->answer.value);
    ARCHIVE_ONE(a, m->answer.bound);
    ARCHIVE_ONE(a, found);
    ARCHIVE_LIST(a, m->solver.best);
    if (a->restoring)
        m->answer = (linear_answer){m->answer.status, m->answer.value, m->answer.bound,
                                    .x = found ? m->solver.best.at : NULL};
    return NULL;
}

void cut_model_free(cut_model *m)
{
    cuts_free(&m->proof);
    program_free(&m->program);
    program_free(&m->solved);
    linear_close(&m->solver);
    free(m->group_of_row.at);
    working_set_free(&m->working_set);
    reoptimiser_free(&m->reoptimiser);
}
