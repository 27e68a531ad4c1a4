#include "problems/solve/weather.h"

#include <math.h>

enum { FIRST_DAY = 50 };
/* How much of each is left after an hour. Fronts last for days, and cover all zones. */
static const double FRONT_MEMORY = 0.98, GUST_MEMORY = 0.93, CLOUD_MEMORY = 0.95;

zone_weather weather_of_zone(uint64_t seed, int zone)
{
    zone_weather w = {
        {seed}, {random_scramble(seed + 1) + random_scramble((uint64_t)zone + 1)}, .hour = 0};
    w.size = random_between(&w.own, 300, 1500);
    w.windiness = random_between(&w.own, -1.3, -0.2);
    w.sunniness = random_between(&w.own, 0.7, 1);
    return w;
}

static void drift(double *level, double memory, random_stream *random)
{
    *level = memory * *level + sqrt(3 * (1 - memory * memory)) * random_between(random, -1, 1);
}

static double logistic(double x)
{
    return 1 / (1 + exp(-x));
}

conditions weather_next_hour(zone_weather *w)
{
    int day = w->hour / 24, hour = w->hour++ % 24;
    double winter = cos(2 * M_PI * (FIRST_DAY + day + 10) / 365), noon = -cos(M_PI * hour / 12);
    drift(&w->front, FRONT_MEMORY, &w->shared);
    drift(&w->gust, GUST_MEMORY, &w->own);
    drift(&w->cloud, CLOUD_MEMORY, &w->own);
    double activity = 1 - 0.18 * cos(M_PI * (hour - 3) / 12) - 0.08 * cos(M_PI * (hour - 2) / 6);
    double weekend = day % 7 >= 5 ? 0.9 : 1, height = fmax(0, 0.75 * noon + 0.1 - 0.25 * winter);
    return (conditions){
        w->size * activity * weekend * (1 + 0.15 * winter) * random_between(&w->own, 0.98, 1.02),
        logistic(w->windiness + 0.4 * winter + 1.1 * w->front + 0.9 * w->gust),
        w->sunniness * fmin(height, 1) * (0.25 + 0.75 * logistic(1.2 + 1.5 * w->cloud))};
}
