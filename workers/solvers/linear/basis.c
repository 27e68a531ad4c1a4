#include "workers/solvers/linear/basis.h"

void basis_fill(unsigned char *place, const linear_basis *basis, const linear_program *p)
{
    size_t places = p->columns.count + p->rows.count, given = basis->count;
    if (given > p->columns.count && given <= places) {
        COPY(place, basis->at, given);
    } else {
        given = p->columns.count;
        for (size_t j = 0; j < given; j++)
            place[j] = isfinite(p->columns.at[j].lower)   ? PLACE_LOWER
                       : isfinite(p->columns.at[j].upper) ? PLACE_UPPER
                                                          : PLACE_FREE;
    }
    memset(place + given, PLACE_BASIC, places - given);
}
