#include "workers/solvers/smooth/panels.h"

#include "common/base/processor.h"
#include "workers/solvers/smooth/tape.h"

#include <math.h>

/* Fewer terms would leave too much of a quad idle, and more would not fit on the stack. */
enum { SHORTEST_PANEL = 3, LONGEST_PANEL = 32 };
enum { WEIGHT, OFFSET, COEFFICIENTS };
/* Within this, exp is a normal number. */
static const double TAME_EXPONENT = 700;

static bool joins_the_last(const term_list *all, int k)
{
    const curved_term *one = &all->all.at[k], *last = one - 1;
    const term_step *step = &all->steps.at[one->first_step],
                    *other = &all->steps.at[last->first_step];
    return one->inputs == 1 && one->steps == 1 && last->inputs == 1 && last->steps == 1 &&
           one->row == last->row && step->kind == other->kind && step->p == other->p &&
           step->q == other->q && term_like_the_last(all, k);
}

static size_t lanes_of(const panel *p)
{
    return (size_t)(p->terms + QUAD - 1) / QUAD * QUAD;
}

static double *numbers_of(const panel *p, size_t k)
{
    return p->numbers + (k - k % QUAD) * ((size_t)p->variables + COEFFICIENTS) + k % QUAD;
}

/* Idle lanes repeat the last term, which keeps them in the function's domain, but have no weight.
 */
static void fill(const panel *p, const term_list *all, const int *place)
{
    for (size_t k = 0; k < lanes_of(p); k++) {
        const curved_term *one =
            &all->all.at[p->first_term + ((int)k < p->terms ? (int)k : p->terms - 1)];
        double *to = numbers_of(p, k) + (size_t)OFFSET * QUAD;
        *to = all->offset.at[one->first_input];
        for (int e = term_first_entry(all, one); e < term_end_entry(all, one); e++)
            *(to += QUAD) = all->coefficient.at[e];
    }
    int first = term_first_entry(all, &all->all.at[p->first_term]);
    for (int k = 0; k < p->variables; k++) {
        p->index[k] = all->variable.at[first + k];
        p->index[p->variables + k] = p->row < 0 ? p->index[k] : place[first + k];
    }
}

failure *panels_find(panel_list *found, arena *owner, const term_list *all, const int *place)
{
    size_t number_count = 0, index_count = 0;
    for (int k = 0, end = 0; k < terms_count(all); k = end) {
        const curved_term *one = &all->all.at[k];
        for (end = k + 1;
             end < terms_count(all) && end - k < LONGEST_PANEL && joins_the_last(all, end);)
            end++;
        if (end - k < SHORTEST_PANEL)
            continue;
        panel p = {all->steps.at[one->first_step], one->row, k, end - k,
                   .variables = term_end_entry(all, one) - term_first_entry(all, one)};
        number_count += lanes_of(&p) * ((size_t)p.variables + COEFFICIENTS);
        index_count += 2 * (size_t)p.variables;
        APPEND(*found, p);
    }
    double *numbers = NULL;
    int *index = NULL;
    NEW(owner, numbers, number_count);
    NEW(owner, index, index_count);
    for (size_t k = 0; k < found->count; k++) {
        panel *p = &found->at[k];
        p->numbers = numbers;
        p->index = index;
        fill(p, all, place);
        numbers = numbers_of(p, lanes_of(p));
        index += 2 * (size_t)p->variables;
    }
    panels_reweigh(found, all);
    return NULL;
}

void panels_reweigh(const panel_list *panels, const term_list *all)
{
    for (size_t at = 0; at < panels->count; at++)
        for (int k = 0; k < panels->at[at].terms; k++)
            *numbers_of(&panels->at[at], (size_t)k) =
                all->all.at[panels->at[at].first_term + k].weight;
}

/* exp(u) = 2^k exp(r) with |r| <= log(2) / 2, and Taylor's series to r^13. The C library's vector
 * versions differ in the last bit from one processor to the next. */
static inline void quad_exp(quad *u)
{
    static const double ROUNDER = 0x1.8p52, LOG2_HIGH = 0x1.62e42feep-1,
                        LOG2_LOW = 0x1.a39ef35793c76p-33;
    quad shifted = *u * M_LOG2E + ROUNDER, k = shifted - ROUNDER;
    quad r = (*u - k * LOG2_HIGH) - k * LOG2_LOW, r2 = r * r, r4 = r2 * r2;
    quad low = (1.0 / 2 + r * (1.0 / 6)) + r2 * (1.0 / 24 + r * (1.0 / 120));
    quad middle = (1.0 / 720 + r * (1.0 / 5040)) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
    quad high =
        (1.0 / 3628800 + r * (1.0 / 39916800)) + r2 * (1.0 / 479001600 + r * (1.0 / 6227020800));
    quad series = 1.0 + (r + r2 * (low + r4 * (middle + r4 * high)));
    *u = (quad)((quad_bits)series + ((quad_bits)shifted << 52));
}

FOR_EACH_PROCESSOR double panel_add(const panel *p, const double *x, double *slopes)
{
    const term_step *step = &p->step;
    const quad *numbers = (const quad *)p->numbers;
    const int *place = p->index + p->variables;
    size_t quads = lanes_of(p) / QUAD, stride = (size_t)p->variables + COEFFICIENTS;
    quad slope[LONGEST_PANEL / QUAD], sum = {0}, check = {0};
    for (size_t q = 0; q < quads; q++) {
        quad input = numbers[q * stride + OFFSET];
        for (size_t k = COEFFICIENTS; k < stride; k++)
            input += numbers[q * stride + k] * x[p->index[k - COEFFICIENTS]];
        slope[q] = input;
    }
    for (size_t q = 0; q < quads; q++) {
        quad value = slope[q], square = value * value, weight = numbers[q * stride + WEIGHT];
        if (step->kind == OPERATION_EXP && quad_total(&square) < TAME_EXPONENT * TAME_EXPONENT) {
            quad_exp(&value);
            slope[q] = value;
        } else {
            for (int lane = 0; lane < QUAD; lane++) {
                partials d;
                value[lane] = tape_step(step, value[lane], value[lane], &d);
                slope[q][lane] = d.a + d.b;
            }
        }
        sum += weight * value;
        check += slope[q] *= weight;
    }
    check += sum;
    if (!isfinite(quad_total(&check)))
        return NAN;
    for (size_t k = COEFFICIENTS; k < stride; k++) {
        quad own = numbers[k] * slope[0];
        for (size_t q = 1; q < quads; q++)
            own += numbers[q * stride + k] * slope[q];
        slopes[place[k - COEFFICIENTS]] += quad_total(&own);
    }
    return quad_total(&sum);
}
