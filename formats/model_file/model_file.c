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

/* Only SMPS needs the forms later. Without them, the rows take their place, and no new memory. */
static void replace_forms(linear_model *m)
{
    char *place = (char *)m->forms.at;
    for (size_t i = 0; i < m->forms.count; i++) {
        linear_row row = row_form_bounds(m->forms.at[i]);
        memcpy(place + i * sizeof row, &row, sizeof row);
    }
    m->program.rows.at = (void *)place;
    m->program.rows.count = m->forms.count;
    m->program.rows.capacity = m->forms.capacity;
    memset(&m->forms, 0, sizeof m->forms);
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
    return NULL;
}

failure *linear_model_read(linear_model *m, scanner *text, const char *format,
                           const notifier *warnings)
{
    TRY(read_model(m, text, format, false, warnings));
    RESIZE(m->program.rows, m->forms.count);
    for (size_t i = 0; i < m->forms.count; i++)
        m->program.rows.at[i] = row_form_bounds(m->forms.at[i]);
    linear_model_trim(m);
    return NULL;
}

failure *quadratic_model_read(linear_model *m, scanner *text, const char *format,
                              const notifier *warnings)
{
    TRY(read_model(m, text, format, true, warnings));
    replace_forms(m);
    linear_model_trim(m);
    return NULL;
}
