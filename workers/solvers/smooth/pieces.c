#include "workers/solvers/smooth/pieces.h"

enum { VARIABLES, ROWS, TERMS, LINKS, KINDS };

failure *partition_create(partition *p, const formulas *whole, int count)
{
    const smooth_program *w = &whole->program;
    *p = (partition){.whole = whole, .count = count};
    NEW(&p->memory, p->of_variable, w->variables);
    NEW(&p->memory, p->of_row, w->rows);
    NEW(&p->memory, p->of_term, terms_count(whole->terms));
    NEW(&p->memory, p->shared_number, w->variables);
    NEW(&p->memory, p->local, w->variables + w->rows);
    NEW(&p->memory, p->first, KINDS * count + 2);
    return NULL;
}

static void note_use(partition *p, int variable, int user)
{
    if (p->of_variable[variable] != user && p->shared_number[variable] < 0)
        p->shared_number[variable] = p->shared++;
}

static failure *find_shared_and_links(partition *p)
{
    const smooth_program *w = &p->whole->program;
    const term_list *all = p->whole->terms;
    for (int j = 0; j < w->variables; j++)
        p->shared_number[j] = p->local[j] = -1;
    for (int i = 0; i < w->rows; i++)
        for (int e = w->first[i]; e < w->first[i + 1]; e++)
            if (p->of_row[i] == LINKING_ROW)
                APPEND(p->links, (linear_entry){i, w->column[e], w->linear[e]});
            else
                note_use(p, w->column[e], p->of_row[i]);
    for (int k = 0; k < terms_count(all); k++)
        for (int e = term_first_entry(all, &all->all.at[k]);
             e < term_end_entry(all, &all->all.at[k]); e++)
            note_use(p, all->variable.at[e], p->of_term[k]);
    return NULL;
}

static int piece_of(const partition *p, int kind, int k)
{
    if (kind == LINKS)
        return p->of_variable[p->links.at[k].column];
    return (kind == VARIABLES ? p->of_variable : kind == ROWS ? p->of_row : p->of_term)[k];
}

failure *partition_sort(partition *p)
{
    TRY(find_shared_and_links(p));
    const smooth_program *w = &p->whole->program;
    const int counts[KINDS] = {w->variables, w->rows, terms_count(p->whole->terms),
                               (int)p->links.count};
    for (int kind = 0; kind < KINDS; kind++)
        for (int k = 0; k < counts[kind]; k++)
            if (piece_of(p, kind, k) != LINKING_ROW)
                p->first[KINDS * piece_of(p, kind, k) + kind + 2]++;
    for (int k = 0; k <= KINDS * p->count; k++)
        p->first[k + 1] += p->first[k];
    NEW(&p->memory, p->item, p->first[KINDS * p->count + 1]);
    for (int kind = 0; kind < KINDS; kind++)
        for (int k = 0; k < counts[kind]; k++)
            if (piece_of(p, kind, k) != LINKING_ROW)
                p->item[p->first[KINDS * piece_of(p, kind, k) + kind + 1]++] = k;
    return NULL;
}

void partition_free(partition *p)
{
    free(p->links.at);
    arena_free(&p->memory);
}

#define FOR_ITEMS(k, p, number, kind)                                      \
    for (const int *k = (p)->item + (p)->first[KINDS * (number) + (kind)]; \
         (k) < (p)->item + (p)->first[KINDS * (number) + (kind) + 1]; (k)++)

static failure *take_variable(piece *to, partition *p, int j, bool wanted)
{
    if (wanted && p->local[j] < 0) {
        p->local[j] = (int)to->variables.count;
        APPEND(to->variables, j);
    }
    return NULL;
}

static failure *list_variables(piece *to, partition *p, int number)
{
    const smooth_program *w = to->whole;
    const term_list *all = p->whole->terms;
    FOR_ITEMS (i, p, number, ROWS)
        for (int e = w->first[*i]; e < w->first[*i + 1]; e++)
            TRY(take_variable(to, p, w->column[e], p->of_variable[w->column[e]] != number));
    FOR_ITEMS (k, p, number, TERMS)
        for (int e = term_first_entry(all, &all->all.at[*k]);
             e < term_end_entry(all, &all->all.at[*k]); e++)
            TRY(take_variable(to, p, all->variable.at[e],
                              p->of_variable[all->variable.at[e]] != number));
    to->borrowed = (int)to->variables.count;
    FOR_ITEMS (j, p, number, VARIABLES)
        TRY(take_variable(to, p, *j, p->shared_number[*j] >= 0));
    to->shared = (int)to->variables.count;
    FOR_ITEMS (j, p, number, VARIABLES)
        TRY(take_variable(to, p, *j, true));
    return NULL;
}

static failure *copy_linear_part(piece *to, partition *p, int number, linear_program *linear)
{
    const smooth_program *w = to->whole;
    for (int k = 0; k < (int)to->variables.count; k++) {
        int j = to->variables.at[k];
        TRY(program_add_column(linear, (linear_column){k < to->borrowed ? 0 : w->cost[j],
                                                       w->lower[j], w->upper[j], false}));
    }
    FOR_ITEMS (i, p, number, ROWS) {
        p->local[w->variables + *i] = program_rows(linear);
        for (int e = w->first[*i]; e < w->first[*i + 1]; e++)
            TRY(program_add_entry(linear, program_rows(linear), p->local[w->column[e]],
                                  w->linear[e]));
        TRY(program_add_row(linear, w->lower[w->variables + *i], w->upper[w->variables + *i]));
        APPEND(to->rows, *i);
    }
    FOR_ITEMS (k, p, number, LINKS) {
        linear_entry link = p->links.at[*k];
        APPEND(to->links, (linear_entry){link.row, p->local[link.column], link.value});
    }
    return NULL;
}

static failure *copy_terms(piece *to, const partition *p, int number, bool of_objective)
{
    FOR_ITEMS (k, p, number, TERMS) {
        curved_term one = p->whole->terms->all.at[*k];
        if ((one.row == OBJECTIVE_ROW || p->of_row[one.row] == LINKING_ROW) != of_objective)
            continue;
        one.row = of_objective ? OBJECTIVE_ROW : p->local[to->whole->variables + one.row];
        TRY(terms_copy_one(&to->terms, p->whole->terms, one, p->local));
        APPEND(to->term_numbers, *k);
    }
    return NULL;
}

static const char *name_in_whole(const void *context, int index)
{
    const piece *own = context;
    int n = (int)own->variables.count;
    return own->whole->names.of(own->whole->names.context,
                                index < n ? own->variables.at[index]
                                          : own->whole->variables + own->rows.at[index - n]);
}

static failure *cut(piece *to, partition *p, int number, linear_program *linear)
{
    smooth_program *own = &to->formulas.program;
    TRY(list_variables(to, p, number));
    TRY(copy_linear_part(to, p, number, linear));
    TRY(copy_terms(to, p, number, true));
    TRY(copy_terms(to, p, number, false));
    TRY(formulas_create(&to->formulas, linear, &to->terms));
    for (int k = 0; k < own->variables; k++)
        own->start[k] = to->whole->start[to->variables.at[k]];
    own->constant = number == 0 ? to->whole->constant : 0;
    own->names = (smooth_names){to->whole->names.of ? name_in_whole : NULL, to};
    return NULL;
}

failure *piece_cut(piece *to, partition *p, int number)
{
    linear_program linear = {0};
    *to = (piece){.whole = &p->whole->program};
    failure *failed = cut(to, p, number, &linear);
    for (size_t k = 0; k < to->variables.count; k++)
        p->local[to->variables.at[k]] = -1;
    program_free(&linear);
    return failed;
}

void piece_free(piece *of)
{
    formulas_free(&of->formulas);
    terms_free(&of->terms);
    free(of->variables.at);
    free(of->rows.at);
    free(of->term_numbers.at);
    free(of->links.at);
}

void piece_put_back(const piece *from, const double *x, const double *y, double *whole_x,
                    double *whole_y)
{
    for (size_t k = (size_t)from->borrowed; k < from->variables.count; k++)
        whole_x[from->variables.at[k]] = x[k];
    for (size_t k = 0; k < from->rows.count; k++)
        whole_y[from->rows.at[k]] = y[k];
}
