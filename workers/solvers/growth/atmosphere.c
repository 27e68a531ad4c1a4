#include "workers/solvers/growth/atmosphere.h"

#include <cblas.h>
#include <math.h>

/* The recursions below give a map's constants with `start` 1 and no input node, and the factors on
 * one node's input with `start` 0. */
static void note(linear_map *map, int count, int node, int input, double value)
{
    *(input < 0 ? &map->constant[node] : &map->rows[(size_t)node * (size_t)count + (size_t)input]) =
        value;
}

static void follow_carbon(atmosphere *a, int input, double (*next)[3])
{
    const physics *p = a->physics;
    double start = input < 0;
    const double first[] = {start * p->carbon, start * p->upper_carbon, start * p->deep_carbon};
    for (int i = 0; i < a->time->count; i++) {
        const double *now = i ? next[a->time->parent[i]] : first;
        double down = p->air_to_upper * now[0] - p->upper_to_air * now[1];
        double deeper = p->upper_to_deep * now[1] - p->deep_to_upper * now[2];
        next[i][0] = now[0] - down + (i == input ? a->time->years / CO2_PER_CARBON : 0);
        next[i][1] = now[1] + down - deeper;
        next[i][2] = now[2] + deeper;
        if (i == 0 && !isnan(p->second_carbon))
            next[i][0] = start * p->second_carbon;
        note(&a->to_carbon, a->time->count, i, input, now[0]);
        note(&a->to_felt, a->time->count, i, input,
             now[0] + p->forcing_lead * (next[i][0] - now[0]));
    }
}

static void follow_heat(atmosphere *a, int input, double (*heat)[3])
{
    const physics *p = a->physics;
    double start = input < 0;
    heat[0][0] = start * p->temperature;
    heat[0][1] = start * p->ocean_temperature;
    note(&a->to_temperature, a->time->count, 0, input, heat[0][0]);
    for (int i = 1; i < a->time->count; i++) {
        double air = heat[a->time->parent[i]][0], ocean = heat[a->time->parent[i]][1];
        double lost =
            p->doubling_forcing / a->sensitivity[i] * air + p->heat_exchange * (air - ocean);
        heat[i][0] = air + p->warming_speed * ((i == input) - lost);
        heat[i][1] = ocean + p->ocean_speed * (air - ocean);
        if (a->time->parent[i] == 0 && !isnan(p->second_temperature))
            heat[i][0] = start * p->second_temperature;
        note(&a->to_temperature, a->time->count, i, input, heat[i][0]);
    }
}

failure *atmosphere_create(atmosphere *a)
{
    size_t count = (size_t)a->time->count;
    double(*states)[3] = NULL;
    double **by_node[] = {&a->to_carbon.constant,
                          &a->to_felt.constant,
                          &a->to_temperature.constant,
                          &a->carbon,
                          &a->felt,
                          &a->forcing,
                          &a->temperature};
    double **square[] = {&a->to_carbon.rows, &a->to_felt.rows, &a->to_temperature.rows, &a->slopes,
                         &a->scaled};
    for (size_t k = 0; k < COUNT_OF(by_node); k++)
        NEW(&a->memory, *by_node[k], count);
    for (size_t k = 0; k < COUNT_OF(square); k++)
        NEW(&a->memory, *square[k], count * count);
    NEW(&a->memory, states, count);
    for (int input = -1; input < a->time->count; input++) {
        follow_carbon(a, input, states);
        follow_heat(a, input, states);
    }
    return NULL;
}

static double apply(const linear_map *map, int count, int node, const double *input)
{
    return map->constant[node] +
           cblas_ddot(node + 1, map->rows + (size_t)node * (size_t)count, 1, input, 1);
}

void atmosphere_advance(atmosphere *a, const double *emissions, int node)
{
    const physics *p = a->physics;
    int count = a->time->count;
    a->carbon[node] = apply(&a->to_carbon, count, node, emissions);
    /* Only a trial step that is far off can empty the atmosphere. */
    a->felt[node] = fmax(apply(&a->to_felt, count, node, emissions), p->preindustrial_carbon / 100);
    a->forcing[node] = p->doubling_forcing * log2(a->felt[node] / p->preindustrial_carbon) +
                       a->other_forcing[node];
    a->temperature[node] = apply(&a->to_temperature, count, node, a->forcing);
}

static void scale_row(atmosphere *a, int node, double factor)
{
    size_t count = (size_t)a->time->count, first = (size_t)node * count;
    for (size_t at = first; at < first + count; at++)
        a->scaled[at] = factor * a->physics->doubling_forcing / M_LN2 * a->to_felt.rows[at];
}

void atmosphere_run(atmosphere *a, const double *emissions)
{
    int n = a->time->count;
    for (int i = 0; i < n; i++) {
        atmosphere_advance(a, emissions, i);
        scale_row(a, i, 1 / a->felt[i]);
    }
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, a->to_temperature.rows, n,
                a->scaled, n, 0, a->slopes, n);
}

void atmosphere_add_curvature(atmosphere *a, const double *weight, double *matrix, int stride)
{
    int n = a->time->count;
    for (int i = 0; i < n; i++)
        scale_row(a, i,
                  -cblas_ddot(n, a->to_temperature.rows + i, n, weight, 1) /
                      (a->felt[i] * a->felt[i]));
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, n, n, n, 1, a->to_felt.rows, n, a->scaled,
                n, 1, matrix, stride);
}
