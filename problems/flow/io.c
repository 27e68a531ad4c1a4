#include "problems/flow/io.h"

#include "common/base/number.h"
#include "formats/link_list/link_list.h"
#include "formats/mnetgen/mnetgen.h"
#include "problems/flow/nodes.h"

#include <math.h>

flow_cost flow_cost_of(const job *j)
{
    if (options_is(&j->options, "cost", "linear"))
        return COST_LINEAR;
    return options_is(&j->options, "cost", "bpr") ? COST_BPR : COST_KLEINROCK;
}

static failure *read_oboe(job *j, scanner *s, multiflow *f)
{
    if (!options_given(&j->options, "demand"))
        return failure_new(WALRAS_BAD_INPUT, "the oboe format needs a DEMAND file too");
    TRY(job_open_numbers(j, "network", options_text(&j->options, "network"), s));
    TRY(oboe_read_links(s, f));
    scanner_close(s);
    TRY(job_open_numbers(j, "demand", options_text(&j->options, "demand"), s));
    return oboe_read_pairs(s, f);
}

static failure *read_any_format(job *j, scanner *s, multiflow *f)
{
    const options *o = &j->options;
    const char *path = options_text(o, "network");
    const input_log inputs = job_input_log(j);
    bool automatic = options_is(o, "format", "auto");
    if (options_is(o, "format", "oboe") || (automatic && options_given(o, "demand")))
        return read_oboe(j, s, f);
    if (options_given(o, "demand"))
        return failure_new(WALRAS_BAD_INPUT, "only the oboe format has a DEMAND file");
    if (options_is(o, "format", "mnetgen") || (automatic && mnetgen_recognise(path)))
        return mnetgen_read(&inputs, path, f);
    TRY(job_open_numbers(j, "network", path, s));
    return planar_read(s, f);
}

failure *flow_read(job *j, multiflow *f)
{
    const char *path = options_text(&j->options, "network");
    scanner s = {0};
    failure *failed = read_any_format(j, &s, f);
    scanner_close(&s);
    TRY(failed);
    TRY(flow_drop_unused_nodes(j, f));
    return flow_complete(j, f, path);
}

failure *flow_complete(const job *j, multiflow *f, const char *path)
{
    double scale = options_number(&j->options, "demand-scale");
    for (size_t i = 0; i < f->supplies.count; i++)
        f->supplies.at[i].amount *= scale;
    TRY(multiflow_index(f));

    if (flow_cost_of(j) == COST_LINEAR)
        return NULL;
    bool suits = flow_is_pairs(f);
    for (int a = 0; suits && a < multiflow_link_count(f); a++)
        suits = isfinite(flow_link_capacity(f, a));
    if (!suits)
        return failure_new(WALRAS_BAD_INPUT,
                           "%s: --cost %s needs a capacity on every link, the same links for all "
                           "commodities, and one source and sink for each",
                           path, options_text(&j->options, "cost"));
    return NULL;
}

static void print_links(FILE *file, const void *state)
{
    const flow_solver *t = state;
    fputs("from,to,flow,cost,capacity,price\n", file);
    for (int a = 0; a < multiflow_link_count(&t->problem); a++)
        fprintf(file, "%d,%d,%s,%s,%s,%s\n",
                multiflow_node_number(&t->problem, t->problem.tail.at[a]),
                multiflow_node_number(&t->problem, t->problem.head.at[a]),
                number_format(t->link_flow[a]).text, number_format(t->link_cost[a]).text,
                number_format(t->link_capacity[a]).text, number_format(t->link_price[a]).text);
}

/* A table of paths has millions of numbers, and printf would take longer than the solve. */
static void print_number(FILE *file, int number, char after)
{
    char digits[12];
    int count = 0;
    for (int left = number; left; left /= 10)
        digits[count++] = (char)('0' + left % 10);
    while (count)
        putc_unlocked(digits[--count], file);
    putc_unlocked(after, file);
}

static void print_paths(FILE *file, const void *state)
{
    const flow_solver *t = state;
    const multiflow *f = &t->problem;
    fputs("commodity,from,to,flow,links\n", file);
    for (int k = 0; k < f->commodity_count; k++)
        FOR_ROUTES (r, &t->solution, k) {
            const int *links = t->solution.links.at + r->first;
            print_number(file, k + 1, ',');
            print_number(file, multiflow_node_number(f, f->tail.at[links[0]]), ',');
            print_number(file, multiflow_node_number(f, f->head.at[links[r->length - 1]]), ',');
            fputs(number_format(r->volume).text, file);
            putc_unlocked(',', file);
            for (int i = 0; i < r->length; i++)
                print_number(file, links[i] + 1, i + 1 < r->length ? ' ' : '\n');
        }
}

failure *flow_write(const void *state, const outcome *result, stored_result *to)
{
    (void)result;
    const flow_solver *t = state;
    RECORD_PUT(&to->solution, "flow", t->link_flow, t->problem.tail.count);
    RECORD_PUT(&to->solution, "cost", t->link_cost, t->problem.tail.count);
    RECORD_PUT(&to->solution, "price", t->link_price, t->problem.tail.count);
    RECORD_PUT(&to->solution, "resource_price", t->resource_price, t->problem.capacity.count);
    TRY(file_write(to->folder, FLOW_LINKS_FILE, print_links, t));
    return file_write(to->folder, FLOW_PATHS_FILE, print_paths, t);
}
