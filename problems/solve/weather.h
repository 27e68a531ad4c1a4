/* Invented hourly loads and weather for a grid of zones. The first hour is a midnight in February.
 */
#ifndef WALRAS_SOLVE_WEATHER_H
#define WALRAS_SOLVE_WEATHER_H

#include "common/base/random.h"

enum { HOURS_PER_YEAR = 8760 };

typedef struct conditions {
    double load;      /* MW */
    double wind, sun; /* as shares of capacity */
} conditions;

typedef struct zone_weather {
    random_stream shared, own; /* all zones have the same first stream */
    double size, windiness, sunniness;
    double front, gust, cloud; /* slowly changing, with a variance of about 1 */
    int hour;
} zone_weather;

zone_weather weather_of_zone(uint64_t seed, int zone);
conditions weather_next_hour(zone_weather *w);

#endif
