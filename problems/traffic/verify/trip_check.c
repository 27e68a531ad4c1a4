#include "problems/traffic/verify/trip_check.h"

#include "common/base/union_find.h"

static int compare_pairs(const void *left, const void *right)
{
    const pair_trips *a = left, *b = right;
    return a->class != b->class ? a->class - b->class
           : a->from != b->from ? a->from - b->from
                                : a->to - b->to;
}

size_t trip_check_cells(const trip_check *t)
{
    return case_cell(&t->c->costs, t->c->costs.class_count, 0);
}

size_t trip_check_junctions(const trip_check *t)
{
    return (size_t)t->c->costs.class_count * t->scenario->layout.node_of.count;
}

failure *trip_check_open(trip_check *t)
{
    const scenario *s = t->scenario;
    const road_layout *l = &s->layout;
    size_t count = s->trips.volume.count;
    double elasticity = options_number(s->options, "elasticity");
    NEW(&t->memory, t->pairs, count);
    for (int k = 0; k < scenario_class_count(s); k++)
        for (int p = s->first_pair[k]; p < s->first_pair[k + 1]; p++) {
            double pce = verify_class(t->c, k)->pce;
            t->pairs[p] =
                (pair_trips){k, s->trips.from.at[p], s->trips.to.at[p], t->c->trips[p] / pce, 0};
            t->slack += (VERIFY_TOLERANCE + 1e-14 * exp(elasticity)) * t->c->costs.scale[k] *
                        s->trips.volume.at[p] / fmin(pce, 1);
        }
    qsort(t->pairs, count, sizeof *t->pairs, compare_pairs);
    for (size_t p = 0; p < count; p++)
        if (t->pair_count && compare_pairs(&t->pairs[p], &t->pairs[t->pair_count - 1]) == 0)
            t->pairs[t->pair_count - 1].trips += t->pairs[p].trips;
        else
            t->pairs[t->pair_count++] = t->pairs[p];

    NEW(&t->memory, t->junction, l->node_of.count);
    NEW(&t->memory, t->surplus, trip_check_junctions(t));
    NEW(&t->memory, t->listed, 2 * trip_check_cells(t));
    for (int v = 0; v < (int)l->node_of.count; v++)
        t->junction[v] = v;
    for (int a = t->c->costs.link_count; a < t->c->costs.arc_count; a++) {
        int root = root_of(t->junction, l->tail.at[a]);
        t->junction[root_of(t->junction, l->head.at[a])] = root;
    }
    return NULL;
}

void trip_check_clear(trip_check *t)
{
    ZERO(t->listed, 2 * trip_check_cells(t));
    ZERO(t->surplus, trip_check_junctions(t));
    for (size_t p = 0; p < t->pair_count; p++)
        t->pairs[p].listed = 0;
}

pair_trips *trip_check_find_pair(const trip_check *t, int class, int origin, int destination)
{
    const road_layout *l = &t->scenario->layout;
    if (origin < 0 || destination < 0)
        return NULL;
    return bsearch(&(pair_trips){class, l->start[origin], l->end[destination], 0, 0}, t->pairs,
                   t->pair_count, sizeof *t->pairs, compare_pairs);
}

failure *trip_check_pairs(const trip_check *t, bool whole)
{
    for (const pair_trips *p = t->pairs; p < t->pairs + t->pair_count; p++)
        if (!(p->listed <= p->trips + t->slack && p->listed >= (whole ? p->trips : 0) - t->slack))
            return failure_new(WALRAS_BAD_INPUT,
                               "found %.17g trips from zone %s to zone %s, of %.17g", p->listed,
                               scenario_zone_id(t->scenario, p->from),
                               scenario_zone_id(t->scenario, p->to), p->trips);
    return NULL;
}

double trip_check_most_stray(const trip_check *t, int class, int link)
{
    const case_verifier *c = t->c;
    double price =
        (c->price[link] + case_surcharge(&c->costs, class, link)) * verify_class(c, class)->pce;
    return price > 0 ? c->excess / price : INFINITY;
}

failure *trip_check_link(const trip_check *t, const double *listed, int a, bool whole)
{
    for (int k = 0; k < t->c->costs.class_count; k++) {
        double found = listed[case_cell(&t->c->costs, k, a)], flow = verify_vehicles(t->c, k, a);
        if (!(found <= flow + t->slack &&
              (!whole || found >= flow - trip_check_most_stray(t, k, a) - t->slack)))
            return failure_new(WALRAS_BAD_INPUT, "found %.17g vehicles on link %s, of %.17g", found,
                               names_at(&t->scenario->network.link_ids, a), flow);
    }
    return NULL;
}

failure *trip_check_links(const trip_check *t, const double *listed)
{
    for (int a = 0; a < t->c->costs.link_count; a++)
        TRY(trip_check_link(t, listed, a, false));
    return NULL;
}

size_t trip_check_junction(const trip_check *t, int class, int vertex)
{
    return (size_t) class * t->scenario->layout.node_of.count +
           (size_t)root_of(t->junction, vertex);
}

failure *trip_check_balance(const trip_check *t, const double *most)
{
    size_t vertices = t->scenario->layout.node_of.count;
    for (size_t i = 0; i < trip_check_junctions(t); i++)
        if (!(t->surplus[i] >= -t->slack && t->surplus[i] <= (most ? most[i] : 0) + t->slack))
            return failure_new(WALRAS_BAD_INPUT, "the flows are off by %.10g at node %s",
                               t->surplus[i], verify_vertex_id(t->scenario, (int)(i % vertices)));
    return NULL;
}

failure *trip_check_locate(const trip_check *t, const char *stem, const char *ending,
                           failure *failed)
{
    return failure_prefix(failed, "%s/%s: ", t->c->claims.folder,
                          case_file_name(&t->c->costs, stem, ending).name);
}

static failure *list_matrix(trip_check *t, int class, omx *matrix, double *row, int *zone)
{
    for (int z = 0; z < matrix->size; z++)
        zone[z] = names_find(road_zone_ids(&t->scenario->network), names_at(&matrix->zones, z));
    for (int from = 0; from < matrix->size; from++) {
        size_t place = (size_t)(from % OMX_ROWS_PER_CHUNK) * (size_t)matrix->size;
        if (place == 0)
            TRY(omx_read_rows(matrix, from, (int)fmin(OMX_ROWS_PER_CHUNK, matrix->size - from),
                              row));
        for (int to = 0; to < matrix->size; to++) {
            double trips = row[place + (size_t)to];
            pair_trips *pair =
                trips == 0 ? NULL : trip_check_find_pair(t, class, zone[from], zone[to]);
            if (pair)
                pair->listed = trips;
            else if (trips != 0)
                return failure_new(WALRAS_BAD_INPUT,
                                   "%s: found trips from zone %s to zone %s, which has none",
                                   matrix->path.text, names_at(&matrix->zones, from),
                                   names_at(&matrix->zones, to));
        }
    }
    return NULL;
}

failure *trip_check_read_matrices(trip_check *t, const char *stem, const char *what, bool whole)
{
    size_t size = (size_t)names_count(&t->scenario->matrix_zones);
    double *rows = NULL;
    int *zone = NULL;
    NEW(&t->memory, rows, OMX_ROWS_PER_CHUNK * size);
    NEW(&t->memory, zone, size);
    for (int k = 0; size && k < t->c->costs.class_count; k++) {
        omx matrix = {0};
        failure *failed = verify_open_matrix(t->c, stem, k, what, &matrix);
        failed = failed ? failed : list_matrix(t, k, &matrix, rows, zone);
        TRY(failure_first(failed, omx_close(&matrix)));
    }
    return trip_check_locate(t, stem, "omx", trip_check_pairs(t, whole));
}

failure *trip_check_read_name(written_table *row, const names *all, int *number)
{
    const char *text = "";
    TRY(written_text(row, &text));
    *number = names_find(all, text);
    *number = *number < 0 && *text == '\'' ? names_find(all, text + 1) : *number;
    return *number >= 0 ? NULL
                        : scanner_failure(&row->text, "found %s \"%s\", which the study lacks",
                                          row->title, text);
}

failure *trip_check_choose_direction(const trip_check *t, const written_table *row, int from,
                                     int to, int *link)
{
    const road_case *c = &t->c->costs;
    while (*link >= 0 &&
           !(c->links[*link].from == from && c->links[*link].to == to && case_has_link(c, *link)))
        *link = t->scenario->network.next_alike.at[*link];
    return *link >= 0 ? NULL : scanner_failure(&row->text, "found a link between other nodes");
}

failure *trip_check_read_link(const trip_check *t, written_table *row, int *link)
{
    const road_network *n = &t->scenario->network;
    int from = 0, to = 0;
    TRY(trip_check_read_name(row, &n->link_ids, link));
    TRY(trip_check_read_name(row, &n->node_ids, &from));
    TRY(trip_check_read_name(row, &n->node_ids, &to));
    return trip_check_choose_direction(t, row, from, to, link);
}

failure *trip_check_read_flow(const trip_check *t, written_table *row, int *class, double *vehicles)
{
    const char *name = "";
    TRY(written_text(row, &name));
    for (*class = 0; *class < t->c->costs.class_count; ++*class)
        if (file_cell_is(name, verify_class(t->c, *class)->name))
            return written_within(row, 0, INFINITY, vehicles);
    return scanner_failure(&row->text, "found class \"%s\", which the study lacks", name);
}
