#include "common/data/record.h"

#include <stdio.h>

static const size_t ELEMENT_SIZE[FIELD_TYPES] = {sizeof(char), sizeof(int), sizeof(int64_t),
                                                 sizeof(double)};

size_t field_bytes(const field *of)
{
    return of->count * ELEMENT_SIZE[of->type];
}

/* The padding keeps the next field aligned, and ends every text with a zero. */
static size_t field_span(const field *of)
{
    return sizeof *of + (field_bytes(of) / sizeof(double) + 1) * sizeof(double);
}

void *record_add(record *to, const char *name, field_type type, size_t count)
{
    field header = {.type = type, .count = count};
    snprintf(header.name, sizeof header.name, "%s", name);
    size_t end = to->count + field_span(&header);
    if (count > SIZE_MAX / 16 || (end > to->capacity && !list_grow(&to->at, &to->capacity, end, 1)))
        return NULL;
    char *start = to->at + to->count;
    memcpy(start, &header, sizeof header);
    memset(to->at + end - sizeof(double), 0, sizeof(double));
    to->count = end;
    return start + sizeof header;
}

failure *record_put(record *to, const char *name, field_type type, const void *array, size_t count)
{
    field *added = record_add(to, name, type, count);
    NEED(added);
    if (count)
        memcpy(added, array, field_bytes(added - 1));
    return NULL;
}

const field *record_next(const record *from, const field *previous)
{
    size_t at = previous ? (size_t)((const char *)previous - from->at) + field_span(previous) : 0;
    return at < from->count ? (const void *)(from->at + at) : NULL;
}

static const field *find(const record *from, const char *name)
{
    const field *f = record_next(from, NULL);
    while (f && strcmp(f->name, name) != 0)
        f = record_next(from, f);
    return f;
}

const void *record_view(const record *from, const char *name, field_type type, size_t count)
{
    const field *f = find(from, name);
    return f && f->type == type && f->count == count ? f + 1 : NULL;
}

failure *record_lacks(const char *name)
{
    return failure_new(WALRAS_BAD_INPUT, "\"%s\" is missing or has the wrong size", name);
}

failure *record_get(const record *from, const char *name, field_type type, void *array,
                    size_t count)
{
    const field *data = record_view(from, name, type, count);
    if (!data)
        return record_lacks(name);
    if (count)
        memcpy(array, data, field_bytes(data - 1));
    return NULL;
}

failure *record_put_text(record *to, const char *name, const char *text)
{
    return record_put(to, name, FIELD_TEXT, text, strlen(text));
}

const char *record_text(const record *from, const char *name)
{
    return record_view(from, name, FIELD_TEXT, record_count(from, name));
}

size_t record_count(const record *from, const char *name)
{
    const field *f = find(from, name);
    return f ? f->count : 0;
}

field_reader record_reader(const record *from, const char *name, field_type type)
{
    size_t count = record_count(from, name);
    const char *start = record_view(from, name, type, count);
    return (field_reader){start, start ? count : 0, ELEMENT_SIZE[type]};
}

const void *field_read(field_reader *reader, int count)
{
    if (!reader->next || count < 0 || (size_t)count > reader->left)
        return NULL;
    const char *start = reader->next;
    reader->next += (size_t)count * reader->element_size;
    reader->left -= (size_t)count;
    return start;
}

void record_free(record *of)
{
    free(of->at);
    *of = (record){0};
}

failure *record_copy_fields(record *to, const char *replacement, const record *from,
                            const char *prefix)
{
    for (const field *f = record_next(from, NULL); f; f = record_next(from, f)) {
        char name[FIELD_NAME_SIZE];
        if (strncmp(f->name, prefix, strlen(prefix)) != 0)
            continue;
        snprintf(name, sizeof name, "%s%s", replacement, f->name + strlen(prefix));
        TRY(record_put(to, name, (field_type)f->type, f + 1, f->count));
    }
    return NULL;
}
