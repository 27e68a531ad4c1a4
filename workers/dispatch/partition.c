#include "workers/dispatch/partition.h"

void partition_into_runs(const double *work, int count, int parts, int *first)
{
    double left = 0;
    for (int i = 0; i < count; i++)
        left += work ? work[i] : 1;

    int next = 0;
    for (int part = 0; part < parts; part++) {
        first[part] = next;
        int parts_left = parts - part;
        double share = left / parts_left, taken = 0;
        for (; next < count; next++) {
            double item = work ? work[next] : 1;
            int spare = count - next - parts_left;
            if (next > first[part] && (taken + item / 2 > share || spare < 0))
                break;
            taken += item;
        }
        left -= taken;
    }
    first[parts] = count;
}
