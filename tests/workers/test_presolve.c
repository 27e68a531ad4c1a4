#include "common/base/random.h"
#include "tests/support/check.h"
#include "workers/solvers/linear/linear.h"
#include "workers/solvers/presolve/presolve.h"

enum { MOST = 64, STEP_KINDS = STEP_PARALLEL_COLUMN + 1 };

static const entry_list NO_QUADRATIC = {0};

/* A program is drawn as a dense matrix of small whole numbers, so that ties are common. */
typedef struct draft {
    random_stream random;
    int rows, columns;
    double a[MOST][MOST];
} draft;

typedef struct solution {
    double x[MOST], price[MOST];
} solution;

typedef struct sample {
    linear_program program;
    entry_list quadratic;
    solution planted;
} sample;

static int draw(draft *d, int count)
{
    return random_below(&d->random, count);
}

static double draw_entry(draft *d)
{
    return (draw(d, 2) ? 1 : -1) * (1 + draw(d, 3));
}

static void add_row_of(draft *d, int entries)
{
    for (int k = 0; k < entries; k++)
        d->a[d->rows][draw(d, d->columns)] = draw_entry(d);
    d->rows++;
}

static void add_column_of(draft *d, int entries)
{
    for (int k = 0; k < entries; k++)
        d->a[draw(d, d->rows)][d->columns] = draw_entry(d);
    d->columns++;
}

static void add_multiple(draft *d, bool of_row)
{
    int base = draw(d, of_row ? d->rows : d->columns);
    double factor = draw_entry(d);
    for (int k = 0; k < MOST; k++)
        if (of_row)
            d->a[d->rows][k] = factor * d->a[base][k];
        else
            d->a[k][d->columns] = factor * d->a[k][base];
    ++*(of_row ? &d->rows : &d->columns);
}

static void draw_matrix(draft *d)
{
    d->columns = 2 + draw(d, 10);
    add_row_of(d, 3 + draw(d, 3));
    for (int i = draw(d, 8); i > 0; i--)
        add_row_of(d, 3 + draw(d, 3));
    for (int k = draw(d, 16); k > 0; k--) {
        int kind = draw(d, 8);
        if (kind < 3)
            add_row_of(d, kind);
        else if (kind < 6)
            add_column_of(d, kind - 3);
        else
            add_multiple(d, kind == 6);
    }
    /* Sometimes column 0 is a capacity. */
    for (int k = draw(d, 6) ? 0 : 18; k > 0; k--) {
        add_row_of(d, 1);
        d->a[d->rows - 1][0] = draw_entry(d);
    }
}

/* A range around the value, and a multiplier that is optimal with it. */
static linear_row draw_range(draft *d, double value, int equal_odds, double *multiplier)
{
    const double room[] = {0, 0, 1, 5, INFINITY, INFINITY, INFINITY};
    linear_row range = {value - room[draw(d, 7)], value + room[draw(d, 7)]};
    if (draw(d, equal_odds) == 0)
        range = (linear_row){value, value};
    *multiplier = (range.lower == value ? draw(d, 3) : 0) - (range.upper == value ? draw(d, 3) : 0);
    return range;
}

static failure *add_quadratic(entry_list *quadratic, int i, int j, double value)
{
    APPEND(*quadratic, (linear_entry){i, j, value});
    return NULL;
}

/* to += weight Q x */
static void add_slopes(linear_program *to, const entry_list *q, const double *x, double weight)
{
    for (size_t e = 0; e < q->count; e++) {
        linear_entry entry = q->at[e];
        to->columns.at[entry.row].cost += weight * entry.value * x[entry.column];
        if (entry.row != entry.column)
            to->columns.at[entry.column].cost += weight * entry.value * x[entry.row];
    }
}

/* Q is positive definite on its columns, so they have the planted values in every optimum. */
static void draw_quadratic(draft *d, sample *s)
{
    for (int j = 0, last = -1; j < d->columns; j++) {
        if (draw(d, 3))
            continue;
        assert_succeeds(add_quadratic(&s->quadratic, j, j, 3));
        if (last >= 0)
            assert_succeeds(add_quadratic(&s->quadratic, j, last, draw(d, 3) - 1));
        last = j;
    }
    add_slopes(&s->program, &s->quadratic, s->planted.x, -1);
}

/* A program with a known optimum. */
static sample draw_sample(uint64_t seed, bool curved)
{
    draft d = {.random = {seed}};
    sample s = {0};
    draw_matrix(&d);
    for (int j = 0; j < d.columns; j++) {
        double reduced_cost = 0, x = s.planted.x[j] = draw(&d, 7) - 2;
        linear_row range = draw_range(&d, x, 30, &reduced_cost);
        assert_succeeds(program_add_column(
            &s.program, (linear_column){reduced_cost, range.lower, range.upper, false}));
    }
    for (int i = 0; i < d.rows; i++) {
        double activity = 0;
        for (int j = 0; j < d.columns; j++)
            activity += d.a[i][j] * s.planted.x[j];
        linear_row range = draw_range(&d, activity, 4, &s.planted.price[i]);
        assert_succeeds(program_add_row(&s.program, range.lower, range.upper));
        for (int j = 0; j < d.columns; j++) {
            s.program.columns.at[j].cost += d.a[i][j] * s.planted.price[i];
            if (d.a[i][j] != 0 || draw(&d, 50) == 0)
                assert_succeeds(program_add_entry(&s.program, i, j, d.a[i][j]));
        }
    }
    if (curved)
        draw_quadratic(&d, &s);
    return s;
}

static void sample_free(sample *s)
{
    program_free(&s->program);
    free(s->quadratic.at);
}

/* Gives each row and column a unit within 10^decades of 1. Every tie is then off by rounding. */
static void change_units(linear_program *p, uint64_t seed, double decades)
{
    random_stream random = {~seed};
    double row_unit[MOST], column_unit[MOST];
    for (int k = 0; k < MOST; k++) {
        row_unit[k] = pow(10, random_between(&random, -decades, decades));
        column_unit[k] = pow(10, random_between(&random, -decades, decades));
    }
    for (int i = 0; i < program_rows(p); i++)
        p->rows.at[i] = range_times(p->rows.at[i], row_unit[i]);
    for (int j = 0; j < program_columns(p); j++) {
        linear_column *c = &p->columns.at[j];
        double unit = column_unit[j];
        *c = (linear_column){c->cost * unit, c->lower / unit, c->upper / unit, false};
    }
    for (size_t e = 0; e < p->entries.count; e++)
        p->entries.at[e].value *=
            row_unit[p->entries.at[e].row] * column_unit[p->entries.at[e].column];
}

static linear_status solve(const linear_program *p, solution *found)
{
    if (program_columns(p) == 0)
        return LINEAR_OPTIMAL;
    linear_solver solver = {0};
    linear_answer answer = {0};
    assert_succeeds(linear_load(&solver, p));
    assert_succeeds(linear_solve(&solver, p, NULL, &answer));
    if (answer.status == LINEAR_OPTIMAL) {
        COPY(found->x, answer.x, program_columns(p));
        COPY(found->price, answer.price, program_rows(p));
    }
    linear_close(&solver);
    return answer.status;
}

static void assert_fully_reduced(const presolved *p)
{
    int in_row[MOST] = {0}, in_column[MOST] = {0};
    bool met[MOST][MOST] = {0};
    for (size_t e = 0; e < p->program.entries.count; e++) {
        linear_entry entry = p->program.entries.at[e];
        assert_true(entry.value != 0 && !met[entry.row][entry.column]);
        met[entry.row][entry.column] = true;
        in_row[entry.row]++;
        in_column[entry.column]++;
    }
    for (size_t e = 0; e < p->quadratic.count; e++) {
        assert_true(p->quadratic.at[e].row >= p->quadratic.at[e].column);
        in_column[p->quadratic.at[e].row]++;
    }
    for (int i = 0; i < program_rows(&p->program); i++) {
        assert_true(in_row[i] > 1 && finite_sides(p->program.rows.at[i]));
        assert_true(i == 0 || p->stack.kept_rows.at[i - 1] < p->stack.kept_rows.at[i]);
    }
    for (int j = 0; j < program_columns(&p->program); j++) {
        assert_true(in_column[j] > 0);
        assert_true(p->program.columns.at[j].lower < p->program.columns.at[j].upper);
        assert_true(j == 0 || p->stack.kept_columns.at[j - 1] < p->stack.kept_columns.at[j]);
    }
}

/* Frees the reduced program first, as the solver does. */
static solution restore(presolved *p, const sample *s, const solution *reduced)
{
    solution whole;
    for (int k = 0; k < MOST; k++)
        whole.x[k] = whole.price[k] = NAN;
    program_free(&p->program);
    assert_succeeds(
        postsolve(p, &s->program, &s->quadratic, reduced->x, reduced->price, whole.x, whole.price));
    for (int j = 0; j < program_columns(&s->program); j++) {
        linear_column column = s->program.columns.at[j];
        assert_true(column.lower <= whole.x[j] && whole.x[j] <= column.upper);
    }
    for (int i = 0; i < program_rows(&s->program); i++) {
        assert_true(isfinite(whole.price[i]));
        assert_false(side_pressed_by(whole.price[i]) & ~finite_sides(s->program.rows.at[i]));
    }
    return whole;
}

static void assert_optimal(const linear_program *p, const solution *found)
{
    /* The optimum may be all zeros, beside which rounding would not look small. */
    linear_certificate c = {.inherited_side = 1e-3, .inherited_cost = 1e-3};
    packed_matrix by_columns = {0};
    assert_succeeds(packed_fill(&by_columns, p, false));
    assert_succeeds(certificate_reserve(&c, &by_columns, p));
    assert_true(certify_point(&c, p, found->x, 0));
    assert_true(certify_prices(&c, p, found->price, 0));
    assert_near(c.dual_value, c.cost.value, PROOF_TOLERANCE * (1 + c.cost.size));
    certificate_free(&c);
    packed_free(&by_columns);
}

static double objective(const linear_program *p, const entry_list *quadratic, const double *x)
{
    double sum = program_cost(p, x);
    for (size_t e = 0; e < quadratic->count; e++) {
        linear_entry q = quadratic->at[e];
        sum += (q.row == q.column ? 0.5 : 1) * q.value * x[q.row] * x[q.column];
    }
    return sum;
}

TEST(an_optimum_of_the_reduced_program_gives_one_of_the_original)
{
    int steps[STEP_KINDS] = {0}, emptied = 0, trials = 4000;
    if (!linear_available())
        skip();
    for (int seed = 0; seed < trials; seed++) {
        sample s = draw_sample((uint64_t)seed, false);
        double optimum = program_cost(&s.program, s.planted.x);
        change_units(&s.program, (uint64_t)seed, seed % 2);
        presolved p;
        solution reduced = {0};
        assert_succeeds(presolve(&s.program, &s.quadratic, &p));
        assert_fully_reduced(&p);
        assert_int_equal(solve(&p.program, &reduced), LINEAR_OPTIMAL);
        assert_near(program_cost(&p.program, reduced.x) + p.constant, optimum, 1e-8);
        emptied += program_columns(&p.program) == 0;
        for (size_t k = 0; k < p.stack.steps.count; k++)
            steps[p.stack.steps.at[k].kind]++;
        solution whole = restore(&p, &s, &reduced);
        assert_optimal(&s.program, &whole);
        presolved_free(&p);
        sample_free(&s);
    }
    assert_in_range(emptied, trials / 20, trials - trials / 4);
    for (int kind = 0; kind < STEP_KINDS; kind++)
        assert_true(steps[kind] > 100);
}

/* Solves the reduced QP as two LPs, since the values of its columns in Q are known. */
static solution solve_curved(const presolved *p, const sample *s)
{
    solution known = {0}, primal = {0}, found = {0};
    linear_program tangent = {0};
    for (int j = 0; j < program_columns(&p->program); j++)
        known.x[j] = s->planted.x[p->stack.kept_columns.at[j]];
    assert_succeeds(program_copy(&tangent, &p->program));
    add_slopes(&tangent, &p->quadratic, known.x, 1);
    for (int j = 0; j < program_columns(&tangent); j++)
        if (fabs(tangent.columns.at[j].cost) < 1e-12)
            tangent.columns.at[j].cost = 0;
    assert_int_equal(solve(&tangent, &found), LINEAR_OPTIMAL);
    for (size_t e = 0; e < p->quadratic.count; e++) {
        int j = p->quadratic.at[e].row;
        tangent.columns.at[j].lower = tangent.columns.at[j].upper = known.x[j];
    }
    assert_int_equal(solve(&tangent, &primal), LINEAR_OPTIMAL);
    COPY(found.x, primal.x, MOST);
    program_free(&tangent);
    return found;
}

TEST(a_quadratic_objective_keeps_its_optimum)
{
    int lost_terms = 0;
    if (!linear_available())
        skip();
    for (uint64_t seed = 0; seed < 1500; seed++) {
        sample s = draw_sample(seed, true);
        presolved p;
        assert_succeeds(presolve(&s.program, &s.quadratic, &p));
        assert_fully_reduced(&p);
        lost_terms += p.quadratic.count < s.quadratic.count;
        solution reduced = solve_curved(&p, &s);
        assert_near(objective(&p.program, &p.quadratic, reduced.x) + p.constant,
                    objective(&s.program, &s.quadratic, s.planted.x), 1e-8);
        solution whole = restore(&p, &s, &reduced);
        add_slopes(&s.program, &s.quadratic, whole.x, 1);
        assert_optimal(&s.program, &whole);
        presolved_free(&p);
        sample_free(&s);
    }
    assert_true(lost_terms > 100);
}

/* The violations, the duality gap, and the reduced costs that point to missing bounds, summed. */
static double optimality_error(const linear_program *p, const solution *found)
{
    double activity[MOST], reduced_cost[MOST], error = 0;
    program_multiply(p, found->x, activity);
    for (int i = 0; i < program_rows(p); i++) {
        linear_row row = p->rows.at[i];
        double price = found->price[i];
        error += fabs(activity[i] - range_nearest(row, activity[i]));
        if (price != 0)
            error += fabs(price * (activity[i] - (price > 0 ? row.lower : row.upper)));
    }
    for (int j = 0; j < program_columns(p); j++)
        reduced_cost[j] = p->columns.at[j].cost;
    for (size_t e = 0; e < p->entries.count; e++) {
        linear_entry entry = p->entries.at[e];
        reduced_cost[entry.column] -= entry.value * found->price[entry.row];
    }
    for (int j = 0; j < program_columns(p); j++) {
        double bound = reduced_cost[j] > 0 ? p->columns.at[j].lower : p->columns.at[j].upper;
        error += fabs(reduced_cost[j] * (isinf(bound) ? 1 : found->x[j] - bound));
    }
    return error;
}

/* Midway between the optimum and another one, if a small change of the costs finds that. */
static void leave_vertex(const linear_program *p, random_stream *random, solution *found)
{
    linear_program tilted = {0};
    solution other = {0};
    assert_succeeds(program_copy(&tilted, p));
    for (int j = 0; j < program_columns(p); j++)
        tilted.columns.at[j].cost += random_between(random, -1e-5, 1e-5);
    if (solve(&tilted, &other) == LINEAR_OPTIMAL &&
        program_cost(p, other.x) <= program_cost(p, found->x) + 1e-12)
        for (int j = 0; j < program_columns(p); j++)
            found->x[j] = (found->x[j] + other.x[j]) / 2;
    program_free(&tilted);
}

TEST(an_inexact_interior_solution_stays_nearly_optimal)
{
    const double noise = 1e-9;
    if (!linear_available())
        skip();
    for (uint64_t seed = 0; seed < 2000; seed++) {
        sample s = draw_sample(seed, false);
        random_stream random = {seed};
        presolved p;
        solution reduced = {0};
        assert_succeeds(presolve(&s.program, &s.quadratic, &p));
        assert_int_equal(solve(&p.program, &reduced), LINEAR_OPTIMAL);
        leave_vertex(&p.program, &random, &reduced);
        for (int j = 0; j < program_columns(&p.program); j++) {
            linear_row range = column_range(&p.program.columns.at[j]);
            reduced.x[j] = range_nearest((linear_row){range.lower + noise, range.upper - noise},
                                         reduced.x[j] + random_between(&random, -noise, noise));
        }
        for (int i = 0; i < program_rows(&p.program); i++)
            reduced.price[i] += random_between(&random, -noise, noise);
        solution whole = restore(&p, &s, &reduced);
        /* The sum has dozens of terms, each the noise times entries and values of up to 100. */
        assert_near(optimality_error(&s.program, &whole), 0, 1e4 * noise);
        presolved_free(&p);
        sample_free(&s);
    }
}

TEST(rounding_in_any_units_is_never_called_a_conflict)
{
    for (uint64_t seed = 0; seed < 10000; seed++) {
        sample s = draw_sample(seed, false);
        presolved p;
        change_units(&s.program, seed, 12);
        assert_succeeds(presolve(&s.program, &s.quadratic, &p));
        assert_fully_reduced(&p);
        presolved_free(&p);
        sample_free(&s);
    }
}

/* With only its sides moved, a sample still has feasible prices; with only its costs, a point. */
static void spoil(linear_program *p, uint64_t seed, bool sides)
{
    random_stream random = {~seed};
    for (int k = 0; k < 2 && program_rows(p) > 0 && program_columns(p) > 0; k++) {
        double shift = random_below(&random, 13) - 6;
        linear_row *row = &p->rows.at[random_below(&random, program_rows(p))];
        if (sides)
            *row = (linear_row){row->lower + shift, row->upper + shift};
        else
            p->columns.at[random_below(&random, program_columns(p))].cost += shift;
    }
}

TEST(a_program_without_an_optimum_has_the_status_that_the_simplex_method_finds)
{
    int caught[2] = {0};
    if (!linear_available())
        skip();
    for (uint64_t seed = 0; seed < 3000; seed++) {
        bool sides = seed % 2;
        sample s = draw_sample(seed, false);
        solution found = {0};
        presolved p;
        spoil(&s.program, seed, sides);
        linear_status status = solve(&s.program, &found);
        failure *failed = presolve(&s.program, &s.quadratic, &p);
        if (failed) {
            caught[sides]++;
            assert_int_equal(status, sides ? LINEAR_INFEASIBLE : LINEAR_UNBOUNDED);
            assert_fails(failed, sides ? WALRAS_INFEASIBLE : WALRAS_UNBOUNDED, "presolve");
        } else {
            assert_int_equal(solve(&p.program, &found), status);
        }
        presolved_free(&p);
        sample_free(&s);
    }
    assert_true(caught[0] > 100 && caught[1] > 100);
}

static int add_free_column(linear_program *p, double cost)
{
    assert_succeeds(program_add_column(p, (linear_column){cost, -INFINITY, INFINITY, false}));
    return program_columns(p) - 1;
}

static void add_row(linear_program *p, double lower, double upper, int count, const int *columns,
                    const double *values)
{
    assert_succeeds(program_add_row(p, lower, upper));
    for (int k = 0; k < count; k++)
        assert_succeeds(program_add_entry(p, program_rows(p) - 1, columns[k], values[k]));
}

enum { WIND, IMPORT, LEVEL, DISPATCH, SHED, HOURLY_COLUMNS, CAPACITIES = 3 };

/* As linopy writes it: all columns are free, and the first are the capacities of the first three
 * hourly ones. Row 0 limits the wind's capacity, which makes its hourly limit redundant. */
static linear_program hourly_model(int hours)
{
    linear_program p = {0};
    for (int j = 0; j < CAPACITIES; j++)
        add_row(&p, 0, j == WIND ? 80 : INFINITY, 1, (int[]){add_free_column(&p, 90)},
                (double[]){1});
    for (int j = 0; j < hours * HOURLY_COLUMNS; j++)
        add_free_column(&p, (double[]){0, 5, 0, 0, 1000}[j % HOURLY_COLUMNS]);
    for (int t = 0; t < hours; t++) {
        int now = CAPACITIES + t * HOURLY_COLUMNS;
        int before = CAPACITIES + (t + hours - 1) % hours * HOURLY_COLUMNS;
        add_row(&p, 0, 100, 1, (int[]){now + WIND}, (double[]){1});
        add_row(&p, 0, INFINITY, 1, (int[]){now + LEVEL}, (double[]){1});
        add_row(&p, 0, 500, 1, (int[]){now + SHED}, (double[]){1});
        for (int j = 0; j < CAPACITIES; j++)
            add_row(&p, -INFINITY, 0, 2, (int[]){now + j, j}, (double[]){1, j == WIND ? -0.5 : -1});
        add_row(&p, 0, INFINITY, 2, (int[]){now + IMPORT, IMPORT}, (double[]){1, 1});
        add_row(&p, 0, 0, 3, (int[]){now + LEVEL, before + LEVEL, now + DISPATCH},
                (double[]){1, -1, 1});
        add_row(&p, 30 + t % 7, 30 + t % 7, 4,
                (int[]){now + WIND, now + IMPORT, now + DISPATCH, now + SHED},
                (double[]){1, 1, 1, 1});
    }
    return p;
}

TEST(an_hourly_model_loses_its_free_dispatch_and_keeps_its_variable_bounds)
{
    enum { HOURS = 300 };
    linear_program original = hourly_model(HOURS);
    presolved p;
    assert_succeeds(presolve(&original, &NO_QUADRATIC, &p));
    assert_int_equal(program_columns(&p.program), CAPACITIES + 4 * HOURS);
    assert_int_equal(program_rows(&p.program), (4 + 1) * HOURS);
    assert_int_equal(p.program.entries.count, (4 * 2 + 5) * HOURS);
    for (int j = CAPACITIES; j < program_columns(&p.program); j++) {
        int kind = (p.stack.kept_columns.at[j] - CAPACITIES) % HOURLY_COLUMNS;
        assert_int_not_equal(kind, DISPATCH);
        assert_int_equal(finite_sides(column_range(&p.program.columns.at[j])),
                         kind == SHED     ? BOTH_SIDES
                         : kind == IMPORT ? 0
                                          : LOWER_SIDE);
    }
    presolved_free(&p);
    program_free(&original);
}

TEST(a_reduced_cost_of_the_wrong_sign_goes_to_a_row_that_can_take_it)
{
    sample s = {0};
    linear_program *p = &s.program;
    int x = add_free_column(p, 0), capacity = add_free_column(p, 7), other = add_free_column(p, 1);
    for (int j = 0; j < 3; j++)
        add_row(p, 0, INFINITY, 1, &j, (double[]){1});
    add_row(p, -INFINITY, 0, 2, (int[]){x, capacity}, (double[]){1, -2});
    add_row(p, -4, INFINITY, 3, (int[]){x, capacity, other}, (double[]){1, -3, 1});
    add_row(p, -9, INFINITY, 3, (int[]){x, capacity, other}, (double[]){-1, 1, -1});
    /* Q keeps the columns from being fixed. */
    for (int j = 0; j < 3; j++)
        assert_succeeds(add_quadratic(&s.quadratic, j, j, 1));
    presolved reduced;
    assert_succeeds(presolve(p, &s.quadratic, &reduced));
    assert_int_equal(program_rows(&reduced.program), 3);
    /* The reduced cost of x is -3e-10, all of its terms, and x has no upper bound. */
    solution whole = restore(&reduced, &s, &(solution){.price = {-1e-10, 5e-10, 1e-10}});
    assert_near(whole.price[0] + whole.price[3] + whole.price[4] - whole.price[5], 0, 1e-24);
    assert_near(optimality_error(p, &whole), 0, 1e-8);
    presolved_free(&reduced);
    sample_free(&s);
}

TEST(the_residual_of_two_joined_equations_goes_to_the_one_with_larger_terms)
{
    for (int storage_first = 0; storage_first < 2; storage_first++) {
        sample s = {0};
        linear_program *p = &s.program;
        for (int j = 0; j < 4; j++)
            assert_succeeds(add_quadratic(&s.quadratic, add_free_column(p, 0), j, 1));
        int dispatch = add_free_column(p, 0);
        for (int k = 0; k < 2; k++) {
            int first = k == storage_first ? 2 : 0;
            add_row(p, 0, 0, 3, (int[]){first, first + 1, dispatch}, (double[]){1, -1, 1});
        }
        presolved reduced;
        assert_succeeds(presolve(p, &s.quadratic, &reduced));
        assert_int_equal(program_rows(&reduced.program), 1);
        solution whole = restore(&reduced, &s, &(solution){.x = {1e9, 1e9 + 2.000001, 1, 3}});
        assert_true(whole.x[dispatch] == 2);
        presolved_free(&reduced);
        sample_free(&s);
    }
}

TEST(a_split_free_variable_becomes_one_column_and_is_split_again)
{
    sample s = {0};
    linear_program *p = &s.program;
    for (int j = 0; j < 4; j++)
        assert_succeeds(program_add_column(
            p, (linear_column){(double[]){1, -1, 2, 3}[j], 0, j < 2 ? INFINITY : 9, false}));
    add_row(p, -5, INFINITY, 4, (int[]){0, 1, 2, 3}, (double[]){1, -1, 3, 1});
    add_row(p, -8, INFINITY, 4, (int[]){0, 1, 2, 3}, (double[]){2, -2, 1, 7});
    presolved reduced;
    assert_succeeds(presolve(p, &s.quadratic, &reduced));
    assert_int_equal(program_columns(&reduced.program), 3);
    assert_int_equal(finite_sides(column_range(&reduced.program.columns.at[0])), 0);
    solution whole = restore(&reduced, &s, &(solution){.x = {-4}, .price = {0, 0.5}});
    assert_true(whole.x[0] == 0 && whole.x[1] == 4);
    presolved_free(&reduced);
    sample_free(&s);
}

/* One row holds every column. Each of those is a slack, or is tied to the next by an equation. */
TEST(the_stack_grows_in_step_with_a_dense_row)
{
    enum { COLUMNS = 20000 };
    linear_program p = {0};
    assert_succeeds(program_add_row(&p, 1000, 1000));
    for (int j = 0; j < COLUMNS; j++) {
        assert_succeeds(program_add_column(&p, (linear_column){j < COLUMNS / 2, 0, 1 + j % 3, 0}));
        assert_succeeds(program_add_entry(&p, 0, j, 1));
        if (j > 0 && j < COLUMNS / 2)
            add_row(&p, 0, 0, 2, (int[]){j - 1, j}, (double[]){1, -1});
    }
    presolved reduced;
    assert_succeeds(presolve(&p, &NO_QUADRATIC, &reduced));
    assert_int_equal(program_columns(&reduced.program), 0);
    assert_true(reduced.stack.term_index.count < 4 * p.entries.count);
    presolved_free(&reduced);
    program_free(&p);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_optimum_of_the_reduced_program_gives_one_of_the_original),
        cmocka_unit_test(a_quadratic_objective_keeps_its_optimum),
        cmocka_unit_test(an_inexact_interior_solution_stays_nearly_optimal),
        cmocka_unit_test(rounding_in_any_units_is_never_called_a_conflict),
        cmocka_unit_test(a_program_without_an_optimum_has_the_status_that_the_simplex_method_finds),
        cmocka_unit_test(an_hourly_model_loses_its_free_dispatch_and_keeps_its_variable_bounds),
        cmocka_unit_test(a_reduced_cost_of_the_wrong_sign_goes_to_a_row_that_can_take_it),
        cmocka_unit_test(the_residual_of_two_joined_equations_goes_to_the_one_with_larger_terms),
        cmocka_unit_test(a_split_free_variable_becomes_one_column_and_is_split_again),
        cmocka_unit_test(the_stack_grows_in_step_with_a_dense_row),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
