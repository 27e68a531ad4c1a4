/* A method's state on its way into or out of a checkpoint. One function serves both ways, so that
 * each key is written down once. Keys are part of the file format, and never change. */
#ifndef WALRAS_DRIVER_STORED_STATE_H
#define WALRAS_DRIVER_STORED_STATE_H

#include "common/io/store.h"

typedef struct stored_state {
    bool loading;
    record *fields; /* the section "master" */
    store *file;    /* for further sections; NULL if all must go into `fields` */
} stored_state;

failure *stored_array(stored_state *stored, const char *key, double *values, size_t count);
failure *stored_number(stored_state *stored, const char *key, double *value);
/* For keys that older checkpoints lack. Loading then leaves the value as it is. */
failure *stored_optional_number(stored_state *stored, const char *key, double *value);
failure *stored_optional_count(stored_state *stored, const char *key, int *count);

typedef struct section_name {
    char text[32];
} section_name;

/* Such as "group_3". */
section_name stored_section_name(const char *kind, int number);

#endif
