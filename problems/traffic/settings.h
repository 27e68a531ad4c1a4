/* What a traffic study is asked to find, as plain values. */
#ifndef WALRAS_TRAFFIC_SETTINGS_H
#define WALRAS_TRAFFIC_SETTINGS_H

#include "problems/family/job.h"

typedef enum detour_measure {
    DETOUR_EQUILIBRIUM,
    DETOUR_FREE_FLOW,
    DETOUR_DISTANCE
} detour_measure;

typedef struct traffic_settings {
    const comm *comm;
    const notifier *warnings;
    record *saved; /* the section "problem" of the checkpoints */
    bool system_optimum;
    double detour_limit; /* NaN for none */
    detour_measure detour_by;
    double elasticity;
    bool pivot_about_base;
    double capacity_limit; /* as a share of the capacities; infinite unless they are hard */
    bool refine, drop_unreachable;
    bool turn_flows, path_flows;
} traffic_settings;

traffic_settings traffic_settings_of(job *j);

#endif
