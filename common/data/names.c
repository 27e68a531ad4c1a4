#include "common/data/names.h"

#include <xxhash.h>

/* Where the name is, or else the empty slot where it would go. */
static int *slot_of(const names *n, const char *name)
{
    size_t mask = n->slots.count - 1, at = XXH3_64bits(name, strlen(name)) & mask;
    while (n->slots.at[at] >= 0 && strcmp(names_at(n, n->slots.at[at]), name) != 0)
        at = (at + 1) & mask;
    return &n->slots.at[at];
}

int names_find(const names *n, const char *name)
{
    return n->slots.count ? *slot_of(n, name) : -1;
}

static void enter(names *n, int number)
{
    int *slot = slot_of(n, names_at(n, number));
    *slot = *slot < 0 ? number : *slot;
}

failure *names_add(names *n, const char *name)
{
    if (2 * n->start.count >= n->slots.count) {
        size_t slots = n->slots.count ? 2 * n->slots.count : 64;
        RESIZE(n->slots, slots);
        memset(n->slots.at, -1, slots * sizeof *n->slots.at);
        for (int k = 0; k < names_count(n); k++)
            enter(n, k);
    }
    size_t start = n->text.count, size = strlen(name) + 1;
    RESIZE(n->text, start + size);
    COPY(n->text.at + start, name, size);
    APPEND(n->start, start);
    enter(n, names_count(n) - 1);
    return NULL;
}

void names_free(names *n)
{
    free(n->text.at);
    free(n->start.at);
    free(n->slots.at);
    *n = (names){0};
}
