/* A multicommodity flow problem in general: each commodity has its own costs, capacities, sources
 * and sinks, and links draw on resources that all commodities share. */
#ifndef WALRAS_MULTIFLOW_H
#define WALRAS_MULTIFLOW_H

#include "common/data/record.h"

/* The limit on any count in a problem, well below what an int holds. */
enum { FLOW_MOST = 100000000 };

enum { EVERY_COMMODITY = -1, NO_RESOURCE = -1 };

/* Opens a link to a commodity. An offer to one commodity overrides one to all. */
typedef struct offer {
    int link, commodity, resource;
    double cost, capacity;
} offer;

typedef struct node_supply {
    int node, commodity;
    double amount; /* negative at a sink */
} node_supply;

typedef struct multiflow {
    int node_count, commodity_count;
    int_list tail, head;
    int_list given_node;  /* by node: its place in the input; empty where that is the same */
    double_list capacity; /* by resource; may be infinite */
    /* Both sorted by commodity, once multiflow_index has run. */
    LIST(offer) offers;
    LIST(node_supply) supplies;
    int *first_offer, *first_supply; /* by commodity + 1, so that those to all come first */
    arena memory;
} multiflow;

static inline int multiflow_link_count(const multiflow *f)
{
    return (int)f->tail.count;
}

/* As the input has it, from 1. */
static inline int multiflow_node_number(const multiflow *f, int index)
{
    return (f->given_node.count ? f->given_node.at[index] : index) + 1;
}

failure *multiflow_index(multiflow *f);
void multiflow_free(multiflow *f);

/* Between ranks only: these keep the structs' bytes. */
failure *multiflow_pack(const multiflow *f, record *to);
failure *multiflow_unpack(multiflow *f, const record *from);

/* By link: the commodity's offer, or NULL where it is closed to it. */
void multiflow_offers_to(const multiflow *f, int commodity, const offer **by_link);

/* Adds the commodity's supplies, times `share`, to an array by node. */
void multiflow_add_supplies(const multiflow *f, int commodity, double share, double *by_node);

/* What one commodity alone can put on the link. */
double multiflow_room(const multiflow *f, const offer *o);

#endif
