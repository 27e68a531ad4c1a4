#include "problems/stochastic/io.h"

#include "formats/smps/smps.h"
#include "problems/linear_support/input_texts.h"

/* Puts the core's text into the record, and its path into `listed`, with any others of a list. */
static failure *gather_core(job *j, scanner *s, file_path listed[SMPS_FILES], record *texts)
{
    const char *path = options_text(&j->options, "core");
    TRY(scanner_open(s, path, 0));
    if (smps_is_list(*s)) {
        TRY(job_note_hash(j, "list", path, s->hash));
        TRY(smps_read_list(s, listed));
        return input_text_read(j, "core", listed[SMPS_CORE].text, texts);
    }
    snprintf(listed[SMPS_CORE].text, PATH_SIZE, "%s", path);
    TRY(job_note_hash(j, "core", path, s->hash));
    return input_text_put(texts, "core", path, s->text.at);
}

failure *smps_gather(job *j, void *unused, record *texts)
{
    file_path listed[SMPS_FILES] = {0};
    scanner first = {0};
    (void)unused;
    failure *failed = gather_core(j, &first, listed, texts);
    scanner_close(&first);
    TRY(failed);
    for (smps_file f = SMPS_TIME; f < SMPS_FILES; f++) {
        const char *path = options_text(&j->options, SMPS_FILE_NAMES[f]);
        if (!path && !listed[f].text[0])
            TRY(smps_find_beside(listed[SMPS_CORE].text, f, &listed[f]));
        TRY(input_text_read(j, SMPS_FILE_NAMES[f], path ? path : listed[f].text, texts));
    }
    return NULL;
}

failure *smps_parse(smps *p, const record *texts, const notifier *warnings)
{
    scanner text[SMPS_FILES];
    for (int f = 0; f < SMPS_FILES; f++)
        TRY(input_text_view(texts, SMPS_FILE_NAMES[f], &text[f]));
    return smps_read(p, text, warnings);
}
