#include "workers/solvers/interior/interior.h"

#include "workers/solvers/interior/diagnose.h"
#include "workers/solvers/smooth/domain.h"

failure *interior_open(const smooth_program *p, interior **opened)
{
    return iteration_open(p, opened);
}

void interior_close(interior *s)
{
    iteration_close(s);
}

failure *interior_begin(interior *s, interior_goal goal, interior_answer *out)
{
    return iteration_begin(s, goal, out);
}

failure *interior_step(interior *s, interior_answer *out)
{
    return iteration_step(s, &DIAGNOSIS, out);
}

failure *interior_solve(interior *s, interior_goal goal, interior_answer *out)
{
    TRY(interior_begin(s, goal, out));
    while (out->status == WALRAS_OK)
        TRY(interior_step(s, out));
    return NULL;
}

failure *interior_probe(interior *s)
{
    return curvature_probe(&s->curvature, s->now.v);
}

failure *interior_save(const interior *s, record *to)
{
    RECORD_PUT(to, "course", (const double *)&s->progress, sizeof s->progress / sizeof(double));
    RECORD_PUT(to, "iterate", s->now.v, s->length);
    RECORD_PUT(to, "cold_iterate", s->cold.v, s->length);
    RECORD_PUT(to, "best_iterate", s->best.v, s->length);
    RECORD_PUT(to, "damping", &s->damping, 1);
    RECORD_PUT(to, "unit", s->unit, s->n + s->m);
    RECORD_PUT(to, "last_gradient", s->last_gradient, s->n);
    return NULL;
}

failure *interior_load(interior *s, const record *from, interior_goal goal, interior_answer *out)
{
    s->goal = goal;
    TRY(domain_enter(s->program, s->program->start, &s->at));
    curvature_free(&s->curvature);
    TRY(curvature_create(&s->curvature, s->program, &s->at));
    RECORD_GET(from, "course", (double *)&s->progress, sizeof s->progress / sizeof(double));
    RECORD_GET(from, "iterate", s->now.v, s->length);
    RECORD_GET(from, "cold_iterate", s->cold.v, s->length);
    RECORD_GET(from, "best_iterate", s->best.v, s->length);
    if (record_count(from, "damping"))
        RECORD_GET(from, "damping", &s->damping, 1);
    RECORD_GET(from, "unit", s->unit, s->n + s->m);
    RECORD_GET(from, "last_gradient", s->last_gradient, s->n);
    smooth_evaluate(s->program, &s->at);
    iteration_measure(s);
    if (!out)
        return NULL;
    s->progress.status = s->verdict.settled ? WALRAS_OPTIMAL : WALRAS_OK;
    iteration_report(s, out);
    return NULL;
}
