#include "problems/linear_support/input_texts.h"

typedef struct path_key {
    char text[FIELD_NAME_SIZE];
} path_key;

static path_key key_of(const char *name)
{
    path_key key;
    snprintf(key.text, sizeof key.text, "path of %s", name);
    return key;
}

failure *input_text_put(record *texts, const char *name, const char *path, const char *text)
{
    TRY(record_put_text(texts, name, text));
    return record_put_text(texts, key_of(name).text, path);
}

failure *input_text_read(job *j, const char *name, const char *path, record *texts)
{
    scanner file = {0};
    failure *failed = job_open_input(j, name, path, 0, &file);
    failed = failed ? failed : input_text_put(texts, name, path, file.text.at);
    scanner_close(&file);
    return failed;
}

failure *input_text_view(const record *texts, const char *name, scanner *text)
{
    *text = (scanner){.path = record_text(texts, key_of(name).text),
                      .text.at = (char *)record_text(texts, name)};
    scanner_rewind(text);
    return text->path && text->at ? NULL : record_lacks(name);
}
