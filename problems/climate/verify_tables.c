/* Holds the written tables to the stored arrays, which verify.c has held to the equations. */
#include "problems/climate/verify_tables.h"

#include "common/base/number.h"
#include "problems/climate/tables.h"
#include "problems/family/claims.h"
#include "problems/family/written_table.h"

/* Sums over the regions and changes of unit may differ by this share. */
static const double ROUNDING = 1e-12;

typedef struct tables {
    const climate_model *world;
    const record *stored;
    const double *values[REGIONALS + GLOBALS];
    arena memory;
} tables;

static double value_of(const tables *c, int which, int s, int r, int t)
{
    const climate_model *w = c->world;
    size_t series = which < REGIONALS ? (size_t)s * (size_t)w->regions + (size_t)r : (size_t)s;
    return c->values[which][series * (size_t)w->periods + (size_t)t];
}

/* Region -1 is the world. */
static failure *check_names(written_table *row, const climate_model *w, int s, int r)
{
    const csv_rows *listed = &w->in.scenarios;
    EXPECT_CELLS(row, CELL_TEXT(listed->rows ? csv_rows_text(listed, s, SCENARIO_NAME) : "default"),
                 CELL_TEXT(r < 0 ? "World" : csv_rows_text(&w->in.regions, r, REGION_NAME)));
    return NULL;
}

static failure *check_pathway(written_table *row, const tables *c, int s, int r)
{
    for (int t = 0; t < c->world->periods; t++) {
        TRY(written_row(row));
        TRY(check_names(row, c->world, s, r));
        EXPECT_CELLS(row, CELL_EXACT(world_year(c->world, t)));
        for (int which = 0; which < REGIONALS + GLOBALS; which++)
            EXPECT_CELLS(row, CELL_EXACT(value_of(c, which, s, r, t)));
    }
    return NULL;
}

static failure *check_pathways(written_table *row, void *context)
{
    const tables *c = context;
    for (int s = 0; s < c->world->scenarios; s++)
        for (int r = 0; r < c->world->regions; r++)
            TRY(check_pathway(row, c, s, r));
    return NULL;
}

static failure *check_series(written_table *row, const tables *c, int which, int s, int r)
{
    const variable *v = &CLIMATE_VARIABLES[which];
    int first = r < 0 ? 0 : r, count = r < 0 && v->adds_up ? c->world->regions : 1;
    TRY(written_row(row));
    EXPECT_CELLS(row, CELL_TEXT("Walras"));
    TRY(check_names(row, c->world, s, r));
    EXPECT_CELLS(row, CELL_TEXT(v->iamc), CELL_TEXT(v->unit));
    for (int t = 0; t < c->world->periods; t++) {
        sized_sum sum = {0};
        for (int each = first; each < first + count; each++)
            sized_add(&sum, v->factor * value_of(c, which, s, each, t));
        EXPECT_CELLS(row, CELL_NEAR((double)sum.value, ROUNDING * sum.size));
    }
    return NULL;
}

static failure *check_iamc(written_table *row, void *context)
{
    const tables *c = context;
    int regions = c->world->regions;
    for (int s = 0; s < c->world->scenarios; s++)
        for (int which = 0; which < REGIONALS + GLOBALS; which++) {
            for (int r = 0; which < REGIONALS && r < regions; r++)
                TRY(check_series(row, c, which, s, r));
            if (which < REGIONALS ? CLIMATE_VARIABLES[which].adds_up && regions > 1
                                  : !isnan(*c->values[which]))
                TRY(check_series(row, c, which, s, -1));
        }
    return NULL;
}

/* A planner with these weights gives all regions the same weighted marginal utility. */
static failure *check_weights(written_table *row, void *context)
{
    tables *c = context;
    const climate_model *w = c->world;
    const double *consumption = NULL;
    double *weight = NULL, sum = 0;
    RECORD_VIEW(c->stored, "consumption", consumption, record_count(c->stored, "consumption"));
    NEW(&c->memory, weight, w->regions);
    for (int r = 0; r < w->regions; r++, consumption += w->periods)
        sum += weight[r] = pow(*consumption, w->region[r].elasticity) / w->region[r].nodes->utility;
    for (int r = 0; r < w->regions; r++) {
        TRY(written_row(row));
        EXPECT_CELLS(row, CELL_TEXT(csv_rows_text(&w->in.regions, r, REGION_NAME)),
                     CELL_NEAR(weight[r] / sum, 1e-9 * weight[r] / sum));
    }
    return NULL;
}

static failure *check(tables *c, const char *folder)
{
    const climate_model *w = c->world;
    const char *tidy = "scenario,region,year", *iamc = "Model,Scenario,Region,Variable,Unit";
    for (int which = 0; which < REGIONALS + GLOBALS; which++) {
        const char *name = CLIMATE_VARIABLES[which].column;
        size_t regions = which < REGIONALS ? (size_t)w->regions : 1;
        RECORD_VIEW(c->stored, name, c->values[which],
                    regions * (size_t)w->scenarios * (size_t)w->periods);
        NEED(tidy = arena_format(&c->memory, "%s,%s", tidy, name));
    }
    for (int t = 0; t < w->periods; t++)
        NEED(iamc = arena_format(&c->memory, "%s,%s", iamc, number_format(world_year(w, t)).text));
    TRY(written_check(folder, "pathways.csv", tidy, check_pathways, c));
    TRY(written_check(folder, "iamc.csv", iamc, check_iamc, c));
    if (w->policy != TRADE)
        return NULL;
    return written_check(folder, "negishi_weights.csv", "region,negishi_weight", check_weights, c);
}

failure *climate_verify_tables(const climate_model *w, const stored_result *result)
{
    tables c = {w, &result->solution, .memory = {0}};
    failure *failed = check(&c, result->folder);
    arena_free(&c.memory);
    return failed;
}
