#include "workers/solvers/paths/lanes.h"

#include <strings.h>

extern const lane_kernels lanes_avx512, lanes_avx2, lanes_portable;

const lane_kernels *lanes_kernels(const char *name)
{
    bool best = strcasecmp(name, "auto") == 0;
#ifdef __x86_64__
    if ((best || strcasecmp(name, lanes_avx512.name) == 0) && __builtin_cpu_supports("avx512f"))
        return &lanes_avx512;
    if ((best || strcasecmp(name, lanes_avx2.name) == 0) && __builtin_cpu_supports("avx2"))
        return &lanes_avx2;
#endif
    return best || strcasecmp(name, lanes_portable.name) == 0 ? &lanes_portable : NULL;
}
