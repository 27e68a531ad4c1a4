/* A road network as the user's files describe it, whatever their format. */
#ifndef WALRAS_ROAD_NETWORK_H
#define WALRAS_ROAD_NETWORK_H

#include "common/data/delay_kind.h"
#include "common/data/names.h"

#include <stdint.h>

/* One direction of a link. A number that the file leaves empty is NaN. */
typedef struct road_link {
    int from, to; /* nodes */
    double capacity, length, free_time, alpha, beta, toll, preload;
    delay_kind kind;
    bool own_kind;  /* the file gives `kind`; otherwise it is BPR until the caller chooses */
    int scheme;     /* the scheme that adds it, counted from 1; 0 in the base network */
    int name, uses; /* in the network's `words` */
    int first_bend, bend_count; /* the points between its ends */
    int line;
    const char *path;
} road_link;

typedef struct road_node {
    double x, y;      /* NaN if they are not known */
    int zone;         /* -1 for none */
    bool closed;      /* to through traffic */
    bool lists_turns; /* turns that are not listed are banned */
} road_node;

typedef struct road_turn {
    int in, out;    /* links */
    double penalty; /* infinite for a ban */
    int uses;
    int order; /* of its row among all */
} road_turn;

typedef struct unit_name {
    char text[8];
} unit_name;

typedef struct road_network {
    const char *path;
    bool is_gmns;
    LIST(road_link) links;
    LIST(road_node) nodes;
    LIST(road_turn) turns; /* sorted by link in, then out */
    int base_link_count;   /* those that schemes add come after */
    names node_ids, zone_ids;
    names link_ids;                    /* a TNTP network gets them from road_network_index */
    names words;                       /* the links' names and lists of uses; the first is empty */
    bool zones_are_nodes;              /* and `zone_ids` is empty */
    double_list bends;                 /* x and y */
    double_list class_tolls;           /* by link, then class; NaN where it pays the link's toll */
    char crs[32];                      /* its EPSG code; empty if it is not known */
    unit_name length_unit, speed_unit; /* empty unless times were derived with them */

    /* From a TNTP file. */
    LIST(int64_t) node_number; /* rising */
    int64_t declared_zones, declared_nodes;
    double toll_factor, distance_factor; /* 0 if the header has none */

    int_list next_alike, next_from, first_from; /* chains of links, by id and by tail */
} road_network;

static inline int road_link_count(const road_network *n)
{
    return (int)n->links.count;
}

static inline const names *road_zone_ids(const road_network *n)
{
    return n->zones_are_nodes ? &n->node_ids : &n->zone_ids;
}

failure *road_network_start(road_network *n, const char *path);
void road_network_free(road_network *n);

/* Gives the word's number in `words`. */
failure *road_network_word(road_network *n, const char *word, int *number);

/* In a TNTP network, the node with this id; -1 if there is none. */
int road_network_node(const road_network *n, int64_t id);
int road_compare_numbers(const void *left, const void *right);

/* Prepares the three functions below. Call it once all links have been read. */
failure *road_network_index(road_network *n);

/* Appends the links of this id or, for FROM>TO, those between two nodes. Fails if there is none. */
failure *road_network_find(const road_network *n, const char *name, int_list *links);
/* The same for each name in a list. */
failure *road_network_find_all(const road_network *n, const char *list, char separator,
                               int_list *links);
/* Appends those from one node to another, which may be none. */
failure *road_network_between(const road_network *n, const char *from, const char *to,
                              int_list *links);

#define DELAY_NAMES "bpr|conical|akcelik|davidson|kleinrock|linear"
/* Gives a link another delay function, and derives its parameters from those for BPR. */
failure *road_link_choose_delay(road_link *link, const char *name);

#endif
