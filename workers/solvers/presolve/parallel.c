/* Finds rows, and columns, that are multiples of one another. A line's key is the ratio of two sums
 * of its entries with random weights, which its multiples share. */
#include "common/base/random.h"
#include "workers/solvers/presolve/reductions.h"

/* A line is compared with so many earlier ones at most: all singletons of a row share one key. */
enum { MOST_COMPARISONS = 8 };
/* The last bits of a ratio are rounding. */
enum { DROPPED_BITS = 22 };

typedef struct weighted_sums {
    double first, second;
} weighted_sums;

/* Few lines share a key, and a sieve of bits that fits in the cache rules most of the others out.
 */
enum { LINES_PER_SIEVE_WORD = 4 };

typedef struct sieve_word {
    uint32_t once, twice;
} sieve_word;

typedef struct search {
    weighted_sums *sums;
    uint32_t *keys;
    sieve_word *sieve;

    int *suspects;     /* the lines that the sieve has let through */
    int *entry_across; /* by line of the other kind: the entry of the line being compared */
    arena memory;
} search;

static void sum_lines(const reducer *r, bool rows, weighted_sums *sums)
{
    for (size_t e = 0; e < r->program.entries.count; e++) {
        linear_entry entry = r->program.entries.at[e];
        uint64_t bits = random_scramble((uint64_t)(rows ? entry.column : entry.row) + 1);
        weighted_sums *sum = &sums[rows ? entry.row : entry.column];
        sum->first += entry.value * (0x1p32 + (double)(uint32_t)bits);
        sum->second += entry.value * (0x1p32 + (double)(uint32_t)(bits >> 32));
    }
}

static uint32_t line_key(weighted_sums sums)
{
    double ratio = sums.first / sums.second;
    uint64_t bits = 0;
    memcpy(&bits, &ratio, sizeof bits);
    return (uint32_t)random_scramble(bits >> DROPPED_BITS);
}

/* Returns the factor for which line k is that multiple of line `base`, or zero. */
static double multiple_of(reducer *r, bool rows, int *entry_across, int k, int base)
{
    line_set *lines = rows ? &r->rows : &r->columns;
    if (lines->head[k].length != lines->head[base].length)
        return 0;
    FOR_LINE (e, r, lines, base)
        entry_across[rows ? entry_at(r, e).column : entry_at(r, e).row] = e;
    double factor = 0;
    FOR_LINE (e, r, lines, k) {
        linear_entry own = entry_at(r, e),
                     met = entry_at(r, entry_across[rows ? own.column : own.row]);
        if (met.value == 0 || met.row != (rows ? base : own.row) ||
            met.column != (rows ? own.column : base))
            return 0;
        factor = factor == 0 ? own.value / met.value : factor;
        if (!(fabs(own.value - factor * met.value) <= PRESOLVE_ROUNDING * fabs(own.value)))
            return 0;
    }
    return factor;
}

static failure *merge_rows(reducer *r, int k, int base, double factor)
{
    linear_row merged = r->program.rows.at[base];
    double cancelled = fmax(r->rows.cancelled[base], r->rows.cancelled[k] / fabs(factor));
    int sides = narrow_range(&merged, range_solve(r->program.rows.at[k], 0, factor), cancelled);
    if (sides < 0)
        return presolve_infeasible();
    /* A variable bound must keep to one side. */
    if (finite_sides(merged) == BOTH_SIDES && variable_bound_entry(r, base) >= 0 &&
        variable_bound_entry(r, k) >= 0 && finite_sides(r->program.rows.at[base]) != BOTH_SIDES)
        return NULL;
    remove_row(r, k);
    if (!sides)
        return NULL;
    r->program.rows.at[base] = merged;
    r->rows.cancelled[base] = cancelled;
    wake_row(r, base);
    return push_step(r, (presolve_step){.kind = STEP_PARALLEL_ROW,
                                        .sides = (short)sides,
                                        .row = k,
                                        .value = factor,
                                        .other = r->original_row[base]});
}

/* The column `base` comes to stand for  x_base + factor x_k. */
static failure *merge_columns(reducer *r, int k, int base, double factor)
{
    linear_row own = column_range(&r->program.columns.at[k]), terms = range_times(own, factor);
    linear_row bounds = column_range(&r->program.columns.at[base]);
    APPEND(r->stack->ranges, bounds);
    APPEND(r->stack->ranges, own);
    TRY(push_step(
        r,
        (presolve_step){
            .kind = STEP_PARALLEL_COLUMN, .row = -1, .column = k, .value = factor, .other = base}));
    double lower = r->columns.cancelled[base] + fabs(factor) * r->columns.cancelled[k],
           upper = lower;
    bounds.lower = subtract_term(bounds.lower, -terms.lower, &lower);
    bounds.upper = subtract_term(bounds.upper, -terms.upper, &upper);
    r->columns.cancelled[base] = fmax(lower, upper);
    set_column_range(r, base, bounds);
    return remove_column(r, k, 0);
}

/* Moving column k against its `extra` cost, and `base` to make up for it, lowers the cost. If no
 * bound stops the base, k goes to its own. */
static failure *fix_if_dominated(reducer *r, int k, int base, double factor, double extra)
{
    const linear_column *own = &r->program.columns.at[k], *other = &r->program.columns.at[base];
    if (isfinite(extra * factor > 0 ? other->upper : other->lower))
        return NULL;
    double bound = extra > 0 ? own->lower : own->upper;
    return isfinite(bound) ? fix_column(r, k, bound) : presolve_unbounded();
}

static failure *reduce_parallel_columns(reducer *r, int k, int base, double factor)
{
    double cost = r->program.columns.at[k].cost;
    double extra = cost - factor * r->program.columns.at[base].cost;
    double size = fabs(cost) + r->cancelled_cost[k] + fabs(factor) * r->cancelled_cost[base];
    if (fabs(extra) <= PRESOLVE_ROUNDING * size)
        return merge_columns(r, k, base, factor);
    if (fabs(extra) <= PRESOLVE_CONFLICT * size)
        return NULL;
    TRY(fix_if_dominated(r, k, base, factor, extra));
    if (r->columns.flags[k] & LINE_REMOVED)
        return NULL;
    return fix_if_dominated(r, base, k, 1 / factor, -extra / factor);
}

static int key_place(uint32_t key, int places)
{
    return (int)((uint64_t)key * (uint64_t)places >> 32);
}

/* Fills in the suspects and their keys, and returns how many they are. A capped column shares a row
 * with only one other, which is longer. */
static int sift(const line_set *lines, search *s)
{
    int candidates = 0, suspects = 0;
    for (int k = 0; k < lines->count; k++)
        if (!(lines->flags[k] & (LINE_REMOVED | LINE_CURVED | LINE_CAPPED))) {
            s->keys[k] = line_key(s->sums[k]);
            s->suspects[candidates++] = k;
        }
    int words = candidates / LINES_PER_SIEVE_WORD + 1;
    ZERO(s->sieve, words);
    for (int c = 0; c < candidates; c++) {
        uint32_t key = s->keys[s->suspects[c]], bit = 1U << key % 32;
        sieve_word *word = &s->sieve[key_place(key, words)];
        word->twice |= word->once & bit;
        word->once |= bit;
    }
    for (int c = 0; c < candidates; c++) {
        uint32_t key = s->keys[s->suspects[c]];
        s->suspects[suspects] = s->suspects[c];
        suspects += (int)(s->sieve[key_place(key, words)].twice >> key % 32 & 1);
    }
    return suspects;
}

static failure *compare_lines(reducer *r, bool rows, search *s, int k, int base)
{
    double factor =
        s->keys[k] == s->keys[base] ? multiple_of(r, rows, s->entry_across, k, base) : 0;
    if (factor == 0)
        return NULL;
    return rows ? merge_rows(r, k, base, factor) : reduce_parallel_columns(r, k, base, factor);
}

static failure *merge_lines(reducer *r, bool rows, search *s)
{
    const line_set *lines = rows ? &r->rows : &r->columns;
    sum_lines(r, rows, s->sums);
    int suspects = sift(lines, s);
    /* A hash table with chains. It numbers the suspects from 1, so that zeroed memory is empty. */
    int *latest = NULL, *earlier = NULL;
    NEW(&s->memory, latest, suspects);
    NEW(&s->memory, earlier, suspects);
    for (int own = 0; own < suspects; own++) {
        int k = s->suspects[own], *chain = &latest[key_place(s->keys[k], suspects)];
        for (int tried = 0, met = *chain; met && tried < MOST_COMPARISONS; tried++) {
            TRY(compare_lines(r, rows, s, k, s->suspects[met - 1]));
            met = earlier[met - 1];
        }
        if (lines->flags[k] & LINE_REMOVED)
            continue;
        earlier[own] = *chain;
        *chain = own + 1;
    }
    return NULL;
}

static failure *merge_both_kinds(reducer *r, search *s)
{
    int most = r->rows.count > r->columns.count ? r->rows.count : r->columns.count;

    NEW(&s->memory, s->sums, most);
    NEW(&s->memory, s->keys, most);
    NEW(&s->memory, s->sieve, most / LINES_PER_SIEVE_WORD + 1);
    NEW(&s->memory, s->suspects, most);
    NEW(&s->memory, s->entry_across, most);
    TRY(merge_lines(r, true, s));
    ZERO(s->sums, r->columns.count);
    return merge_lines(r, false, s);
}

failure *merge_parallel_lines(reducer *r)
{
    search s = {0};
    failure *failed = merge_both_kinds(r, &s);
    arena_free(&s.memory);
    return failed;
}
