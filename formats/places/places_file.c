#include "formats/places/places_file.h"

failure *places_make_table(places_file *f)
{
    if (f->count > MOST_PLACES_IN_A_TABLE)
        return scanner_failure(
            &f->text, "found %d places, expected at most %d where all distances must be stored",
            f->count, MOST_PLACES_IN_A_TABLE);
    f->kind = METRIC_TABLE;
    NEW(&f->memory, f->table, (size_t)f->count * (size_t)f->count);
    return NULL;
}

void places_file_free(places_file *f)
{
    void *lists[] = {f->x.at, f->y.at, f->weight.at, f->names.at};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        free(lists[i]);
    scanner_close(&f->text);
    arena_free(&f->memory);
}
