/* Checks the skims by Dijkstra's algorithm. Where shortest paths tie, their times, distances and
 * tolls may differ, so each cell must lie between the least and the most that any of them has. */
#include "problems/traffic/verify/verifier.h"

enum { COST, TIME, DISTANCE, TOLL, SKIMS };
static const char *const NAMES[SKIMS] = {"cost", "time", "distance", "toll"};

/* Paths tie if their prices differ by less than this share. */
static const double TIE = 1e-11;

typedef struct span {
    double least[SKIMS], most[SKIMS];
    double size[SKIMS]; /* the most of the terms' sum without signs; NaN if a term is not known */
} span;

typedef struct skim_check {
    case_verifier *c;
    const graph *graph;
    dijkstra *search;
    omx matrix[SKIMS];
    double *rows[SKIMS];
    int *zone;     /* by row; -1 for one without links */
    double *price; /* by sorted arc, as are the next two */
    double (*of_arc)[SKIMS];
    bool *tight;          /* it is on a shortest path */
    int *waiting, *ready; /* by node: its tight arcs in that are not yet followed; and a queue */
    span *to_node;
    arena memory;
} skim_check;

failure *verify_open_matrix(const case_verifier *c, const char *stem, int class, const char *what,
                            omx *matrix)
{
    const scenario *s = c->costs.scenario;
    file_path path;
    TRY(path_join(&path, c->claims.folder, case_file_name(&c->costs, stem, "omx").name));
    if (!path_exists(path.text))
        return failure_new(WALRAS_BAD_INPUT, "%s is missing", path.text);
    TRY(omx_open(matrix, path.text, matrix_name_for(&s->plan, class, what).text, NULL, "zone"));
    bool same = matrix->size == names_count(&s->matrix_zones);
    for (int z = 0; same && z < matrix->size; z++)
        same = strcmp(names_at(&matrix->zones, z), names_at(&s->matrix_zones, z)) == 0;
    return same
               ? NULL
               : failure_new(WALRAS_BAD_INPUT, "%s: found other zones than the study's", path.text);
}

static void price_arcs(skim_check *s, int k)
{
    const case_verifier *c = s->c;
    for (int a = 0; a < s->graph->link_count; a++) {
        int given = s->graph->given_link[a];
        size_t cell = case_cell(&c->costs, k, given);
        double surcharge = case_surcharge(&c->costs, k, given);
        s->price[a] = fmax(0, c->price[given] + surcharge);
        s->of_arc[a][COST] = c->time[given] + surcharge;
        s->of_arc[a][TIME] = c->time[given] + c->costs.penalty[cell];
        s->of_arc[a][DISTANCE] = verify_link(c, given)->length;
        s->of_arc[a][TOLL] = c->costs.toll[cell];
    }
}

/* Whether all tight arcs into the arc's tail come from its head, as with a centroid whose
 * connectors cost nothing. No path then takes it. */
static bool only_turns_back(const skim_check *s, int arc)
{
    const graph *g = s->graph;
    bool entered = false;
    for (int in = g->first_in[g->tail[arc]]; in < g->first_in[g->tail[arc] + 1]; in++) {
        if (s->tight[in] && g->tail[in] != g->head[arc])
            return false;
        entered |= s->tight[in];
    }
    return entered;
}

static void find_tight_arcs(skim_check *s, int origin)
{
    const graph *g = s->graph;
    const double *distance = s->search->distance;
    for (int a = 0; a < g->link_count; a++)
        s->tight[a] = g->head[a] != origin && g->head[a] != g->tail[a] &&
                      isfinite(distance[g->head[a]]) &&
                      distance[g->tail[a]] + s->price[a] <= distance[g->head[a]] * (1 + TIE);
    for (bool dropped = true; dropped;) {
        dropped = false;
        for (int a = 0; a < g->link_count; a++)
            if (s->tight[a] && s->price[a] <= 2 * TIE * distance[g->head[a]] &&
                only_turns_back(s, a)) {
                s->tight[a] = false;
                dropped = true;
            }
    }
}

static void widen(span *to, const span *from, const double *step)
{
    for (int i = 0; i < SKIMS; i++) {
        double least = from->least[i] + step[i], most = from->most[i] + step[i];
        double size = from->size[i] + fabs(step[i]);
        to->least[i] = least < to->least[i] ? least : to->least[i];
        to->most[i] = most > to->most[i] ? most : to->most[i];
        to->size[i] = size > to->size[i] || isnan(size) ? size : to->size[i];
    }
}

/* In topological order. Nodes on or beyond a cycle that costs nothing are left waiting. */
static void find_spans(skim_check *s, int origin)
{
    static const span EMPTY = {{INFINITY, INFINITY, INFINITY, INFINITY},
                               {-INFINITY, -INFINITY, -INFINITY, -INFINITY},
                               {0}};
    const graph *g = s->graph;
    dijkstra_run(s->search, s->price, origin);
    find_tight_arcs(s, origin);
    for (int v = 0; v < g->node_count; v++) {
        s->to_node[v] = v == origin ? (span){.size = {0}} : EMPTY;
        s->waiting[v] = 0;
        for (int in = g->first_in[v]; in < g->first_in[v + 1]; in++)
            s->waiting[v] += s->tight[in];
    }
    s->ready[0] = origin;
    for (int done = 0, count = 1; done < count; done++)
        for (int v = s->ready[done], i = g->first_out[v]; i < g->first_out[v + 1]; i++) {
            int a = g->out_link[i];
            if (!s->tight[a])
                continue;
            widen(&s->to_node[g->head[a]], &s->to_node[v], s->of_arc[a]);
            if (--s->waiting[g->head[a]] == 0)
                s->ready[count++] = g->head[a];
        }
}

static bool fits(const skim_check *s, int i, int node, double found)
{
    const span *all = &s->to_node[node];
    double distance = s->search->distance[node];
    if (i == COST && !s->c->system && fabs(found - distance) <= VERIFY_TOLERANCE * distance)
        return true;
    if (s->waiting[node]) {
        claims_note_unchecked(s->c->study->findings,
                              "distances and tolls in the skims beyond a cycle that costs nothing");
        return i != COST || s->c->system;
    }
    /* A subsidy may cancel the time. */
    double slack = VERIFY_TOLERANCE * (all->size[i] + (i == COST ? all->size[TIME] : 0));
    return isnan(slack) || (found >= all->least[i] - slack && found <= all->most[i] + slack);
}

/* On any path, the cost is the time plus what the class makes of the toll and the distance. */
static bool adds_up(const skim_check *s, const road_class *class, size_t cell)
{
    double time = s->rows[TIME][cell], toll = class->toll_factor * s->rows[TOLL][cell];
    double distance =
        class->distance_factor != 0 ? class->distance_factor * s->rows[DISTANCE][cell] : 0;
    return fabs(time + toll + distance - s->rows[COST][cell]) <=
           VERIFY_TOLERANCE * (time + fabs(toll) + distance);
}

static failure *check_row(skim_check *s, const road_class *class, int row, size_t first_cell)
{
    const road_layout *layout = &s->c->costs.scenario->layout;
    const names *zones = &s->matrix->zones;
    if (s->zone[row] >= 0)
        find_spans(s, layout->start[s->zone[row]]);
    for (int column = 0; column < s->matrix->size; column++) {
        int node = s->zone[row] < 0 || s->zone[column] < 0 ? -1 : layout->end[s->zone[column]];
        bool reached = node >= 0 && isfinite(s->search->distance[node]);
        for (int i = 0; i < SKIMS; i++) {
            double found = s->rows[i][first_cell + (size_t)column];
            bool sound = i != TIME || !reached || adds_up(s, class, first_cell + (size_t)column);
            if (row == column ? found == 0
                : reached     ? sound && fits(s, i, node, found)
                              : found == INFINITY)
                continue;
            return failure_new(WALRAS_BAD_INPUT,
                               "%s: found %s %.17g from zone %s to zone %s, which is that of no "
                               "shortest path",
                               s->matrix[i].path.text, s->matrix[i].matrix_name, found,
                               names_at(zones, row), names_at(zones, column));
        }
    }
    return NULL;
}

static failure *check_class(skim_check *s, int k, int size)
{
    price_arcs(s, k);
    for (int i = 0; i < SKIMS; i++)
        TRY(verify_open_matrix(s->c, "skims", k, NAMES[i], &s->matrix[i]));
    for (int row = 0; row < size; row++) {
        int place = row % OMX_ROWS_PER_CHUNK, count = (int)fmin(OMX_ROWS_PER_CHUNK, size - row);
        for (int i = 0; place == 0 && i < SKIMS; i++)
            TRY(omx_read_rows(&s->matrix[i], row, count, s->rows[i]));
        TRY(check_row(s, verify_class(s->c, k), row, (size_t)place * (size_t)size));
    }
    return NULL;
}

static failure *check(skim_check *s)
{
    const scenario *study = s->c->costs.scenario;
    const graph *g = s->graph;
    int size = names_count(&study->matrix_zones);
    NEW(&s->memory, s->zone, size);
    NEW(&s->memory, s->price, g->link_count);
    NEW(&s->memory, s->of_arc, g->link_count);
    NEW(&s->memory, s->tight, g->link_count);
    NEW(&s->memory, s->waiting, g->node_count);
    NEW(&s->memory, s->ready, g->node_count);
    NEW(&s->memory, s->to_node, g->node_count);
    for (int i = 0; i < SKIMS; i++)
        NEW(&s->memory, s->rows[i], (size_t)OMX_ROWS_PER_CHUNK * (size_t)size);
    for (int row = 0; row < size; row++)
        s->zone[row] =
            names_find(road_zone_ids(&study->network), names_at(&study->matrix_zones, row));
    failure *failed = NULL;
    for (int k = 0; size && !failed && k < s->c->costs.class_count; k++) {
        failed = check_class(s, k, size);
        for (int i = 0; i < SKIMS; i++)
            failed = failure_first(failed, omx_close(&s->matrix[i]));
    }
    return failed;
}

failure *verify_check_skims(case_verifier *c)
{
    const scenario *study = c->costs.scenario;
    skim_check s = {c, &study->layout.roads, .search = &c->study->search.forwards};
    failure *failed = options_on(study->options, "skims") ? check(&s) : NULL;
    arena_free(&s.memory);
    return failed;
}
