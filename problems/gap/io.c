#include "problems/gap/io.h"

#include "common/base/number.h"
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

failure *gap_pack(const gap_arrays *given, record *to)
{
    int64_t arcs = given->agents * given->jobs;
    RECORD_PUT(to, "cost", given->cost, arcs);
    RECORD_PUT(to, "scale", &given->scale, 1);
    TRY(put_whole(to, "use", given->use, arcs, given->scale));
    return put_whole(to, "capacity", given->capacity, given->agents, given->scale);
}

static failure *parse(job *j, void *file, record *to)
{
    orlib_gap *f = file;
    scanner text = {0};
    failure *failed = job_open_numbers(j, "problem", options_text(&j->options, "problem"), &text);
    failed = failed ? failed : orlib_gap_read(&text, f);
    scanner_close(&text);
    TRY(failed);
    const double *cost = f->numbers.at, *use = cost + f->agents * f->jobs;
    return gap_pack(
        &(gap_arrays){f->agents, f->jobs, cost, use, use + f->agents * f->jobs, f->scale.factor},
        to);
}

failure *gap_read(job *j, gap_model *w)
{
    orlib_gap f = {0};
    failure *failed = job_read_for_all(j, parse, &f, &w->storage);
    free(f.numbers.at);
    return failed ? failed : gap_unpack(w);
}

failure *gap_unpack(gap_model *w)
{
    const record *from = &w->storage;
    w->agents = (int)record_count(from, "capacity");
    w->jobs = (int)record_count(from, "cost") / w->agents;
    RECORD_VIEW(from, "cost", w->cost, w->agents * w->jobs);
    RECORD_VIEW(from, "use", w->use, w->agents * w->jobs);
    RECORD_VIEW(from, "capacity", w->capacity, w->agents);
    RECORD_GET(from, "scale", &w->scale, 1);
    return gap_model_complete(w);
}

typedef struct assignment_table {
    const gap_model *model;
    const int *agent_of;
} assignment_table;

static void print_assignment(FILE *file, const void *context)
{
    const assignment_table *table = context;
    const gap_model *w = table->model;
    fputs(GAP_RESULT_HEADER "\n", file);
    for (int k = 0; k < w->jobs; k++) {
        int agent = table->agent_of[k], arc = agent * w->jobs + k;
        fprintf(file, "%d,%d,%s,%.15g\n", k + 1, agent + 1, number_format(w->cost[arc]).text,
                (double)w->use[arc] / w->scale);
    }
}

failure *gap_write(const gap_model *w, const int_list *agent_of, const char *folder)
{
    return file_write(folder, GAP_RESULT_FILE, print_assignment,
                      &(assignment_table){w, agent_of->at});
}
