/* The results as tidy tables, as the IAMC table that pyam reads, and as arrays. */
#include "problems/climate/tables.h"

#include "common/base/number.h"
#include "common/io/files.h"

#include <math.h>

const variable CLIMATE_VARIABLES[REGIONALS + GLOBALS] = {
    {"carbon_price", "Price|Carbon", "US$/t CO2", 1, false},
    {"emissions", "Emissions|CO2", "Mt CO2/yr", 1000, true},
    {"gross_output", "GDP|Gross", "billion US$/yr", 1000, true},
    {"output", "GDP", "billion US$/yr", 1000, true},
    {"consumption", "Consumption", "billion US$/yr", 1000, true},
    {"capital", "Capital Stock", "billion US$", 1000, true},
    {"savings", "Savings Rate", "%", 100, false},
    {"control", "Emissions Control Rate", "%", 100, false},
    {"net_exports", "Trade|Goods", "billion US$/yr", 1000, true},
    {"permit_sales", "Trade|Emissions Allowances|Volume", "Mt CO2/yr", 1000, true},
    {"temperature", "Temperature|Global Mean", "K", 1, false},
    {"concentration", "Concentration|CO2", "ppm", 1, false},
    {"forcing", "Forcing", "W/m2", 1, false},
    {"goods_price", "Price|Goods|Present Value", "1", 1, false}};

typedef struct report {
    const markets *markets;
    const climate_model *world;
    const accounts *accounts;
} report;

static double value_of(const report *p, int which, int r, int node)
{
    const climate_model *w = p->world;
    size_t cell = world_cell(w, r, node);
    const economy *e = &w->economy[cell];
    bool trade = w->policy == TRADE;
    const double all[REGIONALS + GLOBALS] = {
        p->accounts->carbon_price[cell],
        e->emissions,
        e->gross,
        e->output,
        p->accounts->consumption[cell],
        e->capital,
        w->plan[cell].rate[SAVINGS],
        w->plan[cell].rate[CONTROL],
        e->spent - p->accounts->consumption[cell],
        trade ? w->permits[cell] - e->emissions : 0,
        w->air.temperature[node],
        w->air.carbon[node] / CARBON_PER_PPM,
        w->air.forcing[node],
        trade ? p->markets->goods_price[node] / w->probability[node] : NAN};
    return all[which];
}

/* Region -1 is the world. */
static void print_names(FILE *file, const climate_model *w, int scenario, int r)
{
    const csv_rows *listed = &w->in.scenarios;
    file_print_cell(file,
                    listed->rows ? csv_rows_text(listed, scenario, SCENARIO_NAME) : "default");
    fputc(',', file);
    file_print_cell(file, r < 0 ? "World" : csv_rows_text(&w->in.regions, r, REGION_NAME));
}

static void print_tidy(FILE *file, const void *context)
{
    const report *p = context;
    const climate_model *w = p->world;
    fputs("scenario,region,year", file);
    for (int which = 0; which < REGIONALS + GLOBALS; which++)
        fprintf(file, ",%s", CLIMATE_VARIABLES[which].column);
    for (int s = 0; s < w->scenarios; s++)
        for (int r = 0; r < w->regions; r++)
            for (int t = 0; t < w->periods; t++) {
                fputc('\n', file);
                print_names(file, w, s, r);
                file_print_number(file, world_year(w, world_node(w, s, t)));
                for (int which = 0; which < REGIONALS + GLOBALS; which++)
                    file_print_number(file, value_of(p, which, r, world_node(w, s, t)));
            }
    fputc('\n', file);
}

static void print_series(FILE *file, const report *p, int scenario, int r, int which)
{
    const climate_model *w = p->world;
    const variable *v = &CLIMATE_VARIABLES[which];
    fputs("Walras,", file);
    print_names(file, w, scenario, r);
    fprintf(file, ",%s,%s", v->iamc, v->unit);
    for (int t = 0; t < w->periods; t++) {
        int node = world_node(w, scenario, t);
        double value = value_of(p, which, r < 0 ? 0 : r, node);
        for (int other = 1; r < 0 && v->adds_up && other < w->regions; other++)
            value += value_of(p, which, other, node);
        file_print_number(file, v->factor * value);
    }
    fputc('\n', file);
}

static void print_iamc(FILE *file, const void *context)
{
    const report *p = context;
    const climate_model *w = p->world;
    fputs("Model,Scenario,Region,Variable,Unit", file);
    for (int t = 0; t < w->periods; t++)
        file_print_number(file, world_year(w, t));
    fputc('\n', file);
    for (int s = 0; s < w->scenarios; s++)
        for (int which = 0; which < REGIONALS + GLOBALS; which++) {
            for (int r = 0; which < REGIONALS && r < w->regions; r++)
                print_series(file, p, s, r, which);
            if (which < REGIONALS ? CLIMATE_VARIABLES[which].adds_up && w->regions > 1
                                  : !isnan(value_of(p, which, 0, 0)))
                print_series(file, p, s, -1, which);
        }
}

static void print_weights(FILE *file, const void *context)
{
    const report *p = context;
    fputs("region,negishi_weight\n", file);
    for (int r = 0; r < p->world->regions; r++) {
        file_print_cell(file, csv_rows_text(&p->world->in.regions, r, REGION_NAME));
        file_print_number(file, p->accounts->negishi[r]);
        fputc('\n', file);
    }
}

failure *climate_put_arrays(const markets *m, const accounts *a, record *to)
{
    const climate_model *w = m->world;
    const report p = {m, w, a};
    for (int which = 0; which < REGIONALS + GLOBALS; which++) {
        int regions = which < REGIONALS ? w->regions : 1;
        double *values = NULL;
        RECORD_ADD(to, CLIMATE_VARIABLES[which].column, values,
                   (size_t)w->scenarios * (size_t)regions * (size_t)w->periods);
        for (int s = 0; s < w->scenarios; s++)
            for (int r = 0; r < regions; r++)
                for (int t = 0; t < w->periods; t++)
                    *values++ = value_of(&p, which, r, world_node(w, s, t));
    }
    return NULL;
}

failure *climate_write(const markets *m, const accounts *a, stored_result *to)
{
    const climate_model *w = m->world;
    const report p = {m, w, a};
    TRY(climate_put_arrays(m, a, &to->solution));
    if (w->policy == TRADE)
        TRY(file_write(to->folder, "negishi_weights.csv", print_weights, &p));
    TRY(file_write(to->folder, "iamc.csv", print_iamc, &p));
    return file_write(to->folder, "pathways.csv", print_tidy, &p);
}
