/* Checks the flows through selected links against the trips that the matrices give them. */
#include "problems/traffic/verify/trip_check.h"

static failure *balance_selection(trip_check *t, const char *name)
{
    const road_layout *l = &t->scenario->layout;
    t->links.count = 0;
    TRY(road_network_find_all(&t->scenario->network, name, '+', &t->links));
    for (size_t i = 0; i < t->links.count; i++)
        TRY(trip_check_link(t, t->listed, t->links.at[i], true));
    TRY(trip_check_links(t, t->listed));
    for (int k = 0; k < t->c->costs.class_count; k++)
        for (int a = 0; a < t->c->costs.link_count; a++) {
            t->surplus[trip_check_junction(t, k, l->head.at[a])] +=
                t->listed[case_cell(&t->c->costs, k, a)];
            t->surplus[trip_check_junction(t, k, l->tail.at[a])] -=
                t->listed[case_cell(&t->c->costs, k, a)];
        }
    for (const pair_trips *p = t->pairs; p < t->pairs + t->pair_count; p++) {
        t->surplus[trip_check_junction(t, p->class, p->from)] += p->listed;
        t->surplus[trip_check_junction(t, p->class, p->to)] -= p->listed;
    }
    return trip_check_balance(t, NULL);
}

typedef struct selected_row {
    int selection; /* the first of its name; -1 after the last row */
    size_t cell;
    double vehicles;
} selected_row;

static failure *read_selected(const trip_check *t, written_table *row, selected_row *next)
{
    int link = 0, class = 0;
    next->selection = -1;
    if (!written_has_row(row))
        return NULL;
    TRY(written_row(row));
    TRY(trip_check_read_name(row, &t->selections, &next->selection));
    TRY(trip_check_read_link(t, row, &link));
    TRY(trip_check_read_flow(t, row, &class, &next->vehicles));
    next->cell = case_cell(&t->c->costs, class, link);
    return NULL;
}

static failure *list_names(trip_check *t)
{
    const char *list = options_text(t->scenario->options, "select-link");
    for (; list; list = strchr(list, ',') ? strchr(list, ',') + 1 : NULL) {
        list += strspn(list, " ");
        const char *name = arena_format(&t->memory, "%.*s", (int)strcspn(list, ","), list);
        NEED(name);
        TRY(names_add(&t->selections, name));
    }
    return NULL;
}

/* A selection's rows come together, by class and then by link. It may have been asked for twice. */
failure *trip_check_selections(written_table *row, void *context)
{
    trip_check *t = context;
    selected_row next = {0};
    TRY(list_names(t));
    TRY(read_selected(t, row, &next));
    for (int number = 0; number < names_count(&t->selections); number++) {
        const char *name = names_at(&t->selections, number);
        const char *matrix = arena_format(&t->memory, "selection_%d", number + 1);
        int selection = names_find(&t->selections, name);
        NEED(matrix);
        trip_check_clear(t);
        TRY(trip_check_read_matrices(t, "select_link", matrix, false));
        for (size_t least = 0; next.selection == selection && next.cell >= least;) {
            t->listed[next.cell] = next.vehicles;
            least = next.cell + 1;
            TRY(read_selected(t, row, &next));
        }
        TRY(trip_check_locate(t, "select_link_flows", "csv",
                              failure_prefix(balance_selection(t, name), "selection %s: ", name)));
    }
    return next.selection < 0 ? NULL : scanner_failure(&row->text, "found a row out of turn");
}
