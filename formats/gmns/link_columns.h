/* The columns of tables about links, and the table of amendments. */
#ifndef WALRAS_GMNS_LINK_COLUMNS_H
#define WALRAS_GMNS_LINK_COLUMNS_H

#include "formats/gmns/reader.h"

/* The columns that describe a link, in link.csv and in a table of amendments. */
typedef struct link_columns {
    int numbers[8], class_tolls[GMNS_MOST_CLASSES], delay, name, uses;
} link_columns;

void link_columns_find(link_columns *c, csv_table *t, const gmns_reader *reader);
/* Sets the link's values from the fields of the present row that are not empty. */
failure *link_columns_apply(const link_columns *c, csv_table *t, road_network *n, int class_count,
                            int link);
/* The member of the link that a column of this name sets; NULL if there is none. */
double *link_number_named(road_link *link, const char *name);

/* A table whose rows name links, by link_id or by their two ends. */
typedef struct link_key {
    int id, from, to;
} link_key;

#define LINK_KEY "link_id|" FROM_NODE
failure *link_key_find(link_key *key, csv_table *t);
/* Replaces `links` with those that the present row names. */
failure *link_key_read(const link_key *key, csv_table *t, const road_network *n, int_list *links);

failure *amendments_read(const gmns_reader *reader, road_network *n, const char *path);

#endif
