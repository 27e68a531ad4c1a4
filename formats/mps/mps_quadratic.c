#include "formats/mps/mps_quadratic.h"

#include "formats/model/quadratic.h"

/* Mirror images that were computed apart may differ by this share. */
static const double ROUNDING = 1e-10;

failure *mps_read_quadratic(const mps_line *line, const names *columns, bool in_matrix,
                            written_entries *to)
{
    int j = 0;
    TRY(mps_name(line, 0, "the name of a column", columns, &j));
    for (int k = 1; k == 1 || k < line->count; k += 2) {
        int i = 0;
        double value = 0;
        TRY(mps_name(line, k, "the name of a column", columns, &i));
        TRY(mps_number(line, k + 1, "a coefficient", &value));
        linear_entry lower = {i > j ? i : j, i > j ? j : i, value};
        if (value != 0)
            APPEND(*to, (written_entry){lower, line->text->line, i < j, in_matrix});
    }
    return NULL;
}

static int by_place_and_line(const void *one, const void *other)
{
    const written_entry *a = one, *b = other;
    int order = quadratic_compare(&a->lower, &b->lower);
    return order ? order : a->line - b->line;
}

static failure *refuse(const linear_model *m, const char *path, const written_entry *e,
                       const char *fault)
{
    return input_failure(path, e->line, "found a quadratic entry of \"%s\" and \"%s\" %s",
                         names_at(&m->columns, e->upper ? e->lower.row : e->lower.column),
                         names_at(&m->columns, e->upper ? e->lower.column : e->lower.row), fault);
}

/* `count` entries share a place, and more than one are sound only as mirror images. */
static failure *check_place(const linear_model *m, const char *path, const written_entry *e,
                            size_t count)
{
    if (count == 1)
        return NULL;
    if (e[0].upper == e[1].upper || count > 2)
        return refuse(m, path, &e[e[0].upper == e[1].upper ? 1 : 2], "for the second time");
    if (fabs(e[0].lower.value - e[1].lower.value) > ROUNDING * fabs(e[0].lower.value))
        return refuse(m, path, &e[1], "that differs from its mirror image; Q must be symmetric");
    return NULL;
}

failure *mps_finish_quadratic(linear_model *m, written_entries *all, const char *path,
                              bool *mirrored)
{
    const written_entry *lone = NULL;
    if (all->count > 1)
        qsort(all->at, all->count, sizeof *all->at, by_place_and_line);
    for (size_t k = 0, end = 0; k < all->count; k = end) {
        const written_entry *e = &all->at[k];
        while (end < all->count && quadratic_compare(&e->lower, &all->at[end].lower) == 0)
            end++;
        TRY(check_place(m, path, e, end - k));
        bool alone = end - k == 1 && e->lower.row != e->lower.column;
        if (alone && e->in_matrix)
            return refuse(m, path, e,
                          "without its mirror image; QMATRIX has both triangles, and QUADOBJ one");
        lone = alone && !lone ? e : lone;
        *mirrored |= end - k == 2 && !e->in_matrix;
        APPEND(m->quadratic, e->lower);
    }
    if (lone && *mirrored)
        return refuse(m, path, lone, "without its mirror image, though others have theirs");
    return NULL;
}
