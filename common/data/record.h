/* A record is a sequence of named arrays in one buffer. It is the only thing that travels between
 * ranks (communicator.h) or to disk (store.h). A zeroed record is empty and ready. */
#ifndef WALRAS_RECORD_H
#define WALRAS_RECORD_H

#include "common/base/memory.h"

#include <stdint.h>

typedef enum { FIELD_TEXT, FIELD_INT, FIELD_INT64, FIELD_DOUBLE, FIELD_TYPES } field_type;

enum { FIELD_NAME_SIZE = 48 };

/* Its `count` elements follow it in the buffer. */
typedef struct field {
    char name[FIELD_NAME_SIZE];
    uint64_t type, count;
} field;

typedef LIST(char) record;

#define FIELD_TYPE_OF(array)       \
    _Generic(*(array), char        \
             : FIELD_TEXT, int     \
             : FIELD_INT, int64_t  \
             : FIELD_INT64, double \
             : FIELD_DOUBLE)

/* The macros below return from the calling function when they fail. */

/* Appends a field and points `array` at it, to be filled before the next field is added. */
#define RECORD_ADD(to, name, array, count) \
    NEED((array) = record_add(to, name, FIELD_TYPE_OF(array), (size_t)(count)))

#define RECORD_PUT(to, name, array, count) \
    TRY(record_put(to, name, FIELD_TYPE_OF(array), array, (size_t)(count)))

/* Copies out a field that must have `count` elements. */
#define RECORD_GET(from, name, array, count) \
    TRY(record_get(from, name, FIELD_TYPE_OF(array), array, (size_t)(count)))

/* Points `array` into the record, at a field that must have `count` elements. */
#define RECORD_VIEW(from, name, array, count)                                            \
    do {                                                                                 \
        if (!((array) = record_view(from, name, FIELD_TYPE_OF(array), (size_t)(count)))) \
            return record_lacks(name);                                                   \
    } while (0)

/* A whole LIST as its bytes: for messages, which stay on one kind of machine. */
#define RECORD_PUT_LIST(to, name, list) \
    RECORD_PUT(to, name, (const char *)(list).at, (list).count * sizeof *(list).at)

#define RECORD_GET_LIST(from, name, list)                                            \
    do {                                                                             \
        RESIZE(list, record_count(from, name) / sizeof *(list).at);                  \
        RECORD_GET(from, name, (char *)(list).at, (list).count * sizeof *(list).at); \
    } while (0)

void *record_add(record *to, const char *name, field_type type, size_t count);
failure *record_put(record *to, const char *name, field_type type, const void *array, size_t count);
failure *record_get(const record *from, const char *name, field_type type, void *array,
                    size_t count);
const void *record_view(const record *from, const char *name, field_type type, size_t count);
NEVER_NULL failure *record_lacks(const char *name);

failure *record_put_text(record *to, const char *name, const char *text);
/* NULL if there is no such text. */
const char *record_text(const record *from, const char *name);

/* Zero if there is no such field. */
size_t record_count(const record *from, const char *name);

/* Reads a field of any length piece by piece. A missing field reads as empty. */
typedef struct field_reader {
    const char *next;
    size_t left, element_size;
} field_reader;

field_reader record_reader(const record *from, const char *name, field_type type);
/* The next `count` elements; NULL if there are fewer. */
const void *field_read(field_reader *reader, int count);

/* Walks the fields: start from NULL, end at NULL. */
const field *record_next(const record *from, const field *previous);
size_t field_bytes(const field *of);

/* Appends the fields whose names start with `prefix`, with `replacement` in its place. */
failure *record_copy_fields(record *to, const char *replacement, const record *from,
                            const char *prefix);

void record_free(record *of);

#endif
