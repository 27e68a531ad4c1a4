/* Checks the tables against the models, and asks the programs again: the blocks about the answers
 * that are mixed, and the simulators about the totals. A lower bound is found again from the
 * stored multipliers. */
#include "common/sum.h"
#include "problems/couple/tables.h"
#include "problems/result.h"

/* As a share of the terms. The solvers' own tolerances are in it. */
static const double TOLERANCE = 1e-7;

enum { GOODS, LIMITS, COSTS, QUANTITIES, DECISIONS, TABLES };

typedef struct checking {
    coupling coupling;
    const stored_result *result;
    scanner tables[TABLES];
    text_buffer cell;
    double *total, *size, *price; /* by good; the size adds up the blocks' absolute quantities */
    double_list answer, hint;
} checking;

static failure *expect_cell(checking *v, int table, const char *name)
{
    scanner *s = &v->tables[table];
    v->cell.count = 0;
    scanner_next_word(s);
    TRY(scanner_text_field(s, &v->cell));
    if (file_cell_is(v->cell.at, name))
        return NULL;
    return scanner_failure(s, "found \"%s\", expected \"%s\"", v->cell.at, name);
}

static failure *expect_number(checking *v, int table, double computed, double size)
{
    double written = 0;
    TRY(scanner_number(&v->tables[table], "a number", &written));
    if (fabs(written - computed) <= TOLERANCE * fmax(size, fabs(computed)))
        return NULL;
    return scanner_failure(&v->tables[table], "found %.12g, but it is %.12g", written, computed);
}

static failure *check_model(checking *v, int block, double *plan)
{
    const part *p = &v->coupling.blocks.at[block];
    const linear_model *m = &p->model.written.linear;
    double *x = plan + plan_columns(&v->coupling);
    int columns = program_columns(&m->program);
    for (int j = 0; j < columns; j++) {
        TRY(expect_cell(v, DECISIONS, p->name));
        TRY(expect_cell(v, DECISIONS, names_at(&m->columns, j)));
        TRY(scanner_number(&v->tables[DECISIONS], "a value", &x[j]));
    }
    TRY(failure_prefix(model_check(&p->model, x), "block %s: ", p->name));
    return model_appraise(&v->coupling, block, plan);
}

/* Of the block's best plan at these prices; -INFINITY if it has none. */
static failure *least_value(checking *v, int block, const double *price, double *value)
{
    coupling *c = &v->coupling;
    v->hint.count = 0;
    TRY(ask_block(c, block, price, &v->hint, &v->answer));
    const double *plan = v->answer.at;
    *value =
        plan[PLAN_KIND] != BEST_PLAN
            ? -INFINITY
            : plan[PLAN_COST] + sum_of_products(price, plan + plan_quantities(c), goods_count(c));
    return NULL;
}

/* Where plans tie, a program need not give the same one again, only the same value. */
static failure *check_program(checking *v, int block, double *mixed)
{
    const coupling *c = &v->coupling;
    const char *name = c->blocks.at[block].name;
    size_t size = MIXTURE_PLAN + plan_size(c, block);
    size_t count = record_count(&v->result->solution, "mixture");
    const double *mixture = NULL;
    double weights = 0;
    RECORD_VIEW(&v->result->solution, "mixture", mixture, count);
    for (size_t at = 0; at + size <= count; at += size) {
        const double *plan = mixture + at + MIXTURE_PLAN;
        double weight = mixture[at + MIXTURE_WEIGHT], value = 0;
        if (mixture[at + MIXTURE_BLOCK] != block || !(weight > 0))
            continue;
        TRY(least_value(v, block, plan + PLAN_PRICES, &value));
        double paid =
            sum_of_products(plan + PLAN_PRICES, plan + plan_quantities(c), goods_count(c));
        if (!(fabs(plan[PLAN_COST] + paid - value) <=
              TOLERANCE * fmax(1, fabs(plan[PLAN_COST]) + fabs(paid))))
            return failure_new(WALRAS_BAD_INPUT,
                               "block %s now answers with the value %.12g, not %.12g", name, value,
                               plan[PLAN_COST] + paid);
        weights += weight;
        for (int e = PLAN_COST; e < plan_columns(c); e++)
            mixed[e] += weight * plan[e];
    }
    return fabs(weights - 1) <= TOLERANCE
               ? NULL
               : failure_new(WALRAS_BAD_INPUT, "the weights of block %s add up to %g", name,
                             weights);
}

static failure *check_block(checking *v, int block, precise_sum *cost)
{
    coupling *c = &v->coupling;
    const part *p = &c->blocks.at[block];
    double *plan = NULL;
    NEW(&c->memory, plan, plan_size(c, block));
    TRY(p->model.path ? check_model(v, block, plan) : check_program(v, block, plan));
    TRY(expect_cell(v, COSTS, p->name));
    TRY(expect_number(v, COSTS, plan[PLAN_COST], 1));
    sum_add(cost, plan[PLAN_COST]);
    for (int i = 0; i < goods_count(c); i++) {
        double quantity = plan[plan_quantities(c) + i];
        TRY(expect_cell(v, QUANTITIES, p->name));
        TRY(expect_cell(v, QUANTITIES, names_at(&c->goods, i)));
        TRY(expect_number(v, QUANTITIES, quantity, 0));
        v->total[i] += quantity;
        v->size[i] += fabs(quantity);
    }
    return NULL;
}

static failure *check_limits(checking *v, const double *prices)
{
    coupling *c = &v->coupling;
    for (int i = 0; i < goods_count(c); i++) {
        TRY(expect_cell(v, GOODS, names_at(&c->goods, i)));
        TRY(expect_number(v, GOODS, v->total[i], v->size[i]));
        TRY(expect_number(v, GOODS, prices[i], 0));
    }
    for (int k = 0, asked = -1; k < (int)c->limits.count; k++) {
        const limit *l = &c->limits.at[k];
        if (l->good < 0 && l->simulator != asked)
            TRY(ask_simulator(c, asked = l->simulator, v->total, &v->answer));
        double value = l->good < 0 ? v->answer.at[k] : v->total[l->good];
        double size = fmax(fabs(l->bound), l->good < 0 && l->bound != 0 ? 0 : 1);
        size = l->good < 0 ? size : fmax(size, v->size[l->good]);
        double excess = l->equality ? fabs(value - l->bound) : l->sign * (value - l->bound);
        if (excess > TOLERANCE * size)
            return failure_new(WALRAS_BAD_INPUT, "%s is %.12g, against a limit of %.12g", l->name,
                               value, l->bound);
        TRY(expect_cell(v, LIMITS, l->name));
        TRY(expect_cell(v, LIMITS, limit_relation(l)));
        TRY(expect_number(v, LIMITS, l->bound, 0));
        TRY(expect_number(v, LIMITS, value, size));
        scanner_skip_line(&v->tables[LIMITS]);
    }
    return NULL;
}

/* Adds a limit's tangent at `point`, times its multiplier, to the prices and the bound. */
static failure *add_tangent(checking *v, size_t which, const double *point, double multiplier,
                            precise_sum *bound)
{
    coupling *c = &v->coupling;
    const limit *l = &c->limits.at[which];
    size_t n = (size_t)goods_count(c), limits = c->limits.count;
    double worth = l->sign * multiplier;
    if (multiplier < 0 && !l->equality)
        return failure_new(WALRAS_BAD_INPUT, "the limit on %s has a negative price", l->name);
    sum_add(bound, -worth * l->bound);
    if (l->good >= 0) {
        v->price[l->good] += worth;
        return NULL;
    }
    TRY(ask_simulator(c, l->simulator, point, &v->answer));
    if (!c->simulators.at[l->simulator].convex || v->answer.count == limits)
        return failure_new(WALRAS_BAD_INPUT,
                           "found a lower_bound, but simulator %s is not convex with gradients",
                           c->simulators.at[l->simulator].name);
    const double *slope = v->answer.at + limits + which * n;
    sum_add(bound, worth * (v->answer.at[which] - sum_of_products(slope, point, (int)n)));
    for (size_t i = 0; i < n; i++)
        v->price[i] += worth * slope[i];
    return NULL;
}

static failure *check_bound(checking *v, double stated, json_t *findings)
{
    const coupling *c = &v->coupling;
    const record *stored = &v->result->solution;
    size_t n = (size_t)goods_count(c), limits = c->limits.count;
    size_t count = record_count(stored, "multipliers"), numbers = record_count(stored, "points");
    const double *multipliers = NULL, *points = NULL;
    precise_sum bound = {0};
    RECORD_VIEW(stored, "multipliers", multipliers, count);
    RECORD_VIEW(stored, "points", points, numbers);
    for (size_t k = 0; k < count && (k / limits + 1) * n <= numbers; k++)
        if (multipliers[k] != 0)
            TRY(add_tangent(v, k % limits, points + k / limits * n, multipliers[k], &bound));
    for (int k = 0; k < (int)c->blocks.count; k++) {
        double value = 0;
        TRY(least_value(v, k, v->price, &value));
        sum_add(&bound, value);
    }
    summary_set(findings, "bound", sum_value(bound));
    if (stated <= sum_value(bound) + TOLERANCE * fmax(1, fabs(stated)))
        return NULL;
    return failure_new(WALRAS_BAD_INPUT, "found lower_bound %.17g, but the prices prove only %.17g",
                       stated, sum_value(bound));
}

static failure *check(checking *v, job *j, json_t *findings)
{
    static const char *const FILES[][2] = {{GOODS_FILE, GOODS_HEADER},
                                           {LIMITS_FILE, LIMITS_HEADER},
                                           {COSTS_FILE, COSTS_HEADER},
                                           {QUANTITIES_FILE, QUANTITIES_HEADER},
                                           {DECISIONS_FILE, DECISIONS_HEADER}};
    coupling *c = &v->coupling;
    const double *prices = NULL;
    precise_sum cost = {0};
    TRY(coupling_read(c, j));
    RECORD_VIEW(&v->result->solution, "prices", prices, goods_count(c));
    NEW(&c->memory, v->total, goods_count(c));
    NEW(&c->memory, v->size, goods_count(c));
    NEW(&c->memory, v->price, goods_count(c));
    for (int k = 0; k < TABLES; k++) {
        file_path *path = NULL;
        NEW(&c->memory, path, 1);
        TRY(path_join(path, v->result->folder, FILES[k][0]));
        TRY(scanner_open_table(&v->tables[k], path->text, FILES[k][1]));
    }
    for (int k = 0; k < (int)c->blocks.count; k++)
        TRY(check_block(v, k, &cost));
    TRY(check_limits(v, prices));
    double objective = sum_value(cost), bound = summary_number(v->result->summary, "lower_bound");
    summary_set(findings, "objective", objective);
    TRY(result_confirm(v->result, "objective", objective, 1e-9 * fmax(1, fabs(objective))));
    TRY(result_confirm(v->result, "upper_bound", objective, 1e-9 * fmax(1, fabs(objective))));
    return isnan(bound) ? NULL : check_bound(v, bound, findings);
}

failure *couple_verify(job *j, const stored_result *result, json_t *findings)
{
    checking v = {.result = result};
    const team *all = j->team;
    j->team = &TEAM_OF_ONE;
    failure *failed = check(&v, j, findings);
    j->team = all;
    for (int k = 0; k < TABLES; k++)
        scanner_close(&v.tables[k]);
    free(v.cell.at);
    free(v.answer.at);
    free(v.hint.at);
    coupling_free(&v.coupling);
    return failed;
}
