#include "problems/pmedian/parts.h"

#include "common/base/union_find.h"

#include "common/base/clock.h"

/* The customer's next free site within its radius, from entry `*k` on; NULL if there is none. */
static const ranked *next_site(const parts *p, int customer, int *k)
{
    const neighbour_list *list = &p->owner->lists.of[customer];
    while (*k < list->count && list->at[*k].key < p->radius[customer])
        if (p->owner->oracle.state[list->at[(*k)++].id] == SITE_FREE)
            return &list->at[*k - 1];
    return NULL;
}

static failure *find_parts(parts *p)
{
    const site_oracle *m = &p->owner->oracle;
    int *parent = NULL;
    NEW(&p->memory, parent, m->count);
    for (int site = 0; site < m->count; site++) {
        parent[site] = p->exact_count ? 0 : site;
        p->part_of[site] = -1;
    }
    for (int i = 0, k = 0; i < m->count; i++, k = 0) {
        const ranked *first = next_site(p, i, &k);
        for (const ranked *next = first; next; next = next_site(p, i, &k)) {
            int root = root_of(parent, first->id);
            parent[root_of(parent, next->id)] = root;
        }
    }
    int *part_at_root = NULL;
    NEW(&p->memory, part_at_root, m->count);
    for (int site = 0; site < m->count; site++) {
        p->open += m->state[site] == SITE_OPEN;
        if (m->state[site] != SITE_FREE)
            continue;
        int *part = &part_at_root[root_of(parent, site)];
        *part = *part ? *part : ++p->count;
        p->part_of[site] = *part - 1;
    }
    return NULL;
}

/* Elloumi's form. For each distinct cost there is a column that is 1 while no site up to that cost
 * is open, and pays the step to the next. */
static failure *add_customer(parts *p, int i)
{
    int k = 0;
    const ranked *next = next_site(p, i, &k);
    p->settled_cost += next ? next->key : p->radius[i];
    for (bool first = true; next; first = false) {
        linear_program *program = &p->programs[p->part_of[next->id]];
        int row = program_rows(program), column = program_columns(program);
        double level = next->key;
        TRY(program_add_row(program, first, INFINITY));
        for (; next && next->key == level; next = next_site(p, i, &k))
            TRY(program_add_entry(program, row, p->column[next->id], 1));
        double step = (next ? next->key : p->radius[i]) - level;
        TRY(program_add_column(program, (linear_column){step, 0, 1, false}));
        TRY(program_add_entry(program, row, column, 1));
        if (!first)
            TRY(program_add_entry(program, row, column - 1, -1));
    }
    return NULL;
}

static failure *hold_count(parts *p)
{
    linear_program *program = p->programs;
    double wanted = p->owner->oracle.medians - p->open;
    for (size_t j = 0; j < p->sites->count; j++)
        TRY(program_add_entry(program, program_rows(program), (int)j, 1));
    return program_add_row(program, wanted, wanted);
}

failure *parts_create(parts *p)
{
    const site_oracle *m = &p->owner->oracle;
    NEW(&p->memory, p->part_of, m->count);
    NEW(&p->memory, p->column, m->count);
    TRY(find_parts(p));
    NEW(&p->memory, p->sites, p->count);
    NEW(&p->memory, p->programs, p->count);
    NEW(&p->memory, p->work, p->count);
    for (int site = 0; site < m->count; site++) {
        int part = p->part_of[site];
        if (part < 0)
            continue;
        p->column[site] = program_columns(&p->programs[part]);
        TRY(program_add_column(&p->programs[part], (linear_column){0, 0, 1, true}));
        APPEND(p->sites[part], site);
    }
    for (int i = 0; i < m->count; i++)
        TRY(add_customer(p, i));
    for (int part = 0; part < p->count; part++)
        p->work[part] =
            1e5 + (p->exact_count ? 300 : 100) * pow(program_rows(&p->programs[part]), 2);
    return p->exact_count && p->count ? hold_count(p) : NULL;
}

void parts_free(parts *p)
{
    for (int part = 0; p->programs && part < p->count; part++) {
        program_free(&p->programs[part]);
        free(p->sites[part].at);
    }
    linear_close(&p->solver);
    arena_free(&p->memory);
}

failure *parts_solve(parts *p, int part, double fee, linear_answer *best)
{
    linear_program *program = &p->programs[part];
    for (size_t j = 0; j < p->sites[part].count; j++)
        program->columns.at[j].cost = fee;
    p->limits.seconds = fmax(p->owner->deadline - clock_seconds(), 0);
    TRY(linear_load(&p->solver, program));
    return linear_solve_integer(&p->solver, program, p->limits, best);
}

/* The value is Cbc's bound, and the cut comes from its best solution. The two differ if Cbc was
 * stopped at a limit. */
static failure *evaluate(void *state, const query *call, answer *out)
{
    const block_run *run = state;
    parts *p = run->problem;
    const linear_program *program = &p->programs[run->blocks.first];
    const int_list *sites = &p->sites[run->blocks.first];
    linear_answer best;
    double fee = call->price[0], count = 0;
    TRY(parts_solve(p, run->blocks.first, fee, &best));
    out->value = best.bound;
    for (size_t j = 0; best.x && j < sites->count; j++)
        count += best.x[j];
    /* Without a solution, the cut is that of opening nothing. */
    double cost = best.x ? best.value - fee * count : 0;
    for (int j = (int)sites->count; !best.x && j < program_columns(program); j++)
        cost += program->columns.at[j].cost;
    TRY(cuts_add_dense(out->cuts, (cut){.group = out->group, .constant = cost}, &count, 1));
    for (size_t j = 0; best.x && j < sites->count; j++)
        if (best.x[j] > 0)
            TRY(cuts_extend_combination(out->cuts, sites->at[j], 1));
    return NULL;
}

void parts_decompose(parts *p, decomposition *d)
{
    static const oracle PART = {.open = block_run_open, .close = free, .evaluate = evaluate};
    p->fee_demand = p->open - p->owner->oracle.medians;
    *d = (decomposition){.price_count = 1,
                         .block_count = p->count,
                         .block_work = p->work,
                         .smooth = smooth_linear(&p->fee_demand),
                         .primal = PRIMAL_IN_COMBINATIONS,
                         .oracle = &PART,
                         .problem = p};
}
