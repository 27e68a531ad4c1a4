/* An energy system tied to an economy, with the equations that Epelly, Gondzio and Vial give for
 * MARKAL-MACRO. On a scenario tree, it is a multistage model of the kind that Kallio and Rosa
 * solve.
 *
 * Fuels are mined in steps of rising cost. Technologies turn them into other carriers, and those
 * into the services D that the economy uses. Its output pays for consumption, investment and
 * energy:
 *
 *     C + I + EC <= [a K^(rho alpha) L^(rho (1 - alpha)) + sum_m b_m D_m^rho]^(1 / rho).
 *
 * Energy is in exajoules a year, money in trillions a year, and carbon in gigatonnes a year. */
#include "problems/convex/generate/models.h"

#include "common/base/random.h"

enum { YEARS = 5, SUPPLY_STEPS = 5, LONGEST_LIFE = 6 };
static const double RHO = -1.5, ALPHA = 0.25, DISCOUNT = 0.95, SURVIVAL = 0.95, GROWTH = 0.02;
static const double FIRST_OUTPUT = 6, FIRST_CAPITAL = 15, FIRST_ENERGY = 50, SERVICE_PRICE = 0.012;
static const double FIRST_CARBON = 1.2, BACKSTOP_PRICE = 0.04;

typedef struct technology {
    int input, second_input, output; /* carriers, and after them services; -1 for no input */
    int life;                        /* in periods */
    double use, second_use, availability, building, running, first_capacity, most_growth;
} technology;

/* Where a node's variables begin, and what it knows. */
typedef struct state {
    int technologies, mining, capital; /* investment follows the capital */
    double labour, building_factor;
} state;

typedef struct region {
    expression_builder *builder;
    const period_tree *tree;
    int number, periods, count, fuels, carriers, services;
    technology *technology;
    double *fuel_price, *fuel_carbon, *first_demand;
    state *state;
    int *balance; /* the present node's rows, by carrier and service */
    int node, cost_row, carbon_row;
    random_stream random;
} region;

enum { BUILT, CAPACITY, ACTIVITY, PER_TECHNOLOGY };

static double between(region *r, double low, double high)
{
    return round(random_between(&r->random, low, high) * 1e6) / 1e6;
}

/* The first technologies make one service or carrier each, so that all can be had. */
static void invent(region *r)
{
    int made = r->carriers - r->fuels + r->services;
    for (int k = 0; k < r->count; k++) {
        technology *t = &r->technology[k];
        t->output = r->fuels + (k < made ? k : random_below(&r->random, made));
        bool converts = t->output < r->carriers,
             renewable = converts && k >= made && between(r, 0, 1) < 0.3;
        int inputs = converts ? t->output : r->carriers;
        t->input = renewable ? -1 : random_below(&r->random, inputs);
        t->second_input = between(r, 0, 1) < 0.5 ? random_below(&r->random, inputs) : -1;
        t->use = between(r, 1.05, converts ? 2.5 : 1.8);
        t->second_use = between(r, 0.01, 0.1);
        t->life = 2 + random_below(&r->random, LONGEST_LIFE - 1);
        t->availability = between(r, 0.3, 0.95);
        t->building = between(r, 0.005, 0.02) * (renewable ? 4 : 2 / t->use);
        t->running = between(r, 0.0002, 0.002);
        t->first_capacity = renewable ? 0 : between(r, 0, 3 * FIRST_ENERGY / r->count);
        t->most_growth = k % 3 == 2 ? between(r, 1.3, 2) : INFINITY;
    }
    for (int f = 0; f < r->fuels; f++) {
        r->fuel_price[f] = between(r, 0.001, 0.004);
        r->fuel_carbon[f] = f % 4 == 3 ? 0 : between(r, 0.012, 0.026);
    }
    for (int m = 0; m < r->services; m++)
        r->first_demand[m] = between(r, 0.3, 1.7) * FIRST_ENERGY / r->services;
}

static void add_technology(region *r, int k)
{
    expression_builder *s = r->builder;
    const technology *t = &r->technology[k];
    const period_node *node = &r->tree->at[r->node];
    int own = PER_TECHNOLOGY * k,
        built = builder_variable(s, 0, INFINITY, NAN, "built[%d,%d,%d]", r->number, r->node, k);
    int capacity =
        builder_variable(s, 0, INFINITY, NAN, "capacity[%d,%d,%d]", r->number, r->node, k);
    int activity =
        builder_variable(s, 0, INFINITY, NAN, "activity[%d,%d,%d]", r->number, r->node, k);
    double left = t->first_capacity * fmax(0, 1 - (double)node->period / t->life);
    int row = builder_row(s, left, left, "stock[%d,%d,%d]", r->number, r->node, k);
    builder_entry(s, row, capacity, 1);
    for (int age = 0, at = r->node; age < t->life && at >= 0; age++, at = r->tree->at[at].parent)
        builder_entry(s, row, r->state[at].technologies + own + BUILT, -1);
    row = builder_row(s, -INFINITY, 0, "use[%d,%d,%d]", r->number, r->node, k);
    builder_entry(s, row, activity, 1);
    builder_entry(s, row, capacity, -t->availability);
    if (isfinite(t->most_growth) && node->parent >= 0) {
        row = builder_row(s, -INFINITY, FIRST_ENERGY / r->count, "growth[%d,%d,%d]", r->number,
                          r->node, k);
        builder_entry(s, row, capacity, 1);
        builder_entry(s, row, r->state[node->parent].technologies + own + CAPACITY,
                      -t->most_growth);
    }
    builder_entry(s, r->balance[t->output], activity, 1);
    if (t->input >= 0)
        builder_entry(s, r->balance[t->input], activity, -t->use);
    if (t->second_input >= 0)
        builder_entry(s, r->balance[t->second_input], activity, -t->second_use);
    builder_entry(s, r->cost_row, built,
                  t->building * (t->input < 0 ? r->state[r->node].building_factor : 1));
    builder_entry(s, r->cost_row, capacity, t->building / 30);
    builder_entry(s, r->cost_row, activity, t->running);
}

/* Each step of a fuel has a yearly limit, and a reserve that must last to the end. */
static void add_supplies(region *r)
{
    expression_builder *s = r->builder;
    double yearly = FIRST_ENERGY / r->fuels;
    for (int k = 0; k < r->fuels * SUPPLY_STEPS; k++) {
        int f = k / SUPPLY_STEPS,
            mined = builder_variable(s, 0, yearly, NAN, "mined[%d,%d,%d]", r->number, r->node, k);
        builder_entry(s, r->balance[f], mined, 1);
        builder_entry(s, r->cost_row, mined, r->fuel_price[f] * (1 + 0.4 * (k % SUPPLY_STEPS)));
        if (r->fuel_carbon[f] > 0)
            builder_entry(s, r->carbon_row, mined, r->fuel_carbon[f]);
        if (r->tree->at[r->node].period < r->periods - 1)
            continue;
        int row = builder_row(s, -INFINITY, 0.6 * yearly * r->periods, "reserve[%d,%d,%d]",
                              r->number, r->node, k);
        for (int at = r->node; at >= 0; at = r->tree->at[at].parent)
            builder_entry(s, row, r->state[at].mining + k, 1);
    }
    for (int c = 0; c < r->carriers; c++) {
        int backstop =
            builder_variable(s, 0, INFINITY, NAN, "backstop[%d,%d,%d]", r->number, r->node, c);
        builder_entry(s, r->balance[c], backstop, 1);
        builder_entry(s, r->cost_row, backstop, BACKSTOP_PRICE);
    }
}

/* The weights are such that the first demands are the best at SERVICE_PRICE. */
static void add_output(region *r, int row)
{
    expression_builder *s = r->builder;
    const state *now = &r->state[r->node];
    double rest = pow(FIRST_OUTPUT, RHO);
    builder_summand(s, row);
    builder_formula(s, "^ s", r->services + 1);
    for (int m = 0; m < r->services; m++) {
        double first = r->first_demand[m],
               weight = SERVICE_PRICE * pow(first / FIRST_OUTPUT, 1 - RHO);
        int demand = builder_variable(s, first / 10, INFINITY, first * now->labour,
                                      "demand[%d,%d,%d]", r->number, r->node, m);
        builder_entry(s, r->balance[r->carriers + m], demand, -1);
        builder_formula(s, "* n ^ v n", weight, demand, RHO);
        rest -= weight * pow(first, RHO);
    }
    builder_formula(s, "* n ^ v n n",
                    rest / pow(FIRST_CAPITAL, RHO * ALPHA) * pow(now->labour, RHO * (1 - ALPHA)),
                    now->capital, RHO * ALPHA, 1 / RHO);
}

static void add_economy(region *r)
{
    expression_builder *s = r->builder;
    const period_node *node = &r->tree->at[r->node];
    state *now = &r->state[r->node];
    bool root = node->parent < 0, last = node->period == r->periods - 1;
    now->capital =
        builder_variable(s, root ? FIRST_CAPITAL : 1, root ? FIRST_CAPITAL : INFINITY,
                         FIRST_CAPITAL * now->labour, "capital[%d,%d]", r->number, r->node);
    int investment =
        builder_variable(s, 0, INFINITY, now->labour, "investment[%d,%d]", r->number, r->node);
    int consumption = builder_variable(s, 0.1, INFINITY, 4 * now->labour, "consumption[%d,%d]",
                                       r->number, r->node);
    int cost = builder_variable(s, 0, INFINITY, NAN, "energy_cost[%d,%d]", r->number, r->node);
    builder_entry(s, r->cost_row, cost, -1);
    double discount = pow(DISCOUNT, YEARS), survival = pow(SURVIVAL, YEARS);
    builder_summand(s, OBJECTIVE_ROW);
    builder_formula(s, "* n l v",
                    YEARS * node->probability * pow(discount, node->period) /
                        (last ? 1 - discount : 1),
                    consumption);
    int row = builder_row(s, 0, INFINITY, "output[%d,%d]", r->number, r->node);
    add_output(r, row);
    for (int spent = investment; spent <= cost; spent++)
        builder_entry(s, row, spent, -1);
    if (!root) {
        row = builder_row(s, 0, 0, "accumulation[%d,%d]", r->number, r->node);
        builder_entry(s, row, now->capital, 1);
        builder_entry(s, row, r->state[node->parent].capital, -survival);
        builder_entry(s, row, r->state[node->parent].capital + 1, -survival * YEARS / 2);
        builder_entry(s, row, investment, -YEARS / 2.0);
    }
    if (last) {
        row = builder_row(s, 0, INFINITY, "last_investment[%d,%d]", r->number, r->node);
        builder_entry(s, row, investment, 1);
        builder_entry(s, row, now->capital, SURVIVAL - 1 - GROWTH);
    }
}

/* Growth and the cost of renewables are uncertain. */
static void add_node(region *r)
{
    expression_builder *s = r->builder;
    int parent = r->tree->at[r->node].parent;
    state *now = &r->state[r->node];
    now->labour =
        parent < 0 ? 1 : r->state[parent].labour * pow(1 + GROWTH * between(r, 0.5, 1.5), YEARS);
    now->building_factor = parent < 0 ? 1 : r->state[parent].building_factor * between(r, 0.85, 1);
    r->cost_row = builder_row(s, 0, 0, "cost[%d,%d]", r->number, r->node);
    r->carbon_row = r->node;
    for (int c = 0; c < r->carriers + r->services; c++)
        r->balance[c] = builder_row(s, 0, INFINITY, "balance[%d,%d,%d]", r->number, r->node, c);
    now->technologies = program_columns(&s->model.program);
    for (int k = 0; k < r->count; k++)
        add_technology(r, k);
    now->mining = program_columns(&s->model.program);
    add_supplies(r);
    add_economy(r);
}

static failure *add_regions(region *r, const model_size *size, arena *memory)
{
    NEW(memory, r->technology, r->count);
    NEW(memory, r->fuel_price, r->fuels);
    NEW(memory, r->fuel_carbon, r->fuels);
    NEW(memory, r->first_demand, r->services);
    NEW(memory, r->balance, r->carriers + r->services);
    NEW(memory, r->state, r->tree->count);
    double *cap = NULL;
    NEW(memory, cap, r->tree->count);
    for (int k = 0; k < (int)r->tree->count; k++) {
        cap[k] =
            k ? cap[r->tree->at[k].parent] * between(r, 0.85, 1.05) : FIRST_CARBON * size->regions;
        builder_row(r->builder, -INFINITY, cap[k], "carbon[%d]", k);
    }
    for (r->number = 1; r->number <= size->regions; r->number++) {
        r->builder->next_block = size->regions > 1 ? r->number : 0;
        invent(r);
        for (r->node = 0; r->node < (int)r->tree->count; r->node++)
            add_node(r);
    }
    return NULL;
}

failure *build_economy(expression_builder *s, const model_size *size, const period_tree *tree)
{
    region r = {s, tree, .periods = size->periods, .count = (int)fmax(size->technologies, 4),
                .random = {size->seed}};
    r.fuels = 2 + r.count / 24;
    r.carriers = r.fuels + 2 + r.count / 48;
    r.services = 2 + r.count / 24;
    arena memory = {0};
    failure *failed = add_regions(&r, size, &memory);
    arena_free(&memory);
    return failed;
}
