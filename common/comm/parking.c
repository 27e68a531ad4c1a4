#include "common/comm/parking.h"

#include <malloc.h>

typedef LIST(char) any_list;

/* Slices travel as whole doubles. Rank 0 has the first, which stays in the list itself. */
typedef struct parked_list {
    idle_list idle;
    size_t slice_length;
    double *slice;
} parked_list;

static failure *resize(parked_list *p, size_t doubles)
{
    any_list list;
    memcpy(&list, p->idle.list, sizeof list);
    double *moved = realloc(list.at, doubles * sizeof(double));
    NEED(moved);
    list.at = (char *)moved;
    list.capacity = doubles * sizeof(double) / p->idle.element_size;
    memcpy(p->idle.list, &list, sizeof list);
    p->slice = moved;
    return NULL;
}

static failure *make_room(parking *p, const comm *t, idle_list idle, size_t slice_length)
{
    APPEND(p->lists, (parked_list){idle, slice_length, NULL});
    parked_list *added = &p->lists.at[p->lists.count - 1];
    if (t->rank == 0)
        return resize(added, slice_length * (size_t)t->size);
    NEED(added->slice = malloc(slice_length * sizeof(double)));
    return NULL;
}

static void move_slices(const parked_list *p, const comm *t, bool home)
{
    for (int rank = 1; rank < t->size; rank++)
        if (t->rank == 0 || t->rank == rank)
            comm_move(t, home ? rank : 0, home ? 0 : rank,
                      p->slice + (t->rank ? 0 : (size_t)rank * p->slice_length), p->slice_length);
}

failure *parking_add(parking *p, const comm *t, const idle_list *lists, int count)
{
    for (int k = 0; k < count && t->size > 1; k++) {
        any_list list = {0};
        if (t->rank == 0)
            memcpy(&list, lists[k].list, sizeof list);
        size_t slice_length = list.count * lists[k].element_size / sizeof(double) / (size_t)t->size;
        double shared = (double)slice_length + 1;
        comm_copy(t, 0, &shared, 1);
        size_t before = p->lists.count;
        failure *failed = comm_agree(t, make_room(p, t, lists[k], (size_t)shared));
        if (failed && p->lists.count > before && t->rank > 0)
            free(p->lists.at[before].slice);
        p->lists.count = failed ? before : p->lists.count;
        TRY(failed);
        move_slices(&p->lists.at[before], t, false);
        TRY(comm_agree(t, t->rank == 0 ? resize(&p->lists.at[before], (size_t)shared) : NULL));
    }
    malloc_trim(0);
    return NULL;
}

failure *parking_return(parking *p, const comm *t)
{
    failure *failed = NULL;
    for (parked_list *each = p->lists.at; each < p->lists.at + p->lists.count; each++) {
        if (!failed)
            failed = comm_agree(t, t->rank == 0 ? resize(each, each->slice_length * (size_t)t->size)
                                                : NULL);
        if (!failed)
            move_slices(each, t, true);
        if (t->rank > 0)
            free(each->slice);
    }
    free(p->lists.at);
    *p = (parking){0};
    return failed;
}
