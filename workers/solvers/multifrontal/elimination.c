#include "workers/solvers/multifrontal/elimination.h"

#include "workers/solvers/multifrontal/ordering.h"

/* Rough nanoseconds in one iteration of an interior point method, which factors once and solves
 * about five times: for a front as such, an entry of L, an entry of an update, and a
 * multiplication. */
static const double PER_FRONT = 200, PER_ENTRY = 8, PER_UPDATED = 0.8, PER_PRODUCT = 0.08;
/* Nested dissection is tried if an iteration costs more than this for each node and edge. That is
 * about half of what the dissection takes. */
static const double WORTH_DISSECTING = 400;

/* All arrays go by the place in `order`. The boundary counts as one more, the root of all. */
typedef struct elimination {
    int interior;
    int *order, *parent;
    front *front;  /* that ends in this column */
    int *merged;   /* the column whose front has taken this one's; itself if none has */
    int *children; /* a list through `sibling`, with -1 at its end */
    int *sibling;
    double cost;
} elimination;

static double front_cost(front f)
{
    double k = f.pivots, m = f.rest;
    return PER_FRONT + PER_ENTRY * k * (k / 2 + m) + PER_UPDATED * m * m / 2 +
           PER_PRODUCT * front_work(f);
}

/* Row k of L has an entry in each column on the paths from its entries in M up to k. */
static void count_columns(adjacency graph, elimination *e, int *place, int *visited)
{
    int n = e->interior;
    for (int k = 0; k < graph.nodes; k++)
        place[k < n ? e->order[k] : k] = k;
    for (int k = 0; k < n; k++) {
        e->parent[k] = n;
        e->front[k] = (front){.pivots = 1};
        visited[k] = -1;
    }
    for (int k = 0; k < graph.nodes; k++) {
        int node = k < n ? e->order[k] : k, limit = k < n ? k : n;
        for (int a = graph.first[node]; a < graph.first[node + 1]; a++)
            for (int j = place[graph.adjacent[a]]; j < limit && visited[j] != k; j = e->parent[j]) {
                visited[j] = k;
                e->front[j].rest++;
                if (e->parent[j] == n)
                    e->parent[j] = limit;
            }
    }
}

/* Lets each front take in those of its children for which the zeros that this brings cost less than
 * a front of their own. The child with the longest rest brings the fewest, and is asked first. */
static void amalgamate(elimination *e)
{
    for (int k = 0; k <= e->interior; k++)
        e->children[k] = -1;
    for (int k = 0; k <= e->interior; k++) {
        e->merged[k] = k;
        for (int child = e->children[k]; child >= 0; child = e->sibling[child]) {
            front both = {e->front[k].pivots + e->front[child].pivots, 0, e->front[k].rest};
            if (front_cost(both) <= front_cost(e->front[k]) + front_cost(e->front[child])) {
                e->front[k] = both;
                e->merged[child] = k;
            }
        }
        if (k == e->interior)
            break;
        int *link = &e->children[e->parent[k]];
        if (*link >= 0 && e->front[*link].rest > e->front[k].rest)
            link = &e->sibling[*link];
        e->sibling[k] = *link;
        *link = k;
    }
    for (int k = e->interior; k >= 0; k--) {
        e->merged[k] = e->merged[e->merged[k]];
        e->cost += e->merged[k] == k ? front_cost(e->front[k]) : 0;
    }
}

typedef failure *orderer(adjacency graph, int interior, int *order);

static failure *eliminate(adjacency graph, int interior, orderer *order, arena *scratch,
                          elimination *e)
{
    int *place = NULL;
    *e = (elimination){.interior = interior};
    NEW(scratch, place, graph.nodes);
    NEW(scratch, e->order, interior);
    NEW(scratch, e->parent, interior);
    NEW(scratch, e->front, interior + 1);
    NEW(scratch, e->merged, interior + 1);
    NEW(scratch, e->children, interior + 1);
    NEW(scratch, e->sibling, interior);
    TRY(order(graph, interior, e->order));
    count_columns(graph, e, place, e->merged);
    e->front[interior].rest = graph.nodes - interior;
    amalgamate(e);
    return NULL;
}

/* Gives each front, by its last column, its number in a postorder. */
static int number_fronts(const elimination *e, int *number, int *size)
{
    int n = e->interior;
    for (int k = 0; k < n; k++)
        if (e->merged[k] == k)
            size[e->merged[e->parent[k]]] += ++size[k];
    int count = size[n] + 1;
    /* From here on, `size` is the first number below the children that have been placed. */
    number[n] = size[n];
    for (int k = n - 1; k >= 0; k--)
        if (e->merged[k] == k) {
            int *end = &size[e->merged[e->parent[k]]];
            number[k] = *end - 1;
            *end -= size[k];
            size[k] = number[k];
        }
    return count;
}

static failure *gather(const elimination *e, int nodes, const char *negative, arena *scratch,
                       arena *owner, assembly_tree *tree)
{
    int n = e->interior, *number = NULL, *next = NULL;
    NEW(scratch, number, n + 1);
    NEW(scratch, next, n + 1);
    tree->count = number_fronts(e, number, next);
    NEW(owner, tree->fronts, tree->count);
    NEW(owner, tree->parent, tree->count);
    NEW(owner, tree->order, nodes);
    for (int k = 0; k <= n; k++)
        if (e->merged[k] == k) {
            tree->fronts[number[k]] = e->front[k];
            tree->parent[number[k]] = k < n ? number[e->merged[e->parent[k]]] : -1;
        }
    for (int f = 0, first = 0; f < tree->count; first += tree->fronts[f++].pivots)
        next[f] = first;
    for (int sign = 0; sign < 2; sign++)
        for (int k = 0; k < n; k++)
            if (negative[e->order[k]] == sign) {
                int f = number[e->merged[k]];
                tree->order[next[f]++] = e->order[k];
                tree->fronts[f].positive += !sign;
            }
    for (int k = n; k < nodes; k++)
        tree->order[k] = k;
    return NULL;
}

static failure *find(adjacency graph, int interior, const char *negative, arena *scratch,
                     arena *owner, assembly_tree *tree)
{
    elimination best, other;
    TRY(eliminate(graph, interior, order_by_degree, scratch, &best));
    if (best.cost > WORTH_DISSECTING * (double)(interior + graph.first[interior])) {
        TRY(eliminate(graph, interior, order_by_dissection, scratch, &other));
        best = other.cost < best.cost ? other : best;
    }
    return gather(&best, graph.nodes, negative, scratch, owner, tree);
}

failure *assembly_tree_find(adjacency graph, int interior, const char *negative, arena *owner,
                            assembly_tree *tree)
{
    arena scratch = {0};
    failure *failed = find(graph, interior, negative, &scratch, owner, tree);
    arena_free(&scratch);
    return failed;
}
