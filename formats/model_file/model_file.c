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

static failure *read_model(linear_model *m, scanner *text, const char *format, bool quadratic,
                           const notifier *warnings)
{
    bool mps = strcmp(format, "mps") == 0;
    tidy_title(text, mps ? "*|NAME|OBJ|ROWS" : "*|\\|NAME|OBJ|ROWS|min|max");
    bool lp = strcmp(format, "auto") == 0 ? looks_like_lp(text) : strcmp(format, "lp") == 0;
    TRY((lp ? lp_read : mps_read)(m, text, quadratic, warnings));
    if (!program_columns(&m->program))
        return scanner_failure(text, "found a model without variables");
    m->constant *= m->sense;
    for (int j = 0; j < program_columns(&m->program); j++)
        m->program.columns.at[j].cost *= m->sense;
    for (size_t k = 0; k < m->quadratic.count; k++)
        m->quadratic.at[k].value *= m->sense;
    for (size_t i = 0; i < m->forms.count; i++)
        APPEND(m->program.rows, row_form_bounds(m->forms.at[i]));
    return NULL;
}

failure *linear_model_read(linear_model *m, scanner *text, const char *format,
                           const notifier *warnings)
{
    return read_model(m, text, format, false, warnings);
}

failure *quadratic_model_read(linear_model *m, scanner *text, const char *format,
                              const notifier *warnings)
{
    return read_model(m, text, format, true, warnings);
}
