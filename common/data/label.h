/* What a message calls a part of the user's model: "scenario 7", "block 3". */
#ifndef WALRAS_LABEL_H
#define WALRAS_LABEL_H

typedef struct label {
    char text[128];
} label;

typedef struct labeller {
    label (*of)(const void *context, int number);
    const void *context;
} labeller;

static inline label label_of(labeller own, int number)
{
    return own.of(own.context, number);
}

#endif
