/* Periods of equal length, which may branch into scenarios. A node is a period in a scenario. */
#ifndef WALRAS_TIMELINE_H
#define WALRAS_TIMELINE_H

typedef struct timeline {
    int count;
    int *parent;  /* an earlier node; -1 for the first */
    double years; /* of a period */
} timeline;

#endif
