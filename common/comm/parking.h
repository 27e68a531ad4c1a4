/* Spreads lists that rank 0 does not need for a while over the memory of all ranks. */
#ifndef WALRAS_COMM_PARKING_H
#define WALRAS_COMM_PARKING_H

#include "common/comm/comm.h"

typedef struct idle_list {
    void *list; /* the address of a LIST */
    size_t element_size;
} idle_list;

#define IDLE_LIST(list) ((idle_list){&(list), sizeof *(list).at})

/* A zeroed one is empty and ready. */
typedef struct parking {
    LIST(struct parked_list) lists;
} parking;

/* Collective. Every rank gives the same number of lists, but only those of rank 0 are read. They
 * keep their counts, and must not be used until they are back. */
failure *parking_add(parking *p, const comm *t, const idle_list *lists, int count);
/* Collective: brings them all back. After a failure the lists can only be freed. */
failure *parking_return(parking *p, const comm *t);

#endif
