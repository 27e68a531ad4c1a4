#include "formats/mnetgen/mnetgen.h"

#include "common/io/files.h"

#include <math.h>
#include <strings.h>

/* Supplies are printed with a few decimals, and may miss zero by this share of their sizes. */
static const double BALANCE_TOLERANCE = 1e-12;

typedef struct mnetgen_reader {
    const input_log *inputs;
    const char *stem, *packing;
    file_path path;
    scanner scanner;
    int64_t commodities, nodes, arcs, mutuals;
    arena memory;
} mnetgen_reader;

static failure *open_part(mnetgen_reader *r, const char *ending)
{
    char name[16];
    scanner_close(&r->scanner);
    snprintf(name, sizeof name, "%s file", ending);
    snprintf(r->path.text, PATH_SIZE, "%.4000s%s%s", r->stem, ending, r->packing);
    return input_open_numbers(r->inputs, name, r->path.text, &r->scanner);
}

static failure *read_counts(mnetgen_reader *r)
{
    static const char *const names[] = {"the number of commodities", "the number of nodes",
                                        "the number of arcs", "the number of mutual capacities"};
    int64_t *counts[] = {&r->commodities, &r->nodes, &r->arcs, &r->mutuals};
    TRY(open_part(r, ".nod"));
    for (int i = 0; i < 4; i++) {
        scanner_next_word(&r->scanner);
        TRY(scanner_integer(&r->scanner, names[i], i < 3, FLOW_MOST, counts[i]));
    }
    return NULL;
}

/* A count that the file is too short to bear out would only cost memory. */
static failure *check_room_for(mnetgen_reader *r, int64_t rows, const char *what)
{
    if (rows <= (int64_t)r->scanner.text.count)
        return NULL;
    return scanner_failure(&r->scanner,
                           "the file is too short for the %lld %s that the .nod file counts",
                           (long long)rows, what);
}

static failure *read_commodity(mnetgen_reader *r, int *commodity)
{
    int64_t number = 0;
    TRY(scanner_integer(&r->scanner, "a commodity", -1, r->commodities, &number));
    if (number == 0)
        return scanner_failure(&r->scanner,
                               "found commodity 0, expected one from 1 on, or -1 for all");
    *commodity = number < 0 ? EVERY_COMMODITY : (int)number - 1;
    return NULL;
}

static failure *read_capacity(scanner *s, double *capacity)
{
    TRY(scanner_number(s, "a capacity", capacity));
    if (*capacity < 0 && *capacity != -1)
        return scanner_failure(
            s, "found negative capacity %g, expected 0 or more, or -1 for no limit", *capacity);
    *capacity = *capacity < 0 ? INFINITY : *capacity;
    return NULL;
}

static failure *read_offer(mnetgen_reader *r, multiflow *f)
{
    scanner *s = &r->scanner;
    int64_t arc = 0, tail = 0, head = 0, mutual = 0;
    offer o = {0};
    TRY(scanner_integer(s, "an arc", 1, r->arcs, &arc));
    TRY(scanner_integer(s, "a node", 1, r->nodes, &tail));
    TRY(scanner_integer(s, "a node", 1, r->nodes, &head));
    TRY(read_commodity(r, &o.commodity));
    TRY(scanner_number(s, "a cost", &o.cost));
    TRY(read_capacity(s, &o.capacity));
    TRY(scanner_integer(s, "a mutual capacity", 0, r->mutuals, &mutual));
    o.link = (int)arc - 1;
    o.resource = (int)mutual - 1;
    int *known_tail = &f->tail.at[o.link], *known_head = &f->head.at[o.link];
    if (*known_tail >= 0 && (*known_tail != tail - 1 || *known_head != head - 1))
        return scanner_failure(
            s, "found arc %lld from %lld to %lld, expected from %d to %d as before", (long long)arc,
            (long long)tail, (long long)head, *known_tail + 1, *known_head + 1);
    *known_tail = (int)tail - 1;
    *known_head = (int)head - 1;
    if (f->offers.count == FLOW_MOST)
        return scanner_failure(s, "more than %d lines", FLOW_MOST);
    APPEND(f->offers, o);
    return scanner_end_row(s);
}

static failure *read_offers(mnetgen_reader *r, multiflow *f)
{
    TRY(open_part(r, ".arc"));
    TRY(check_room_for(r, r->arcs, "arcs"));
    while (multiflow_link_count(f) < r->arcs) {
        APPEND(f->tail, -1);
        APPEND(f->head, -1);
    }
    while (scanner_next_word(&r->scanner))
        TRY(read_offer(r, f));
    if (f->tail.at[r->arcs - 1] < 0)
        return scanner_failure(&r->scanner, "the file ends without arc %lld; is it truncated?",
                               (long long)r->arcs);
    /* An arc that is closed to all has no line, and so no ends. It becomes a loop at node 1. */
    for (int a = 0; a < r->arcs; a++)
        if (f->tail.at[a] < 0)
            f->tail.at[a] = f->head.at[a] = 0;
    return NULL;
}

static failure *read_mutual_capacities(mnetgen_reader *r, multiflow *f)
{
    scanner *s = &r->scanner;
    TRY(open_part(r, ".mut"));
    TRY(check_room_for(r, r->mutuals, "mutual capacities"));
    while ((int64_t)f->capacity.count < r->mutuals)
        APPEND(f->capacity, NAN);
    for (int64_t mutual = 0; scanner_next_word(s);) {
        TRY(scanner_integer(s, "a mutual capacity", 1, r->mutuals, &mutual));
        TRY(read_capacity(s, &f->capacity.at[mutual - 1]));
        TRY(scanner_end_row(s));
    }
    for (size_t i = 0; i < f->capacity.count; i++)
        if (isnan(f->capacity.at[i]))
            return scanner_failure(s, "the file ends without mutual capacity %zu; is it truncated?",
                                   i + 1);
    return NULL;
}

static failure *read_supplies(mnetgen_reader *r, multiflow *f)
{
    scanner *s = &r->scanner;
    TRY(open_part(r, ".sup"));
    while (scanner_next_word(s) || !f->supplies.count) {
        int64_t node = 0;
        node_supply entry = {0};
        TRY(scanner_integer(s, "a node", 1, r->nodes, &node));
        TRY(read_commodity(r, &entry.commodity));
        TRY(scanner_number(s, "a supply", &entry.amount));
        TRY(scanner_end_row(s));
        entry.node = (int)node - 1;
        APPEND(f->supplies, entry);
    }
    return NULL;
}

static failure *check_supplies(mnetgen_reader *r, const multiflow *f)
{
    scanner *s = &r->scanner;
    double *sum = NULL, *size = NULL; /* by commodity + 1 */
    bool for_all = false;
    for (size_t i = 0; i < f->supplies.count; i++)
        for_all |= f->supplies.at[i].commodity == EVERY_COMMODITY;
    TRY(for_all ? check_room_for(r, r->commodities / 1000, "thousand commodities")
                : check_room_for(r, r->commodities, "commodities"));
    NEW(&r->memory, sum, r->commodities + 1);
    NEW(&r->memory, size, r->commodities + 1);
    for (size_t i = 0; i < f->supplies.count; i++) {
        node_supply entry = f->supplies.at[i];
        sum[entry.commodity + 1] += entry.amount;
        size[entry.commodity + 1] += fabs(entry.amount);
    }
    for (int k = 1; k <= r->commodities; k++)
        if (!(fabs(sum[0] + sum[k]) <= BALANCE_TOLERANCE * (size[0] + size[k])))
            return scanner_failure(s, "the supplies of commodity %d add up to %.10g, expected 0", k,
                                   sum[0] + sum[k]);
    return NULL;
}

/* Nodes that are counted but never appear would only cost memory. */
static int count_nodes(const mnetgen_reader *r, const multiflow *f)
{
    double needed = 2 * (double)r->arcs;
    for (size_t a = 0; a < f->tail.count; a++)
        needed = fmax(needed, fmax(f->tail.at[a], f->head.at[a]) + 1);
    for (size_t i = 0; i < f->supplies.count; i++)
        needed = fmax(needed, f->supplies.at[i].node + 1);
    return (int)fmin(needed, (double)r->nodes);
}

static failure *read_parts(mnetgen_reader *r, multiflow *f)
{
    TRY(read_counts(r));
    f->commodity_count = (int)r->commodities;
    TRY(read_offers(r, f));
    TRY(read_mutual_capacities(r, f));
    TRY(read_supplies(r, f));
    f->node_count = count_nodes(r, f);
    return check_supplies(r, f);
}

/* The stem of NAME.arc, NAME.arc.gz and the like is NAME. Any other path is its own stem. */
static bool find_stem(const char *given, file_path *stem, const char **packing)
{
    static const char *const endings[] = {".nod", ".arc", ".mut", ".sup"};
    char *path = stem->text;
    snprintf(path, PATH_SIZE, "%s", given);
    size_t length = strlen(path);
    *packing = length > 3 && strcmp(path + length - 3, ".gz") == 0 ? ".gz" : "";
    length -= strlen(*packing);
    for (size_t i = 0; i < COUNT_OF(endings) && length > 4; i++)
        if (strncasecmp(path + length - 4, endings[i], 4) == 0) {
            path[length - 4] = '\0';
            return true;
        }
    return false;
}

bool mnetgen_recognise(const char *path)
{
    file_path stem;
    const char *packing = NULL;
    return find_stem(path, &stem, &packing);
}

failure *mnetgen_read(const input_log *inputs, const char *path, multiflow *f)
{
    file_path stem;
    mnetgen_reader r = {.inputs = inputs, .stem = stem.text};
    find_stem(path, &stem, &r.packing);
    failure *failed = read_parts(&r, f);
    scanner_close(&r.scanner);
    arena_free(&r.memory);
    return failed;
}
