/* Files that no inventory lists are known by their names and first bytes: the report, and the
 * tables of results from before there were inventories. So no new table needs a line here. */
#include "runner/inventory.h"

#include "common/io/files.h"
#include "problems/traffic/plan.h"

typedef struct known_table {
    const char *commands; /* separated by | */
    const char *stem, *ending, *first_bytes;
    const char *needs; /* a field of the job's description that must be there, and not no or 0 */
} known_table;

static const char HDF5[] = "\211HDF", GEOJSON[] = "{\"type\":\"FeatureCollection\",";

static const known_table TABLES[] = {
    {"traffic|flow", "link_flows", "csv", "from,to,flow,cost", NULL},
    {"traffic", "schemes", "csv", "scheme,status,", NULL},
    {"traffic", "links", "geojson", GEOJSON, "nodes"},
    {"traffic", "links", "geojson", GEOJSON, "hash of node.csv"},
    {"traffic", "count_comparison", "csv", "link_id,from,to,count,flow,", "counts"},
    {"traffic", "skims", "omx", HDF5, "skims"},
    {"traffic", "select_link", "omx", HDF5, "select-link"},
    {"traffic", "select_link_flows", "csv", "selection,link_id,", "select-link"},
    {"traffic", "trips_made", "omx", HDF5, "elasticity"},
    {"traffic", "turn_flows", "csv", "ib_link_id,from,via,to,", "turn-flows"},
    {"traffic", "path_flows", "csv", "origin,destination,links,", "path-flows"},
    {"flow", "paths", "csv", "commodity,from,to,flow,links\n", NULL},
    {"cutstock", "patterns", "csv", "rolls,stock,waste,pieces\n", NULL},
    {"cutstock", "plan", "txt", "     Rolls        Stock        Waste", NULL},
    {"gap", "assignment", "csv", "job,agent,cost,use\n", NULL},
    {"pmedian", "assignment", "csv", "place,name,median,distance,cost\n", NULL},
    {"pmedian", "medians", "csv", "median,name,customers,cost\n", NULL},
    {"tour", "tour", "csv", "place,distance_to_next\n", NULL},
    {"stochastic|blocks|convex", "decisions", "csv", "column,value\n", NULL},
    {"stochastic|blocks|convex", "prices", "csv", "row,price\n", NULL},
    {"blocks", "blocks", "dec", "PRESOLVED\n0\nNBLOCKS\n", NULL},
    {"convex", "reduced_costs", "csv", "column,reduced_cost\n", NULL},
    {"convex", "rows", "csv", "row,value\n", NULL},
    {"climate", "pathways", "csv", "scenario,region,year", NULL},
    {"climate", "iamc", "csv", "Model,Scenario,Region,Variable,Unit", NULL},
    {"climate", "negishi_weights", "csv", "region,negishi_weight\n", NULL},
    {"couple", "goods", "csv", "good,total,price\n", NULL},
    {"couple", "limits", "csv", "name,relation,bound,value,price\n", NULL},
    {"couple", "costs", "csv", "block,cost\n", NULL},
    {"couple", "quantities", "csv", "block,good,quantity\n", NULL},
    {"couple", "decisions", "csv", "block,column,value\n", NULL},
    {"couple", "mixture", "csv", "block,good,answer,weight,price,quantity\n", NULL},
    {"svm", "model", "txt", "solver_type L2R_L1LOSS_SVC_DUAL\n", NULL},
    {"svm", "predictions", "csv", "label,predicted,score\n", NULL}};

typedef struct opening {
    char text[1024]; /* empty for what is no plain file */
} opening;

static failure *read_opening(const char *folder, const char *name, opening *first)
{
    file_path path;
    TRY(path_join(&path, folder, name));
    FILE *file = path_is_plain_file(path.text) ? fopen(path.text, "rb") : NULL;
    first->text[file ? fread(first->text, 1, sizeof first->text - 1, file) : 0] = '\0';
    if (file)
        fclose(file);
    return NULL;
}

/* `scheme` is NULL for the base. */
static failure *look_for(const known_table *table, const char *scheme, const char *folder,
                         names *found)
{
    char name[128];
    opening first;
    snprintf(name, sizeof name, "%s%s%s.%s", table->stem, scheme ? "." : "",
             scheme ? plan_plain_name(scheme).text : "", table->ending);
    TRY(read_opening(folder, name, &first));
    bool ours = strncmp(first.text, table->first_bytes, strlen(table->first_bytes)) == 0;
    return ours && names_find(found, name) < 0 ? names_add(found, name) : NULL;
}

failure *inventory_infer(const record *description, const stored_result *result, names *found)
{
    const char *command = record_text(description, "command");
    const json_t *schemes = json_object_get(result->summary, "schemes");
    for (const known_table *table = TABLES; command && table < TABLES + COUNT_OF(TABLES); table++) {
        const char *needed = table->needs ? record_text(description, table->needs) : "yes";
        if (!word_among(command, table->commands) || !needed || word_among(needed, "no|0"))
            continue;
        TRY(look_for(table, NULL, result->folder, found));
        for (size_t i = 1; i < json_array_size(schemes); i++)
            TRY(look_for(table,
                         json_string_value(json_object_get(json_array_get(schemes, i), "scheme")),
                         result->folder, found));
    }
    return NULL;
}

failure *inventory_find_report(const char *folder, names *found)
{
    static const char REPORT[] = "report.html";
    opening first;
    TRY(read_opening(folder, REPORT, &first));
    return strstr(first.text, "<title>Walras</title>\n<style>") ? names_add(found, REPORT) : NULL;
}
