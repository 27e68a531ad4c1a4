#include "workers/oracles/assignment/kleinrock.h"

curve_point kleinrock_at(const void *capacities, int link, double flow)
{
    double capacity = ((const double *)capacities)[link], knee = KLEINROCK_TRUE_UP_TO * capacity;
    double at = flow < knee ? flow : knee, beyond = flow - at, per_room = 1 / (capacity - at);
    double first = capacity * per_room * per_room, second = 2 * first * per_room;
    return (curve_point){at * per_room + beyond * (first + beyond * second / 2),
                         first + beyond * second, second};
}
