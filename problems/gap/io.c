/* Reads a job's problem on rank 0, and brings it to all ranks. */
#include "problems/gap/gap.h"

#include "formats/orlib/orlib_gap.h"

#include <math.h>

static failure *put_whole(record *to, const char *name, const double *values, int64_t count,
                          double factor)
{
    int64_t *whole = NULL;
    RECORD_ADD(to, name, whole, count);
    for (int64_t i = 0; i < count; i++)
        whole[i] = llround(values[i] * factor);
    return NULL;
}

static failure *parse(job *j, void *file, record *to)
{
    orlib_gap *f = file;
    scanner text = {0};
    failure *failed = job_open_numbers(j, "problem", options_text(&j->options, "problem"), &text);
    failed = failed ? failed : orlib_gap_read(&text, f);
    scanner_close(&text);
    TRY(failed);
    int64_t arcs = f->agents * f->jobs;
    RECORD_PUT(to, "cost", f->numbers.at, arcs);
    RECORD_PUT(to, "scale", &f->scale.factor, 1);
    TRY(put_whole(to, "use", f->numbers.at + arcs, arcs, f->scale.factor));
    return put_whole(to, "capacity", f->numbers.at + 2 * arcs, f->agents, f->scale.factor);
}

static failure *check_jobs(gap_model *w)
{
    for (int k = 0; k < w->jobs; k++) {
        double highest = -INFINITY;
        for (int i = 0, arc = k; i < w->agents; i++, arc += w->jobs)
            highest = w->use[arc] <= w->capacity[i] ? fmax(highest, w->cost[arc]) : highest;
        if (isinf(highest))
            return failure_new(WALRAS_INFEASIBLE,
                               "no agent can take job %d: it uses more than the capacity of each",
                               k + 1);
        w->most_cost += highest;
    }
    return NULL;
}

failure *gap_read(job *j, gap_model *w)
{
    const record *from = &w->storage;
    orlib_gap f = {0};
    failure *failed = job_read_for_all(j, parse, &f, &w->storage);
    free(f.numbers.at);
    TRY(failed);
    w->agents = (int)record_count(from, "capacity");
    w->jobs = (int)record_count(from, "cost") / w->agents;
    RECORD_VIEW(from, "cost", w->cost, w->agents * w->jobs);
    RECORD_VIEW(from, "use", w->use, w->agents * w->jobs);
    RECORD_VIEW(from, "capacity", w->capacity, w->agents);
    RECORD_GET(from, "scale", &w->scale, 1);
    return check_jobs(w);
}
