/* Disjoint sets, as a forest: each member has a parent, and a root is its own. */
#ifndef WALRAS_UNION_FIND_H
#define WALRAS_UNION_FIND_H

static inline int root_of(int *parent, int member)
{
    while (parent[member] != member)
        member = parent[member] = parent[parent[member]];
    return member;
}

#endif
