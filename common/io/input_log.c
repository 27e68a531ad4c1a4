#include "common/io/input_log.h"

#include "common/io/tidy.h"

failure *input_open(const input_log *inputs, const char *name, const char *path, char comment,
                    scanner *s)
{
    TRY(scanner_open(s, path, comment));
    return input_note_file(inputs, name, path, s->hash);
}

failure *input_open_numbers(const input_log *inputs, const char *name, const char *path, scanner *s)
{
    TRY(input_open(inputs, name, path, '#', s));
    TRY(tidy_fields(s, ROWS_OF_NUMBERS));
    if (tidy_skip_title(s))
        notify(inputs->warnings, "%s: what stands above line %d is taken for a title", path,
               s->line);
    return NULL;
}
