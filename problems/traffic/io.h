/* Reads a scenario from a job's files, with the readers in formats/. */
#ifndef WALRAS_TRAFFIC_IO_H
#define WALRAS_TRAFFIC_IO_H

#include "problems/traffic/scenario.h"

/* Read the network first, and then the trips. Free the scenario after a failure too. */
failure *scenario_read_network(job *j, scenario *s);
failure *scenario_read_trips(job *j, scenario *s);

#endif
