#include "master/centre/newton_system.h"

void newton_next_column(newton_system *n, const bundle *b, int j, double *column)
{
    const int *row = n->model->rows.at + b->first_row;
    const double *entry = n->model->entries.at + b->first_entry + (size_t)j * (size_t)b->row_count;
    double scale = n->scale[b->first_column + j], pull = n->pull[b->first_column + j];
    double *mean = n->model->dense_rows;
    for (int r = 0; r < b->row_count; r++) {
        double before = j ? mean[r] : 0, apart = entry[r] - before;
        column[r] = scale * apart * n->root_give[row[r]];
        mean[r] = before + pull * apart;
    }
}
