/* Links in their places: as GeoJSON, and as the arrays of a stored solution from which the report
 * draws its map. */
#include "problems/traffic/study.h"

#include "common/base/number.h"

static bool is_placed(const road_network *n, const road_link *link)
{
    const road_node *from = &n->nodes.at[link->from], *to = &n->nodes.at[link->to];
    return isfinite(from->x + from->y + to->x + to->y);
}

bool map_has_places(const road_network *n)
{
    size_t a = 0;
    while (a < n->links.count && !is_placed(n, &n->links.at[a]))
        a++;
    return a < n->links.count;
}

static failure *store_names(record *to, const char *name, const names *all)
{
    RECORD_PUT(to, name, all->text.at, all->text.count);
    return NULL;
}

/* `map_links` has for each link its two nodes, its name among the words, and its bends. */
failure *map_store(const road_network *n, record *solution)
{
    int *links = NULL;
    double *places = NULL;
    RECORD_ADD(solution, "map_links", links, 5 * n->links.count);
    for (const road_link *l = n->links.at; l < n->links.at + n->links.count; l++, links += 5)
        COPY(links, ((int[]){l->from, l->to, l->name, l->first_bend, l->bend_count}), 5);
    RECORD_ADD(solution, "map_places", places, 2 * n->nodes.count);
    for (const road_node *v = n->nodes.at; v < n->nodes.at + n->nodes.count; v++) {
        *places++ = v->x;
        *places++ = v->y;
    }
    RECORD_PUT(solution, "map_bends", n->bends.at, n->bends.count);
    TRY(store_names(solution, "map_node_ids", &n->node_ids));
    TRY(store_names(solution, "map_link_ids", &n->link_ids));
    return store_names(solution, "map_words", &n->words);
}

/* Flow, time and load for each link. One that is closed has no time, and one that is not there has
 * no flow either. */
failure *map_store_case(const case_view *v, record *solution)
{
    char name[FIELD_NAME_SIZE];
    double *values = NULL;
    snprintf(name, sizeof name, "map_case_%d", v->costs.scheme);
    RECORD_ADD(solution, name, values, 3 * (size_t)v->costs.link_count);
    for (int a = 0; a < v->costs.link_count; a++) {
        *values++ = case_has_link(&v->costs, a) ? v->flow[a] : NAN;
        *values++ = case_is_open(&v->costs, a) ? v->time[a] : NAN;
        *values++ = view_load(v, a);
    }
    return NULL;
}

static void print_text(FILE *to, const char *key, const char *text)
{
    fprintf(to, "\"%s\":", key);
    file_print_json_text(to, text);
    fputc(',', to);
}

static void print_value(FILE *to, const char *key, const char *class, double value)
{
    fprintf(to, ",\"%s%s\":%s", key, class, isfinite(value) ? number_format(value).text : "null");
}

static void print_properties(FILE *to, const case_view *v, int a)
{
    const scenario *s = v->costs.scenario;
    const road_network *n = &s->network;
    const road_link *link = &v->costs.links[a];
    print_text(to, "link_id", names_at(&n->link_ids, a));
    print_text(to, "name", names_at(&n->words, link->name));
    print_text(to, "from", names_at(&n->node_ids, link->from));
    print_text(to, "to", names_at(&n->node_ids, link->to));
    fprintf(to, "\"flow\":%s", number_format(v->flow[a]).text);
    print_value(to, "time", "", case_is_open(&v->costs, a) ? v->time[a] : NAN);
    print_value(to, "capacity", "", link->capacity);
    print_value(to, "volume_to_capacity", "", view_load(v, a));
    if (v->queue)
        print_value(to, "queue_delay", "", v->queue[a]);
    for (int k = 0; plan_names_classes(&s->plan) && k < v->costs.class_count; k++)
        print_value(to, "flow_", plan_plain_name(s->plan.classes.at[k].name).text,
                    view_vehicles(v, k, a));
}

static void print_point(FILE *to, const char *before, double x, double y)
{
    fprintf(to, "%s[%s,%s]", before, number_format(x).text, number_format(y).text);
}

static void print_line(FILE *to, const road_network *n, const road_link *link)
{
    const road_node *from = &n->nodes.at[link->from], *end = &n->nodes.at[link->to];
    print_point(to, "{\"type\":\"LineString\",\"coordinates\":[", from->x, from->y);
    size_t first = (size_t)link->first_bend;
    for (size_t i = first; i < first + (size_t)link->bend_count; i++)
        print_point(to, ",", n->bends.at[2 * i], n->bends.at[2 * i + 1]);
    print_point(to, ",", end->x, end->y);
    fputs("]}", to);
}

static void print_features(FILE *to, const void *context)
{
    const case_view *v = context;
    const road_network *n = &v->costs.scenario->network;
    fputs("{\"type\":\"FeatureCollection\",", to);
    /* The standard knows only longitude and latitude, but GDAL reads this older member. */
    if (n->crs[0] && strcmp(n->crs, "4326") != 0)
        fprintf(to, "\"crs\":{\"type\":\"name\",\"properties\":{\"name\":\"EPSG:%s\"}},", n->crs);
    fputs("\"features\":[", to);
    for (int a = 0; a < v->costs.link_count; a++) {
        if (!case_has_link(&v->costs, a))
            continue;
        fprintf(to, "%s\n{\"type\":\"Feature\",\"properties\":{", a ? "," : "");
        print_properties(to, v, a);
        fputs("},\"geometry\":", to);
        if (is_placed(n, &n->links.at[a]))
            print_line(to, n, &n->links.at[a]);
        else
            fputs("null", to);
        fputc('}', to);
    }
    fputs("\n]}\n", to);
}

failure *map_write_geojson(const case_view *v, const char *folder)
{
    return file_write(folder, case_file_name(&v->costs, "links", "geojson").name, print_features,
                      v);
}
