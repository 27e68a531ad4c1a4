/* Writes the skims of a case, a few rows at a time. */
#include "problems/traffic/study.h"

#include "formats/omx/omx.h"
#include "problems/traffic/skimmer.h"

static const char *const NAMES[SKIMS] = {"cost", "time", "distance", "toll"};

typedef struct skim_file {
    const traffic_study *study;
    omx file;
    router router;
    skimmer skimmer;
    double *rows[SKIMS];
    arena memory;
} skim_file;

static failure *set_up(skim_file *f)
{
    const traffic_study *t = f->study;
    const graph *g = &t->routing.graph;
    const names *zones = &t->scenario.matrix_zones;
    const int *number = NULL;
    int size = names_count(zones);
    TRY(router_create(&f->router, g, t->routing.method, size));
    TRY(skimmer_create(&f->skimmer, &f->memory, &f->router, size));
    for (int i = 0; i < SKIMS; i++)
        NEW(&f->memory, f->rows[i], (size_t)LANES * (size_t)size);
    RECORD_VIEW(&t->job->problem, "node_order", number, g->node_count);
    for (int row = 0; row < size; row++) {
        int zone = names_find(road_zone_ids(&t->scenario.network), names_at(zones, row));
        f->skimmer.start[row] = zone < 0 ? -1 : number[t->scenario.layout.start[zone]];
        f->skimmer.end[row] = zone < 0 ? -1 : number[t->scenario.layout.end[zone]];
    }
    return NULL;
}

static failure *skim_class(skim_file *f, const case_view *v, int class)
{
    int size = f->file.size;
    TRY(skimmer_choose_class(&f->skimmer, v, class));
    for (int first = 0; first < size; first += LANES) {
        int count = size - first < LANES ? size - first : LANES, rows[LANES];
        for (int lane = 0; lane < count; lane++)
            rows[lane] = first + lane;
        skimmer_search(&f->skimmer, rows, count);
        for (int lane = 0; lane < count; lane++) {
            double *cells[SKIMS];
            for (int i = 0; i < SKIMS; i++)
                cells[i] = f->rows[i] + (size_t)lane * (size_t)size;
            skimmer_read_row(&f->skimmer, lane, rows[lane], cells);
        }
        for (int i = 0; i < SKIMS; i++)
            TRY(omx_write_rows(&f->file,
                               matrix_name_for(&f->study->scenario.plan, class, NAMES[i]).text,
                               first, count, f->rows[i]));
    }
    return NULL;
}

failure *skims_write(const traffic_study *t, const case_view *v, const char *folder)
{
    skim_file f = {t, .memory = {0}};
    failure *failed = omx_create(&f.file, folder, case_file_name(&v->costs, "skims", "omx").name,
                                 &t->scenario.matrix_zones);
    failed = failed ? failed : set_up(&f);
    for (int k = 0; !failed && k < t->class_count; k++)
        failed = skim_class(&f, v, k);
    router_free(&f.router);
    arena_free(&f.memory);
    return failure_first(failed, omx_close(&f.file));
}
