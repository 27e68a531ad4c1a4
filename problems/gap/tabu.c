/* Tabu search over shifts of one job and swaps of two. Agents may be overloaded, at a penalty that
 * rises while they are and falls while they are not. Only the arcs that the capacity prices favour
 * are tried.
 */
#include "problems/gap/tabu.h"

#include "common/base/random.h"

#include <math.h>

enum { ARCS_PER_AGENT = 25, TENURE = 6 };
static const double PENALTY_RISE = 1.05, PENALTY_FALL = 0.9;
/* The first penalty on overload is the capacity price, plus this share of a move's typical cost
 * per unit of use. */
static const double FIRST_SURCHARGE = 0.2;

typedef struct option_to_move {
    int job, agent;
    int barred_until;
    int next;    /* the next whose job goes between the same two agents */
    double rise; /* in cost */
    int64_t frees, takes;
} option_to_move;

typedef struct walk {
    const gap_model *model;
    int *agent_of;
    int64_t *excess; /* load less capacity */
    double *penalty, cost;
    option_to_move *options;
    int option_count, step;
    int *first_between; /* by agent from and agent to */
    random_stream random;
    double work;
    arena memory;
} walk;

/* Chooses the moves that the search may make. A move gives a job to another agent, and those are
 * taken that raise the priced cost least. Each job that may move also gets the move back to its
 * first agent. */
static failure *choose_options(walk *v, const agent_oracle *m, double breadth)
{
    const gap_model *w = m->model;
    ranked *order = NULL;
    bool *movable = NULL;
    int count = 0, wanted = (int)fmin(breadth * w->agents, m->first[w->agents]);
    NEW(&v->memory, order, m->first[w->agents]);
    NEW(&v->memory, movable, w->jobs);
    NEW(&v->memory, v->options, 2 * wanted);
    for (int i = 0; i < w->agents; i++)
        for (int e = m->first[i]; e < m->first[i + 1]; e++) {
            int k = m->job[e];
            if (i != v->agent_of[k])
                order[count++] =
                    (ranked){agents_priced_cost(m, i, k) - agents_priced_cost(m, v->agent_of[k], k),
                             i * w->jobs + k};
        }
    rank_least(order, count, wanted);
    for (int place = 0; place < wanted && place < count; place++) {
        int k = order[place].id % w->jobs;
        v->options[v->option_count++] = (option_to_move){k, .agent = order[place].id / w->jobs};
        if (!movable[k])
            v->options[v->option_count++] = (option_to_move){k, .agent = v->agent_of[k]};
        movable[k] = true;
    }
    v->work += 20.0 * count;
    return NULL;
}

static void cost_option(const walk *v, option_to_move *o)
{
    const gap_model *w = v->model;
    int from = v->agent_of[o->job] * w->jobs + o->job, to = o->agent * w->jobs + o->job;
    o->rise = w->cost[to] - w->cost[from];
    o->frees = w->use[from];
    o->takes = w->use[to];
}

static inline double fine(const walk *v, int agent, int64_t more)
{
    int64_t now = v->excess[agent], then = now + more;
    return v->penalty[agent] * (double)((then > 0 ? then : 0) - (now > 0 ? now : 0));
}

/* Fills in one option, or two for a swap. Returns the change in cost and penalties. */
static double best_move(walk *v, option_to_move *move[2])
{
    int agents = v->model->agents;
    double least = INFINITY;
    for (int e = 0; e < v->option_count; e++) {
        option_to_move *o = &v->options[e];
        int from = v->agent_of[o->job], to = o->agent;
        if (from == to || o->barred_until > v->step)
            continue;
        double change = o->rise + fine(v, from, -o->frees) + fine(v, to, o->takes);
        option_to_move *partner = NULL;
        for (int f = v->first_between[to * agents + from]; f > 0; f = v->options[f - 1].next) {
            option_to_move *back = &v->options[f - 1];
            double both = o->rise + back->rise + fine(v, from, back->takes - o->frees) +
                          fine(v, to, o->takes - back->frees);
            partner = both < change ? back : partner;
            change = both < change ? both : change;
            v->work += 3;
        }
        if (change < least) {
            least = change;
            move[0] = o;
            move[1] = partner;
        }
        o->next = v->first_between[from * agents + to];
        v->first_between[from * agents + to] = e + 1;
    }
    for (int e = 0; e < v->option_count; e++)
        v->first_between[v->agent_of[v->options[e].job] * agents + v->options[e].agent] = 0;
    v->work += 10.0 * v->option_count + 3 * agents + 50;
    return least;
}

static void make_move(walk *v, const option_to_move *o)
{
    int from = v->agent_of[o->job];
    v->excess[from] -= o->frees;
    v->excess[o->agent] += o->takes;
    v->cost += o->rise;
    v->agent_of[o->job] = o->agent;
    for (option_to_move *other = v->options; other < v->options + v->option_count; other++) {
        if (other->job != o->job)
            continue;
        cost_option(v, other);
        if (other->agent == from)
            other->barred_until = v->step + 2 + random_below(&v->random, TENURE);
    }
}

/* Returns whether all agents are within their capacity. */
static bool adapt_penalties(walk *v, double least_penalty)
{
    bool fits = true;
    for (int i = 0; i < v->model->agents; i++) {
        fits &= v->excess[i] <= 0;
        v->penalty[i] *= v->excess[i] > 0 ? PENALTY_RISE : 1;
        v->penalty[i] = fmin(v->penalty[i], 1e12 * least_penalty);
    }
    for (int i = 0; fits && i < v->model->agents; i++)
        v->penalty[i] = fmax(PENALTY_FALL * v->penalty[i], least_penalty);
    return fits;
}

/* The running cost gathers rounding errors, so this adds it up again. */
static double true_cost(const walk *v)
{
    double cost = 0;
    for (int k = 0; k < v->model->jobs; k++)
        cost += v->model->cost[v->agent_of[k] * v->model->jobs + k];
    return cost;
}

static failure *wander(walk *v, const agent_oracle *m, double work, tree *t)
{
    const gap_model *w = v->model;
    double typical = 0, uses = 1;
    NEW(&v->memory, v->excess, w->agents);
    NEW(&v->memory, v->penalty, w->agents);
    NEW(&v->memory, v->first_between, (size_t)w->agents * (size_t)w->agents);
    /* Until a feasible solution is known, the search takes more moves, since those that lead to one
     * may be expensive. */
    TRY(choose_options(v, m,
                       ARCS_PER_AGENT * (isinf(t->cost) ? 1 + random_below(&v->random, 20) : 1)));
    for (int k = 0; k < w->jobs; k++)
        v->excess[v->agent_of[k]] += w->use[v->agent_of[k] * w->jobs + k];
    for (int e = 0; e < v->option_count; e++) {
        cost_option(v, &v->options[e]);
        typical += fabs(v->options[e].rise);
        uses += (double)v->options[e].takes;
    }
    typical = (typical > 0 ? typical : 1) / uses;
    for (int i = 0; i < w->agents; i++) {
        v->excess[i] -= w->capacity[i];
        v->penalty[i] = m->capacity_price[i] + FIRST_SURCHARGE * typical;
    }
    for (v->cost = true_cost(v); v->work < work; v->step++) {
        if (adapt_penalties(v, typical / 100) && v->cost < t->cost)
            TRY(tree_offer(t, v->cost = true_cost(v), v->agent_of, (size_t)w->jobs));
        option_to_move *move[2] = {0};
        best_move(v, move);
        for (int each = 0; each < 2 && move[each]; each++)
            make_move(v, move[each]);
    }
    return NULL;
}

failure *tabu_search(const agent_oracle *m, int *agent_of, double work, uint64_t seed, tree *t)
{
    walk v = {m->model, agent_of, .random = {seed}};
    failure *failed = wander(&v, m, work, t);
    t->work += v.work;
    arena_free(&v.memory);
    return failed;
}
