/* Warns where the mean trip takes so long or so little that some unit must be wrong. */
#include "problems/traffic/study.h"

/* The longest and the shortest plausible mean trip, in minutes: a day, and five seconds. */
static const double LONGEST_TRIP = 24 * 60, SHORTEST_TRIP = 5.0 / 60;
/* A TNTP network states no unit, and its times may be seconds: this is a week in minutes. */
static const double LONGEST_TNTP_TRIP = 7 * 24 * 60;

void trip_times_warn(const traffic_study *t, const case_view *v, double vehicle_time, double trips)
{
    const road_network *n = &t->scenario.network;
    double free_flow = 0, fullest = 0, longest = n->is_gmns ? LONGEST_TRIP : LONGEST_TNTP_TRIP;
    for (int a = 0; a < v->costs.link_count; a++) {
        if (v->flow[a] == 0)
            continue;
        if (v->costs.links[a].kind == DELAY_KLEINROCK)
            return; /* its delays are in no unit of time */
        for (int k = 0; k < t->class_count; k++)
            free_flow += view_vehicles(v, k, a) * v->costs.links[a].free_time / trips;
        fullest = fmax(fullest, view_load(v, a));
    }
    bool brief = n->is_gmns && free_flow > 0 && free_flow < SHORTEST_TRIP;
    double shown = brief ? 60 * free_flow : free_flow / LONGEST_TRIP;
    const char *unit = brief ? "seconds" : "days";
    if ((brief || free_flow > longest) && *n->length_unit.text)
        notify(t->asked.warnings,
               "the mean trip takes %.3g %s on empty roads: length is read in %s and free_speed in "
               "%s, but the unit of length is likely %s; set --length-unit or --speed-unit",
               shown, unit, n->length_unit.text, n->speed_unit.text,
               brief ? "km or mi" : "m or ft");
    else if (brief || free_flow > longest)
        notify(t->asked.warnings,
               "the mean trip takes %.3g %s on empty roads, if the links' free-flow times are "
               "minutes; their unit is likely %s",
               shown, unit, brief ? "hours" : "smaller");
    else if (vehicle_time > longest * trips && fullest > 1)
        notify(
            t->asked.warnings,
            "the mean trip takes %.3g days if times are minutes, and a link carries %.3g times "
            "its capacity; trips and capacities are likely in different units, such as a day and "
            "an hour (see --demand-scale)",
            vehicle_time / trips / LONGEST_TRIP, fullest);
}
