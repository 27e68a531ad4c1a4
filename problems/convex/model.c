#include "problems/convex/model.h"

#include "common/io/files.h"
#include "formats/nl/nl.h"

#include <ctype.h>
#include <sys/stat.h>

static failure *read_bytes(FILE *file, const char *path, text_buffer *bytes)
{
    enum { PIECE = 1 << 20 };
    for (size_t got = PIECE; got == PIECE; bytes->count += got) {
        RESERVE(*bytes, bytes->count + PIECE);
        got = fread(bytes->at + bytes->count, 1, PIECE, file);
    }
    return ferror(file) ? file_failure(WALRAS_BAD_INPUT, "read", path) : NULL;
}

/* An .nl file opens with a letter for its format, and the number of its options. */
static bool opens_with(const char *text, const char *letters)
{
    return text[0] && strchr(letters, text[0]) && isdigit((unsigned char)text[1]);
}

failure *model_source_open(job *j, model_source *source)
{
    return model_source_open_as(j, "model", options_text(&j->options, "model"),
                                options_text(&j->options, "format"), source);
}

failure *model_source_open_as(job *j, const char *name, const char *path, const char *format,
                              model_source *source)
{
    char head[3] = "";
    struct stat about = {0};
    *source = (model_source){format, .text.path = path};
    FILE *file = stat(path, &about) == 0 && S_ISREG(about.st_mode) ? fopen(path, "rb") : NULL;
    bool binary = file && fread(head, 1, 2, file) == 2 && opens_with(head, "bzh");
    failure *failed = NULL;
    if (binary && fseek(file, 0, SEEK_SET) == 0)
        failed = read_bytes(file, path, &source->text.text);
    if (file)
        fclose(file);
    TRY(failed);
    TRY(binary ? job_note_input(j, name, path, &source->text.text)
               : job_open_input(j, name, path, 0, &source->text));
    source->is_nl = binary || strcmp(format, "nl") == 0 ||
                    (strcmp(format, "auto") == 0 && opens_with(source->text.at, "g"));
    source->as_on_disk =
        binary || (opens_with(head, "g") && (size_t)about.st_size == source->text.text.count);
    if (source->is_nl && !binary && !opens_with(source->text.at, "g"))
        return scanner_expected(&source->text, "the first line of an .nl file, such as g3 1 1 0");
    return NULL;
}

failure *convex_model_read(convex_model *m, job *j, model_source *source)
{
    TRY(source->is_nl ? nl_read(m, source)
                      : linear_model_read(&m->linear, &source->text, source->format, &j->warnings));
    if (names_count(&m->linear.objective) > 1 && source->is_nl)
        notify(&j->warnings, "%s has several objectives, and only the first is taken",
               source->text.path);
    for (int k = 0; k < program_columns(&m->linear.program); k++)
        if (m->linear.program.columns.at[k].integer)
            return failure_new(WALRAS_BAD_INPUT,
                               "%s: variable %s is integer, but the model must be continuous",
                               source->text.path, convex_model_name(m, k));
    return NULL;
}

void convex_model_free(convex_model *m)
{
    linear_model_free(&m->linear);
    terms_free(&m->terms);
    free(m->start.at);
    free(m->block.at);
    free(m->row_constant.at);
    *m = (convex_model){0};
}

failure *convex_model_pack(const convex_model *m, record *to)
{
    const linear_model *l = &m->linear;
    RECORD_PUT(to, "sense", &l->sense, 1);
    RECORD_PUT(to, "constant", &l->constant, 1);
    RECORD_PUT_LIST(to, "start", m->start);
    RECORD_PUT_LIST(to, "block", m->block);
    RECORD_PUT_LIST(to, "column names", l->columns.text);
    RECORD_PUT_LIST(to, "column name starts", l->columns.start);
    RECORD_PUT_LIST(to, "row names", l->rows.text);
    RECORD_PUT_LIST(to, "row name starts", l->rows.start);
    TRY(program_pack(&l->program, to));
    return terms_pack(&m->terms, to);
}

failure *convex_model_unpack(convex_model *m, const record *from)
{
    linear_model *l = &m->linear;
    RECORD_GET(from, "sense", &l->sense, 1);
    RECORD_GET(from, "constant", &l->constant, 1);
    RECORD_GET_LIST(from, "start", m->start);
    RECORD_GET_LIST(from, "block", m->block);
    RECORD_GET_LIST(from, "column names", l->columns.text);
    RECORD_GET_LIST(from, "column name starts", l->columns.start);
    RECORD_GET_LIST(from, "row names", l->rows.text);
    RECORD_GET_LIST(from, "row name starts", l->rows.start);
    TRY(program_unpack(&l->program, from));
    return terms_unpack(&m->terms, from);
}

const char *convex_model_name(const void *of, int index)
{
    const linear_model *l = &((const convex_model *)of)->linear;
    int n = names_count(&l->columns);
    return index < n ? names_at(&l->columns, index) : names_at(&l->rows, index - n);
}

failure *convex_model_formulas(const convex_model *m, formulas *f)
{
    TRY(formulas_create(f, &m->linear.program, &m->terms));
    f->program.constant = m->linear.constant;
    f->program.names = (smooth_names){convex_model_name, m};
    if (m->start.count)
        COPY(f->program.start, m->start.at, m->start.count);
    return NULL;
}

failure *convex_model_prover(const formulas *f, arena *owner, prover *v)
{
    TRY(prover_create(v, owner, &f->program));
    for (size_t e = 0; e < f->terms->variable.count; e++)
        v->bent[f->terms->variable.at[e]] = true;
    return NULL;
}
