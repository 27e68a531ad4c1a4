#include "problems/flow/nodes.h"

/* Up to this many nodes that no link touches cost too little to matter. */
enum { SPARE_NODES = 4096 };

static failure *list_nodes(multiflow *f)
{
    int_list *all = &f->given_node;
    for (int a = 0; a < multiflow_link_count(f); a++) {
        APPEND(*all, f->tail.at[a]);
        APPEND(*all, f->head.at[a]);
    }
    for (size_t i = 0; i < f->supplies.count; i++)
        APPEND(*all, f->supplies.at[i].node);
    all->count = sort_distinct_ints(all->at, all->count);
    return NULL;
}

failure *flow_drop_unused_nodes(job *j, multiflow *f)
{
    /* A run that began with a node for every number must keep them, since its checkpoint has those
     * nodes. */
    bool may_drop = !j->earlier.count || record_text(&j->earlier, "hash of nodes that occur");
    if (!may_drop || f->node_count <= 2 * multiflow_link_count(f) + SPARE_NODES)
        return NULL;
    TRY(list_nodes(f));
    const int *given = f->given_node.at;
    size_t count = f->given_node.count;
    f->node_count = (int)count;
    for (int a = 0; a < multiflow_link_count(f); a++) {
        f->tail.at[a] = find_sorted_int(given, count, f->tail.at[a]);
        f->head.at[a] = find_sorted_int(given, count, f->head.at[a]);
    }
    for (size_t i = 0; i < f->supplies.count; i++)
        f->supplies.at[i].node = find_sorted_int(given, count, f->supplies.at[i].node);
    return job_note_hash(j, "nodes that occur", options_text(&j->options, "network"), count);
}
