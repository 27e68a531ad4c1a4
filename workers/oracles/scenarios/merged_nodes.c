#include "workers/oracles/scenarios/merged_nodes.h"

#include "common/base/random.h"

#include <math.h>

/* States that differ only by the LP solver's rounding are the same: the last bits of a number do
 * not count, nor does anything below an absolute grain. */
static uint64_t coarse(double x)
{
    enum { IDLE_BITS = 12 };
    static const double GRAIN = 0x1p-33;
    uint64_t bits = 0;
    x = rint(x / GRAIN) + 0.0;
    memcpy(&bits, &x, sizeof bits);
    return (bits + (1 << (IDLE_BITS - 1))) >> IDLE_BITS;
}

static int *slot_of(const node_set *v, int number, const double *state)
{
    uint64_t hash = (uint64_t)number;
    for (int i = 0; i < v->state_size; i++)
        hash = random_scramble(hash + coarse(state[i]));
    for (size_t mask = v->slots.count - 1, at = random_scramble(hash) & mask;;
         at = (at + 1) & mask) {
        int k = v->slots.at[at], i = 0;
        while (k >= 0 && i < v->state_size && coarse(node_state(v, k)[i]) == coarse(state[i]))
            i++;
        if (k < 0 || (i == v->state_size && v->all.at[k].branching == number))
            return &v->slots.at[at];
    }
}

failure *node_set_add(node_set *v, merged_node arriving, const double *state)
{
    int count = (int)v->all.count;
    if (2 * v->all.count >= v->slots.count) {
        size_t slots = v->slots.count ? 2 * v->slots.count : 16;
        RESIZE(v->slots, slots);
        memset(v->slots.at, -1, slots * sizeof *v->slots.at);
        for (int k = 0; k < count; k++)
            *slot_of(v, v->all.at[k].branching, node_state(v, k)) = k;
    }
    int *slot = slot_of(v, arriving.branching, state);
    if (*slot >= 0) {
        v->all.at[*slot].probability += arriving.probability;
        return NULL;
    }
    APPEND(v->all, arriving);
    RESIZE(v->numbers, 2 * v->all.count * (size_t)v->state_size);
    COPY(node_state(v, count), state, v->state_size);
    *slot = count;
    return NULL;
}

void node_set_clear(node_set *v)
{
    v->all.count = v->slots.count = 0;
}

void node_set_free(node_set *v)
{
    free(v->all.at);
    free(v->numbers.at);
    free(v->slots.at);
}
