#include "common/data/packed_matrix.h"

failure *packed_fill(packed_matrix *m, const linear_program *p, bool by_rows)
{
    const linear_entry *entries = p->entries.at;
    RESIZE(m->first, (by_rows ? p->rows.count : p->columns.count) + 2);
    RESIZE(m->index, p->entries.count);
    RESIZE(m->value, p->entries.count);
    ZERO(m->first.at, m->first.count);
    for (size_t e = 0; e < p->entries.count; e++)
        m->first.at[(by_rows ? entries[e].row : entries[e].column) + 2] += entries[e].value != 0;
    for (size_t k = 2; k < m->first.count; k++)
        m->first.at[k] += m->first.at[k - 1];
    for (size_t e = 0; e < p->entries.count; e++) {
        if (entries[e].value == 0)
            continue;
        int at = m->first.at[(by_rows ? entries[e].row : entries[e].column) + 1]++;
        m->index.at[at] = by_rows ? entries[e].column : entries[e].row;
        m->value.at[at] = entries[e].value;
    }
    return NULL;
}

failure *packed_archive(packed_matrix *m, archive *a)
{
    ARCHIVE_LIST(a, m->first);
    ARCHIVE_LIST(a, m->index);
    ARCHIVE_LIST(a, m->value);
    return NULL;
}

void packed_free(packed_matrix *m)
{
    free(m->first.at);
    free(m->index.at);
    free(m->value.at);
}
