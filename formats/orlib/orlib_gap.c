#include "formats/orlib/orlib_gap.h"

enum { MOST_ARCS = 200000000 };

failure *orlib_gap_read(scanner *s, orlib_gap *f)
{
    *f = (orlib_gap){.scale = {1, 0}};
    scanner_next_word(s);
    TRY(scanner_integer(s, "the number of agents", 1, MOST_ARCS, &f->agents));
    scanner_next_word(s);
    TRY(scanner_integer(s, "the number of jobs", 1, MOST_ARCS / f->agents, &f->jobs));
    int64_t arcs = f->agents * f->jobs;
    for (int64_t i = 0; i < 2 * arcs + f->agents; i++) {
        double value = 0;
        scanner_next_word(s);
        TRY(i < arcs ? scanner_within(s, "a cost", -1e15, 1e15, &value)
                     : scanner_decimal(s, i < 2 * arcs ? "a job's use" : "a capacity", &value,
                                       &f->scale));
        APPEND(f->numbers, value);
    }
    if (scanner_next_word(s))
        return scanner_expected(s, "the end of the file, after the capacities");
    return NULL;
}
