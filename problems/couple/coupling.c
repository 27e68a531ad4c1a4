#include "problems/couple/coupling.h"

void coupling_free(coupling *c)
{
    for (size_t k = 0; k < c->blocks.count; k++) {
        external_close(&c->blocks.at[k].program);
        model_close(&c->blocks.at[k].model);
    }
    for (size_t s = 0; s < c->simulators.count; s++)
        external_close(&c->simulators.at[s].program);
    journal_close(&c->journal);
    names_free(&c->goods);
    free(c->blocks.at);
    free(c->simulators.at);
    free(c->limits.at);
    arena_free(&c->memory);
}
