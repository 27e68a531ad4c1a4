/* Accuracy on demand. Most prices are no better than the best so far, and a lazy oracle can often
 * show that without much work. Its groups are asked again, with a wider margin, only while their
 * estimates leave it open. */
#include "master/state.h"

#include "common/base/sum.h"

#include <math.h>

/* Some groups become exact before they have used their margin, so the others get more. */
static const double SPARE_MARGIN = 1.5;
/* An exact value may be short of the truth by this share of the gap asked for. */
static const double LEAST_ACCURACY = 0.1;

failure *lazy_ask(master *m, double smooth)
{
    query *call = &m->workers.query;
    const answers *said = &m->workers.answers;
    int groups = m->workers.group_count;
    bool first = isinf(m->run.level);
    call->margin = first ? INFINITY : 0;
    call->accuracy = fmax(call->accuracy, first ? 0 : LEAST_ACCURACY * bounds_asked(m));
    for (;;) {
        TRY(master_ask(m, &(request){.kind = REQUEST_EVALUATE}));
        int inexact = 0;
        for (int g = 0; g < groups; g++)
            inexact += said->excess[g] > 0;
        double gain = sum_of(said->value, groups) - smooth - m->run.level;
        if (!inexact || !(gain > 0))
            return NULL;
        call->margin = fmax(SPARE_MARGIN * gain / inexact, 2 * call->margin);
    }
}
