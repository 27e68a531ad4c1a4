/* How much the title of a user's column is like one that a reader wants. */
#ifndef WALRAS_TITLES_H
#define WALRAS_TITLES_H

typedef enum likeness {
    UNLIKE,
    LOOSELY_LIKE, /* with more words, cut short, or misspelt: num_lanes, cap, lenght */
    CLOSELY_LIKE, /* but for a plural, an "id", a number or a note: weights, Population (2020) */
    SAME_LETTERS  /* FromNodeID, free.speed */
} likeness;

/* The best among `wanted`, which has | between its titles. */
likeness title_likeness(const char *title, const char *wanted);

#endif
