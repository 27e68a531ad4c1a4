/* Large models number their names, as in x1, x2, ... or flow(3,7), and use them nearly in that
 * order. So a name's last number is added to the hash of the rest, and neighbours share a cache
 * line. Double hashing keeps such runs of full slots from making probes long. */
#include "common/data/names.h"

#include "common/base/number.h"

#include <xxhash.h>

enum { MOST_CLOSERS = 2, MOST_DIGITS = 9, SHORT_STEM = 3, FEWEST_SLOTS = 64 };
/* Numbers that differ only in so many low bits move together after a collision. */
enum { RUN_BITS = 5 };

/* 2^64 over the golden ratio, which spreads the multiples of small numbers evenly. */
static const uint64_t GOLDEN = 0x9e3779b97f4a7c15;

/* A full slot has 1 + the name's number in the bits of the table's mask, and a tag above them,
 * which spares most comparisons of text. */
typedef struct name_hash {
    size_t first, stride;
    uint32_t tag;
} name_hash;

static inline bool is_closer(char c)
{
    return c == ')' || c == ']' || c == '_';
}

/* A stem of a few letters is the rule, and not worth a call. */
static inline uint64_t hash_of_stem(const char *stem, size_t length)
{
    if (length > SHORT_STEM)
        return XXH3_64bits(stem, length);
    uint64_t letters = 0;
    for (size_t k = 0; k < length; k++)
        letters = letters << 8 | (unsigned char)stem[k];
    return letters * GOLDEN >> 32;
}

__attribute__((always_inline)) static inline name_hash hash_of(const char *name, size_t length)
{
    for (int k = 0; k < MOST_CLOSERS && length && is_closer(name[length - 1]); k++)
        length--;
    uint64_t number = 0, place = 1;
    for (int k = 0; k < MOST_DIGITS && length && is_digit(name[length - 1]); k++, place *= 10)
        number += place * (uint64_t)(name[--length] - '0');
    uint64_t stem = hash_of_stem(name, length);
    uint64_t mixed = (stem + (number >> RUN_BITS)) * GOLDEN;
    return (name_hash){stem + number, (mixed >> 24) | 1, (uint32_t)(mixed >> 32)};
}

/* Where the name is, or else the empty slot where it would go. */
static inline uint32_t *slot_of(const names *n, const char *name, size_t length, name_hash hash)
{
    size_t mask = n->slots.count - 1;
    for (size_t at = hash.first;; at += hash.stride) {
        uint32_t *slot = &n->slots.at[at & mask];
        if (!*slot ||
            ((*slot ^ hash.tag) <= mask && names_is(n, (int)(*slot & mask) - 1, name, length)))
            return slot;
    }
}

int names_find_span(const names *n, const char *name, size_t length)
{
    if (!n->slots.count)
        return -1;
    return (int)(*slot_of(n, name, length, hash_of(name, length)) & (n->slots.count - 1)) - 1;
}

int names_find(const names *n, const char *name)
{
    return names_find_span(n, name, strlen(name));
}

static inline void fill(const names *n, uint32_t *slot, name_hash hash, int number)
{
    *slot = (hash.tag & ~(uint32_t)(n->slots.count - 1)) | (uint32_t)(number + 1);
}

/* No more than two thirds of the slots are full. */
static bool has_room(size_t slots, size_t count)
{
    return 3 * count < 2 * slots;
}

static failure *index_for(names *n, size_t count)
{
    size_t slots = FEWEST_SLOTS;
    while (!has_room(slots, count))
        slots *= 2;
    RESIZE(n->slots, slots);
    ZERO(n->slots.at, slots);
    for (int k = 0; k < names_count(n); k++) {
        const char *name = names_at(n, k);
        size_t length = names_length(n, k);
        name_hash hash = hash_of(name, length);
        uint32_t *slot = slot_of(n, name, length, hash);
        if (!*slot)
            fill(n, slot, hash, k);
    }
    return NULL;
}

failure *names_index(names *n)
{
    return index_for(n, n->start.count);
}

failure *names_append(names *n, const char *name, size_t length)
{
    size_t start = n->text.count;
    RESERVE(n->text, start + length + 1);
    APPEND(n->start, start);
    COPY(n->text.at + start, name, length);
    n->text.at[start + length] = 0;
    n->text.count += length + 1;
    return NULL;
}

failure *names_find_or_add(names *n, const char *name, size_t length, int *number)
{
    /* The table grows fourfold, since all names must be hashed again. */
    if (!has_room(n->slots.count, n->start.count + 1))
        TRY(index_for(n, 3 * n->start.count));
    name_hash hash = hash_of(name, length);
    uint32_t *slot = slot_of(n, name, length, hash);
    if (!*slot) {
        TRY(names_append(n, name, length));
        fill(n, slot, hash, names_count(n) - 1);
    }
    *number = (int)(*slot & (n->slots.count - 1)) - 1;
    return NULL;
}

failure *names_add(names *n, const char *name)
{
    int count = names_count(n), number = 0;
    size_t length = strlen(name);
    TRY(names_find_or_add(n, name, length, &number));
    return number < count ? names_append(n, name, length) : NULL;
}

void names_free(names *n)
{
    free(n->text.at);
    free(n->start.at);
    free(n->slots.at);
    *n = (names){0};
}
