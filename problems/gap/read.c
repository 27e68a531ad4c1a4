/* The format of OR-Library: agents and jobs; the costs, agent by agent; the uses likewise; and the
 * capacities. Line ends mean nothing. */
#include "problems/gap/gap.h"

#include <math.h>

enum { MOST_ARCS = 200000000 };

typedef struct gap_file {
    scanner text;
    double_list numbers;
} gap_file;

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
    gap_file *f = file;
    scanner *s = &f->text;
    int64_t agents = 0, jobs = 0;
    decimal_scale scale = {1, 0};
    TRY(job_open_numbers(j, "problem", options_text(&j->options, "problem"), s));
    scanner_next_word(s);
    TRY(scanner_integer(s, "the number of agents", 1, MOST_ARCS, &agents));
    scanner_next_word(s);
    TRY(scanner_integer(s, "the number of jobs", 1, MOST_ARCS / agents, &jobs));
    int64_t arcs = agents * jobs;
    for (int64_t i = 0; i < 2 * arcs + agents; i++) {
        double value = 0;
        scanner_next_word(s);
        TRY(i < arcs
                ? scanner_within(s, "a cost", -1e15, 1e15, &value)
                : scanner_decimal(s, i < 2 * arcs ? "a job's use" : "a capacity", &value, &scale));
        APPEND(f->numbers, value);
    }
    if (scanner_next_word(s))
        return scanner_expected(s, "the end of the file, after the capacities");
    RECORD_PUT(to, "cost", f->numbers.at, arcs);
    RECORD_PUT(to, "scale", &scale.factor, 1);
    TRY(put_whole(to, "use", f->numbers.at + arcs, arcs, scale.factor));
    return put_whole(to, "capacity", f->numbers.at + 2 * arcs, agents, scale.factor);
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
    gap_file f = {0};
    failure *failed = job_read_for_all(j, parse, &f, &w->storage);
    free(f.numbers.at);
    scanner_close(&f.text);
    TRY(failed);
    w->agents = (int)record_count(from, "capacity");
    w->jobs = (int)record_count(from, "cost") / w->agents;
    RECORD_VIEW(from, "cost", w->cost, w->agents * w->jobs);
    RECORD_VIEW(from, "use", w->use, w->agents * w->jobs);
    RECORD_VIEW(from, "capacity", w->capacity, w->agents);
    RECORD_GET(from, "scale", &w->scale, 1);
    return check_jobs(w);
}
