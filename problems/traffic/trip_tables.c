/* The tables that follow trips: through selected links, by turn and by path, and those made under
 * elastic demand. All are in vehicles. */
#include "problems/traffic/study.h"

#include "formats/omx/omx.h"

static const double *whole(const case_view *v, const char *name)
{
    return record_view(v->results, name, FIELD_DOUBLE, record_count(v->results, name));
}

static const int *whole_ints(const case_view *v, const char *name)
{
    return record_view(v->results, name, FIELD_INT, record_count(v->results, name));
}

/* Ends a row with its class and its vehicles. */
static void print_flow(FILE *to, const traffic_study *t, int class, double flow)
{
    const road_class *k = &t->scenario.plan.classes.at[class];
    fputc(',', to);
    file_print_cell(to, k->name);
    file_print_number(to, flow / k->pce);
    fputc('\n', to);
}

static void print_selected(FILE *to, const void *context)
{
    const traffic_study *t = ((const case_table *)context)->study;
    const case_view *v = ((const case_table *)context)->view;
    const double *flow = whole(v, "selected_flow");
    fputs("selection,link_id,from,to,class,flow\n", to);
    for (int selection = 0; selection < t->selection_count; selection++)
        for (int k = 0; k < t->class_count; k++, flow += v->costs.arc_count)
            for (int a = 0; a < v->costs.link_count; a++) {
                if (flow[a] == 0)
                    continue;
                file_print_cell(to, names_at(&t->selections, selection));
                fputc(',', to);
                print_link_names(to, &t->scenario.network, a);
                print_flow(to, t, k, flow[a]);
            }
}

static void print_turns(FILE *to, const void *context)
{
    const traffic_study *t = ((const case_table *)context)->study;
    const case_view *v = ((const case_table *)context)->view;
    const road_network *n = &t->scenario.network;
    const int *in = whole_ints(v, "turn_in"), *out = whole_ints(v, "turn_out");
    const double *flow = whole(v, "turn_flow");
    fputs("ib_link_id,from,via,to,ob_link_id,class,flow\n", to);
    for (size_t turn = 0; turn < record_count(v->results, "turn_in"); turn++)
        for (int k = 0; k < t->class_count; k++, flow++) {
            if (*flow == 0)
                continue;
            print_link_names(to, n, in[turn]);
            fputc(',', to);
            file_print_cell(to, names_at(&n->node_ids, n->links.at[out[turn]].to));
            fputc(',', to);
            file_print_cell(to, names_at(&n->link_ids, out[turn]));
            print_flow(to, t, k, *flow);
        }
}

static int class_of_pair(const traffic_study *t, int pair)
{
    int k = 0;
    while (pair >= t->first_pair[k + 1])
        k++;
    return k;
}

/* The ids go between semicolons, in one quoted cell. */
static void print_path(FILE *to, const road_network *n, const int *links, int count)
{
    fputs(count && strchr("=+-@", *names_at(&n->link_ids, *links)) ? ",\"'" : ",\"", to);
    for (int i = 0; i < count; i++) {
        fputs(i ? ";" : "", to);
        for (const char *c = names_at(&n->link_ids, links[i]); *c; c++)
            fputs(*c == '"' ? "\"\"" : (char[]){*c, 0}, to);
    }
    fputc('"', to);
}

static void print_paths(FILE *to, const void *context)
{
    const traffic_study *t = ((const case_table *)context)->study;
    const case_view *v = ((const case_table *)context)->view;
    const scenario *s = &t->scenario;
    const int *pair = whole_ints(v, "route_pair"), *length = whole_ints(v, "route_length");
    const int *links = whole_ints(v, "route_links");
    const double *flow = whole(v, "route_flow");
    size_t count = record_count(v->results, "route_pair");
    fputs("origin,destination,links,class,flow\n", to);
    for (size_t r = 0; r < count; links += length[r++]) {
        file_print_cell(to, scenario_zone_id(s, s->trips.from.at[pair[r]]));
        fputc(',', to);
        file_print_cell(to, scenario_zone_id(s, s->trips.to.at[pair[r]]));
        print_path(to, &s->network, links, length[r]);
        print_flow(to, t, class_of_pair(t, pair[r]), flow[r]);
    }
}

/* One matrix for each class, from trips by given pair. */
static failure *write_by_pair(const traffic_study *t, omx *file, const char *what,
                              const double *trips, double *matrix)
{
    const scenario *s = &t->scenario;
    size_t size = (size_t)file->size;
    for (int k = 0; k < t->class_count; k++) {
        ZERO(matrix, size * size);
        for (int p = t->first_pair[k]; p < t->first_pair[k + 1]; p++) {
            int row = names_find(&s->matrix_zones, scenario_zone_id(s, s->trips.from.at[p]));
            int column = names_find(&s->matrix_zones, scenario_zone_id(s, s->trips.to.at[p]));
            matrix[(size_t)row * size + (size_t)column] += trips[p] / s->plan.classes.at[k].pce;
        }
        TRY(omx_write_rows(file, matrix_name_for(&s->plan, k, what).text, 0, file->size, matrix));
    }
    return NULL;
}

/* `count` is that of the selections, or 0 for the trips made. */
static failure *write_matrices(const traffic_study *t, const char *folder, case_file name,
                               const double *trips, int count)
{
    omx file;
    size_t size = (size_t)names_count(&t->scenario.matrix_zones);
    double *matrix = size ? malloc(size * size * sizeof *matrix) : NULL;
    if (!matrix)
        return size ? failure_no_memory() : NULL;
    failure *failed = omx_create(&file, folder, name.name, &t->scenario.matrix_zones);
    for (int i = 0; !failed && i < (count ? count : 1);
         i++, trips += t->first_pair[t->class_count]) {
        char what[32];
        snprintf(what, sizeof what, "selection_%d", i + 1);
        failed = write_by_pair(t, &file, count ? what : "trips", trips, matrix);
    }
    free(matrix);
    return failure_first(failed, omx_close(&file));
}

failure *trip_tables_write(const traffic_study *t, const case_view *v, const char *folder)
{
    const road_case *c = &v->costs;
    const case_table table = {t, v};
    if (whole(v, "selected_trips")) {
        TRY(file_write(folder, case_file_name(c, "select_link_flows", "csv").name, print_selected,
                       &table));
        TRY(write_matrices(t, folder, case_file_name(c, "select_link", "omx"),
                           whole(v, "selected_trips"), t->selection_count));
    }
    if (whole(v, "trips_made"))
        TRY(write_matrices(t, folder, case_file_name(c, "trips_made", "omx"),
                           whole(v, "trips_made"), 0));
    if (options_on(t->scenario.options, "turn-flows"))
        TRY(file_write(folder, case_file_name(c, "turn_flows", "csv").name, print_turns, &table));
    if (options_on(t->scenario.options, "path-flows"))
        TRY(file_write(folder, case_file_name(c, "path_flows", "csv").name, print_paths, &table));
    return NULL;
}
