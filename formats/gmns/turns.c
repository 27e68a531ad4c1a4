#include "formats/gmns/turns.h"

#include "common/io/options.h"

#include <math.h>

typedef struct turn_file {
    csv_table table;
    bool movements;
    int links[2], via, ends[2], penalty, uses;
    int_list found[2];
} turn_file;

static int by_links(const void *left, const void *right)
{
    const road_turn *a = left, *b = right;
    return a->in != b->in ? a->in - b->in : a->out - b->out;
}

static int by_links_and_line(const void *left, const void *right)
{
    const road_turn *a = left, *b = right;
    return by_links(a, b) ? by_links(a, b) : a->order - b->order;
}

const road_turn *turns_find(const road_network *n, int in, int out)
{
    const road_turn key = {.in = in, .out = out};
    const road_turn *found =
        n->turns.count ? bsearch(&key, n->turns.at, n->turns.count, sizeof key, by_links) : NULL;
    while (found && found > n->turns.at && !by_links(found - 1, found))
        found--;
    return found;
}

static failure *find_links(turn_file *f, const road_network *n)
{
    csv_table *t = &f->table;
    for (int side = 0; side < 2; side++) {
        const char *via = csv_id(t, f->via), *end = csv_id(t, f->ends[side]);
        f->found[side].count = 0;
        if (f->links[0] >= 0)
            TRY(csv_locate(t, road_network_find(n, csv_id(t, f->links[side]), &f->found[side])));
        else
            TRY(road_network_between(n, side ? via : end, side ? end : via, &f->found[side]));
    }
    return NULL;
}

static failure *read_turn(turn_file *f, road_network *n)
{
    csv_table *t = &f->table;
    road_turn turn = {.order = (int)n->turns.count};
    const char *via = csv_id(t, f->via);
    if (word_among(csv_text(t, f->penalty), "ban|banned|prohibited|inf|-1"))
        turn.penalty = INFINITY;
    else
        TRY((f->movements ? csv_optional : csv_number)(t, f->penalty, 0, INFINITY, &turn.penalty));
    turn.penalty /= f->movements ? 60 : 1;
    TRY(road_network_word(n, csv_text(t, f->uses), &turn.uses));
    TRY(find_links(f, n));
    for (size_t i = 0; i < f->found[0].count * f->found[1].count; i++) {
        turn.in = f->found[0].at[i / f->found[1].count];
        turn.out = f->found[1].at[i % f->found[1].count];
        int node = n->links.at[turn.in].to;
        if (node != n->links.at[turn.out].from ||
            (*via && strcmp(via, names_at(&n->node_ids, node)) != 0))
            continue;
        APPEND(n->turns, turn);
        n->nodes.at[node].lists_turns |= f->movements;
    }
    if (n->turns.count > (size_t)turn.order)
        return NULL;
    return scanner_failure(&t->text,
                           "found a turn that the network lacks: no two such links meet%s%s",
                           *via ? " at node " : "", via);
}

static failure *read_turns(turn_file *f, road_network *n)
{
    csv_table *t = &f->table;
    f->via = csv_column(t, "node_id|via_node_id|via");
    f->links[0] = csv_column(t, "ib_link_id|from_link_id");
    f->ends[0] = f->ends[1] = -1;
    f->uses = f->movements ? csv_column(t, "allowed_uses") : -1;
    f->penalty = csv_column(t, "penalty");
    if (f->links[0] >= 0) {
        TRY(csv_need(t, "ob_link_id|to_link_id", &f->links[1]));
    } else {
        TRY(csv_need(t, FROM_NODE, &f->ends[0]));
        TRY(csv_need(t, "via_node_id|node_id|via", &f->via));
        TRY(csv_need(t, TO_NODE, &f->ends[1]));
    }
    if (!f->movements)
        TRY(csv_need(t, "penalty", &f->penalty));
    FOR_ROWS (t)
        TRY(read_turn(f, n));
    if (n->turns.count)
        qsort(n->turns.at, n->turns.count, sizeof(road_turn), by_links_and_line);
    return NULL;
}

failure *turns_read(const gmns_reader *reader, road_network *n, const char *path, bool movements)
{
    turn_file f = {.movements = movements};
    failure *failed = csv_open(&f.table, &reader->inputs, movements ? "movement.csv" : "turns",
                               path, "ib_link_id|from_link_id|" FROM_NODE);
    failed = failed ? failed : read_turns(&f, n);
    csv_close(&f.table);
    free(f.found[0].at);
    free(f.found[1].at);
    return failed;
}
