#include "formats/nl/nl.h"

#include "common/base/number.h"

#ifdef WALRAS_HAS_ASL
#include <limits.h>

#include "formats/nl/translator.h"

enum { LONGEST_NAME = 511 };

typedef struct reading {
    convex_model *model;
    const char *path;
    scanner beside;
    file_path beside_path;
    translator *translator;
} reading;

/* From the file with this ending in place of .nl, a name a line. Otherwise as AMPL calls them. */
static failure *read_names(reading *r, const char *ending, const char *generic, int count,
                           names *to)
{
    scanner *s = &r->beside;
    const char *dot = strstr(r->path, ".nl");
    while (dot && strstr(dot + 1, ".nl"))
        dot = strstr(dot + 1, ".nl");
    snprintf(r->beside_path.text, sizeof r->beside_path.text, "%.*s%s",
             (int)(dot ? (size_t)(dot - r->path) : strlen(r->path)), r->path, ending);
    bool listed = path_exists(r->beside_path.text);
    if (listed)
        TRY(scanner_open(s, r->beside_path.text, 0));
    for (int k = 0; k < count; k++) {
        char made[32];
        if (!listed) {
            TRY(names_append(to, made,
                             (size_t)snprintf(made, sizeof made, "%s[%d]", generic, k + 1)));
        } else if (scanner_next_word(s)) {
            size_t length = strcspn(s->at, "\r\n");
            while (s->at[length - 1] == ' ' || s->at[length - 1] == '\t')
                length--;
            TRY(names_append(to, s->at, length < LONGEST_NAME ? length : LONGEST_NAME));
            scanner_skip_line(s);
        } else {
            return scanner_failure(s, "found %d names, expected the %d of %s", k, count, r->path);
        }
    }
    scanner_close(s);
    *s = (scanner){0};
    return names_index(to);
}

/* Integer variables end each of the format's groups of variables. */
static bool is_integer(const ASL_fg *asl, int j)
{
    return (j < nlvb && j >= nlvb - nlvbi) || (j < nlvc && j >= nlvc - nlvci) ||
           (j < nlvo && j >= nlvo - nlvoi) || j >= n_var - nbv - niv;
}

static failure *read_suffixes(reading *r, const ASL_fg *asl)
{
    convex_model *m = r->model;
    for (const SufDesc *d = asl->i.suffixes[ASL_Sufkind_var]; d; d = d->next) {
        bool is_block = strcmp(d->sufname, "block") == 0;
        bool is_set = strcmp(d->sufname, "sosno") == 0 || strcmp(d->sufname, "sos") == 0;
        if (is_block && m->block.count)
            return failure_new(WALRAS_BAD_INPUT, "the suffix block is given twice");
        for (int j = 0; j < n_var && (is_block || is_set) && (d->u.r || d->u.i); j++) {
            double value = d->kind & ASL_Sufkind_real ? d->u.r[j] : d->u.i[j];
            if (is_set && value != 0)
                return failure_new(
                    WALRAS_BAD_INPUT,
                    "the model is not convex: variable %s is in a special ordered set",
                    convex_model_name(m, j));
            if (is_block && !(value >= 0 && value <= INT_MAX && value == floor(value)))
                return failure_new(WALRAS_BAD_INPUT,
                                   "variable %s has block %g, expected a whole number of 0 or more",
                                   convex_model_name(m, j), value);
            if (is_block)
                APPEND(m->block, (int)value);
        }
    }
    return NULL;
}

static failure *read_functions(reading *r, ASL_fg *asl)
{
    TRY(read_suffixes(r, asl));
    TRY(translator_open(&r->translator, asl, r->model));
    if (n_obj)
        TRY(translator_add(r->translator, OBJECTIVE_ROW, obj_de[0].e, NULL, Ograd[0]));
    for (int i = 0; i < n_con; i++)
        TRY(translator_add(r->translator, i, con_de[i].e, Cgrad[i], NULL));
    return NULL;
}

/* The format can say that a bound is missing, but modellers still write huge numbers for that. */
static linear_row range_of(const double *bound)
{
    if (bound[0] == bound[1])
        return (linear_row){bound[0], bound[1]};
    return (linear_row){fmin(bound[0], model_bound(bound[0])),
                        fmax(bound[1], model_bound(bound[1]))};
}

static failure *read_model(ASL_fg *asl, void *context)
{
    reading *r = context;
    linear_model *m = &r->model->linear;
    TRY(nl_read_body(asl, false));
    TRY(read_names(r, ".col", "_svar", n_var, &m->columns));
    TRY(read_names(r, ".row", "_scon", n_con, &m->rows));
    for (int k = 0; k < n_obj; k++)
        TRY(names_add(&m->objective, integer_format(k + 1).text));
    m->sense = n_obj && objtype[0] ? -1 : 1;
    const double *bound = LUv;
    for (int j = 0; j < n_var; j++, bound += 2) {
        linear_row range = range_of(bound);
        TRY(program_add_column(&m->program,
                               (linear_column){0, range.lower, range.upper, is_integer(asl, j)}));
        APPEND(r->model->start, X0 && havex0[j] && isfinite(X0[j]) ? X0[j] : NAN);
    }
    bound = LUrhs;
    for (int i = 0; i < n_con; i++, bound += 2)
        APPEND(m->program.rows, range_of(bound));
    return failure_prefix(read_functions(r, asl), "%s: ", r->path);
}

failure *nl_read(convex_model *m, const model_source *source)
{
    reading r = {.model = m, .path = source->text.path};
    failure *failed = nl_visit(source, read_model, &r);
    scanner_close(&r.beside);
    translator_close(r.translator);
    return failed;
}

#endif
