#include "workers/solvers/multifrontal/ordering.h"

#include "common/base/foreign.h"

#include <math.h>
#include <metis.h>
#ifdef WALRAS_HAS_LDL
#include <camd.h>
#endif

/* A node is left out of a dissection if it has this many times the mean number of neighbours. */
static const double DENSE_OVER_MEAN = 20;
/* In thousandths: how much larger than the mean one side of a separator may be. */
enum { IMBALANCE = 20 };

static failure *metis_failure(int status)
{
    if (status == METIS_OK)
        return NULL;
    return status == METIS_ERROR_MEMORY
               ? failure_no_memory()
               : failure_new(WALRAS_SYSTEM_ERROR, "METIS could not dissect the model");
}

static failure *dissect(adjacency graph, int interior, int *order, arena *scratch)
{
    int *sparse = NULL, *place = NULL, count = 0, end = interior;
    double dense = DENSE_OVER_MEAN * (1 + graph.first[interior] / (interior + 1.0));
    NEW(scratch, sparse, interior);
    NEW(scratch, place, interior);
    for (int i = 0; i < interior; i++)
        if (graph.first[i + 1] - graph.first[i] > dense)
            order[--end] = i;
        else
            sparse[count++] = i;
    adjacency part;
    TRY(adjacency_among(graph, sparse, count, scratch, &part));
    if (!part.first[count]) {
        COPY(order, sparse, count);
        return NULL;
    }
    foreign_call call = foreign_enter(FOREIGN_METIS);
    int status = METIS_NodeND(&count, part.first, part.adjacent, NULL, NULL, order, place);
    foreign_leave(&call);
    TRY(metis_failure(status));
    for (int k = 0; k < count; k++)
        order[k] = sparse[order[k]];
    return NULL;
}

failure *order_by_dissection(adjacency graph, int interior, int *order)
{
    arena scratch = {0};
    failure *failed = dissect(graph, interior, order, &scratch);
    arena_free(&scratch);
    return failed;
}

failure *order_by_degree(adjacency graph, int interior, int *order)
{
#ifdef WALRAS_HAS_LDL
    if (!interior)
        return NULL;
    int *stage = calloc(2 * (size_t)graph.nodes, sizeof *stage);
    NEED(stage);
    int *all = stage + graph.nodes, count = 0;
    for (int i = 0; i < graph.nodes; i++)
        stage[i] = i >= interior;
    int status = camd_order(graph.nodes, graph.first, graph.adjacent, all, NULL, NULL, stage);
    for (int k = 0; k < graph.nodes && status >= CAMD_OK; k++)
        if (all[k] < interior)
            order[count++] = all[k];
    free(stage);
    return status >= CAMD_OK ? NULL : failure_no_memory();
#else
    return order_by_dissection(graph, interior, order);
#endif
}

failure *separate(adjacency graph, int *side)
{
    if (!graph.first[graph.nodes]) {
        for (int i = 0; i < graph.nodes; i++)
            side[i] = 2 * i < graph.nodes ? SIDE_LEFT : SIDE_RIGHT;
        return NULL;
    }
    idx_t options[METIS_NOPTIONS], size = 0;
    METIS_SetDefaultOptions(options);
    options[METIS_OPTION_UFACTOR] = IMBALANCE;
    foreign_call call = foreign_enter(FOREIGN_METIS);
    int status = METIS_ComputeVertexSeparator(&graph.nodes, graph.first, graph.adjacent, NULL,
                                              options, &size, side);
    foreign_leave(&call);
    return metis_failure(status);
}
