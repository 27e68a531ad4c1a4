/* The delay function that a road link's numbers make. */
#ifndef WALRAS_LINK_DELAY_H
#define WALRAS_LINK_DELAY_H

#include "common/io/options.h"
#include "formats/road/road_network.h"
#include "workers/oracles/assignment/delay.h"

/* The time alone, without tolls. */
delay road_link_delay(const road_link *link);
/* Fails if the link's numbers make no delay function. */
failure *road_link_check(const road_link *link);

/* Applies --cost, --alpha and --beta to the links that name no delay function. */
failure *road_links_choose_delays(road_network *n, const options *o);

#endif
