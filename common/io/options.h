/* Options set by name. One table of specifications drives flags, job files, --help and what a
 * checkpoint remembers. */
#ifndef WALRAS_OPTIONS_H
#define WALRAS_OPTIONS_H

#include "common/data/record.h"

typedef enum option_kind {
    OPTION_SWITCH,   /* yes or no */
    OPTION_COUNT,    /* a whole number, 1 or more */
    OPTION_WHOLE,    /* a whole number, 0 or more */
    OPTION_NUMBER,   /* 0 or more */
    OPTION_SIGNED,   /* any number */
    OPTION_POSITIVE, /* above 0 */
    OPTION_INTERVAL, /* iterations as "10", or seconds as "10s" */
    OPTION_CHOICE,   /* one of the words in `argument`, which | separates */
    OPTION_TEXT,
    OPTION_PATH,
    OPTION_INPUT /* a path that the command line gives by position */
} option_kind;

/* What a resumed run does with the value that its checkpoint remembers. */
typedef enum option_role {
    OPTION_DEFINES,   /* keeps it: another value would be another run */
    OPTION_STEERS,    /* keeps it unless it is given again */
    OPTION_TRANSIENT, /* does not remember it */
} option_role;

typedef struct option_spec {
    const char *name;
    option_kind kind;
    option_role role;
    const char *argument; /* as --help shows it */
    const char *fallback; /* NULL if it has no default value */
    const char *help;
} option_spec;

typedef struct option {
    const option_spec *spec;
    const char *text; /* NULL until it is set */
    bool restored;    /* the text is an earlier run's */
} option;

typedef struct options {
    LIST(option) all;
    arena memory;
} options;

/* `specs` ends with an entry that has no name. */
failure *options_declare(options *o, const option_spec *specs);
void options_free(options *o);

/* Reads _ as -. An unknown name fails with the nearest known one, written after `dashes`. */
failure *options_find(options *o, const char *name, const char *dashes, option **found);
failure *options_assign(options *o, option *target, const char *text);
failure *options_set(options *o, const char *name, const char *text);
/* From a job file, where a key may stand once and paths are relative to `folder`. */
failure *options_set_key(options *o, const char *key, const char *value, const char *folder);

/* Sets an option that is not set yet to what an earlier run had. */
failure *options_recall(options *o, const char *name, const char *text);
void options_unset(options *o, const char *name);
/* Frees the values that have been replaced, and moves the others. */
failure *options_compact(options *o);

/* These take a declared name. Without a value or a default, text is NULL and a number is NaN. */
bool options_given(const options *o, const char *name);
bool options_given_anew(const options *o, const char *name); /* given, and not restored */
const char *options_text(const options *o, const char *name);
double options_number(const options *o, const char *name);
double options_number_or(const options *o, const char *name, double otherwise);
int options_integer(const options *o, const char *name, int otherwise);
bool options_is(const options *o, const char *name, const char *text);
bool options_on(const options *o, const char *name);

/* Saves what was set and is not transient, with paths made absolute. */
failure *options_save(const options *o, record *saved);
/* Fills in what is not set. Fails if an option that defines the run was set to something else. */
failure *options_restore(options *o, const record *saved);
/* Fails likewise, also for such an option that is no longer set, but for one. */
failure *options_check_unchanged(const options *o, const record *saved, const char *except);

/* Whether the word is one of those that | separates, in any letter case. */
bool word_among(const char *word, const char *choices);

/* How alike two names are: the number of typing slips from one to the other. */
int name_distance(const char *typed, const char *known);
enum { LIKELY_SLIPS = 3 };

/* Makes `known` the nearest name so far, if it is under `least` slips from the typed one. */
void name_consider(const char *typed, const char *known, const char **nearest, int *least);

#endif
