#include "workers/barrier/distribute.h"

#include "workers/barrier/equilibrate.h"
#include "workers/barrier/extract.h"

typedef struct distributor {
    barrier *barrier;
    standard_form form; /* these two and `local` are on rank 0 */
    block_layout layout;
    int *local;
    dissection dissection;
    record message;
    arena memory;
} distributor;

static failure *make_form(distributor *d, const linear_program *p, const entry_list *quadratic)
{
    TRY(form_create(&d->form, p, quadratic));
    return form_equilibrate(&d->form);
}

static failure *lay_out(distributor *d, bool quadratic)
{
    const standard_form *f = &d->form;
    TRY(block_layout_create(&d->layout, f, &d->dissection));
    NEW(&d->memory, d->local, f->nodes + 1);
    structure_counts counts = {.blocks = d->layout.blocks,
                               .variable_bounds = f->variable_bounds,
                               .presolved_rows = program_rows(f->program),
                               .presolved_columns = program_columns(f->program)};
    for (int i = 0; i < f->nodes; i++) {
        *(i < f->rows ? &counts.linking_rows : &counts.linking_columns) += f->linking[i];
        counts.separator_rows +=
            i < f->rows && !f->linking[i] && d->layout.position[i] < counts.blocks;
    }
    double figures[] = {f->cost_scale, quadratic};
    RECORD_PUT(&d->message, "figures", figures, COUNT_OF(figures));
    RECORD_PUT(&d->message, "structure", (const char *)&counts, sizeof counts);
    return block_layout_pack_tree(&d->layout, &d->message);
}

static failure *take_tree(distributor *d)
{
    barrier *b = d->barrier;
    int blocks = d->dissection.blocks;
    double figures[2];
    RECORD_GET(&d->message, "figures", figures, COUNT_OF(figures));
    RECORD_GET(&d->message, "structure", (char *)&b->structure, sizeof b->structure);
    b->cost_scale = figures[0];
    b->quadratic = figures[1] != 0;
    b->first_block = first_block_of_rank(b->comm->rank, blocks, b->comm);
    b->own_blocks = first_block_of_rank(b->comm->rank + 1, blocks, b->comm) - b->first_block;
    NEW(&b->memory, b->blocks, b->own_blocks);
    NEW(&b->memory, b->sums, blocks);
    return separator_tree_create(&b->tree, &b->memory, b->comm, blocks, &d->message);
}

static failure *take_block(distributor *d, int number)
{
    barrier *b = d->barrier;
    block *own = &b->blocks[number - b->first_block];
    char *bytes = NULL;
    /* Rank 0 sends nothing once it has failed, and its failure comes first. */
    RECORD_GET(&d->message, "shape", (char *)&own->shape, sizeof own->shape);
    size_t size = block_data_place(&own->data, own->shape, NULL);
    NEW(&b->memory, bytes, size);
    RECORD_GET(&d->message, "data", bytes, size);
    block_data_place(&own->data, own->shape, bytes);
    return NULL;
}

/* Every message is sent and received, whatever has failed before. */
static failure *send_blocks(distributor *d)
{
    const comm *t = d->barrier->comm;
    failure *failed = NULL;
    for (int number = d->dissection.blocks - 1; number >= 0; number--) {
        int rank = rank_of_block(number, d->dissection.blocks, t);
        d->message.count = 0;
        if (t->rank == 0 && !failed)
            failed = extract_block(&d->layout, number, d->local, &d->message);
        if (t->rank == 0 && rank > 0)
            comm_send(t, rank, failed ? &(record){0} : &d->message);
        else if (t->rank == rank && rank > 0)
            failed = failure_first(failed, comm_receive(t, 0, &d->message));
        if (t->rank == rank && !failed)
            failed = take_block(d, number);
    }
    return comm_agree(t, failed);
}

static failure *distribute(distributor *d, const linear_program *p, const entry_list *quadratic)
{
    const comm *t = d->barrier->comm;
    TRY(comm_agree(t, t->rank == 0 ? make_form(d, p, quadratic) : NULL));
    TRY(dissection_find(t, &d->form, d->barrier->goal.factoring != SPARSE_MUMPS, &d->memory,
                        &d->dissection));
    TRY(comm_agree(t, t->rank == 0 ? lay_out(d, quadratic->count > 0) : NULL));
    failure *failed = comm_broadcast(t, 0, &d->message);
    TRY(comm_agree(t, failed ? failed : take_tree(d)));
    return send_blocks(d);
}

failure *distribute_program(barrier *b, const linear_program *p, const entry_list *quadratic)
{
    distributor d = {.barrier = b};
    failure *failed = distribute(&d, p, quadratic);
    block_layout_free(&d.layout);
    arena_free(&d.form.memory);
    record_free(&d.message);
    arena_free(&d.memory);
    return failed;
}
