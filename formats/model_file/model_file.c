#include "formats/model_file/model_file.h"

#include "common/io/tidy.h"
#include "formats/lp/lp.h"
#include "formats/mps/mps.h"

/* An LP file opens with a comment or with its sense. */
static bool looks_like_lp(scanner *text)
{
    scanner_next_word(text);
    bool lp = scanner_accept(text, '\\') || scanner_accept_word(text, "min") ||
              scanner_accept_word(text, "max");
    scanner_rewind(text);
    return lp;
}

failure *linear_model_read(linear_model *m, scanner *text, const char *format,
                           const notifier *warnings)
{
    bool mps = strcmp(format, "mps") == 0;
    tidy_title(text, mps ? "*|NAME|OBJ|ROWS" : "*|\\|NAME|OBJ|ROWS|min|max");
    bool lp = strcmp(format, "auto") == 0 ? looks_like_lp(text) : strcmp(format, "lp") == 0;
    TRY(lp ? lp_read(m, text, warnings) : mps_read(m, text, warnings));
    if (!program_columns(&m->program))
        return scanner_failure(text, "found a model without variables");
    m->constant *= m->sense;
    for (int j = 0; j < program_columns(&m->program); j++)
        m->program.columns.at[j].cost *= m->sense;
    for (size_t i = 0; i < m->forms.count; i++)
        APPEND(m->program.rows, row_form_bounds(m->forms.at[i]));
    return NULL;
}
