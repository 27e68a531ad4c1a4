#include "formats/nl/nl.h"

#include "common/base/number.h"

#ifdef WALRAS_HAS_ASL
#include <dlfcn.h>
#include <fenv.h>
#include <limits.h>
#include <stdio_ext.h>
#include <unistd.h>

#include "formats/nl/guard.h"

/* The library has one state for the process, and its hooks take no context. */
static struct visit {
    const model_source *source;
    file_path stub;
    bool is_copy;
    bool may_call; /* a function */
    jmp_buf way_out;
    FILE *file;
    char complaints[512];
    int (*scan)(EdRead *, const char *, ...);
    int line, variables_listed;
    uintptr_t stack; /* where reading began */
} visit;

/* The library reads a formula by recursion. It may use this much of the usual 8 MB of stack, which
 * is over 40,000 levels. */
enum { MOST_STACK = 7 << 20 };

/* The two functions below take the place of the library's own, so it must see their names. */
#pragma GCC visibility push(default)

/* The library calls this to exit, and lets a program replace it. */
void mainexit_ASL(int code)
{
    longjmp(visit.way_out, code ? code : 1);
}

/* After a bad header, the library neither closes its file nor returns it. It passes through here,
 * unless the library is static and its own definition counts. */
__attribute__((weak)) EdRead *EdReadInit_ASL(EdRead *r, ASL *asl, FILE *file, void *state)
{
    __typeof__(EdReadInit_ASL) *its_own = NULL;
    *(void **)&its_own = dlsym(RTLD_NEXT, __func__);
    visit.file = file;
    return its_own(r, asl, file, state);
}

#pragma GCC visibility pop

static failure *logical_constraints(void)
{
    return input_failure(
        visit.source->text.path, 2,
        "the model has logical constraints, such as indicator constraints, so it is not convex");
}

static failure *complaint(void)
{
    fflush(Stderr);
    char *said = visit.complaints;
    for (char *c = said; *c; c++)
        *c = (char)(*c > 0 && *c < ' ' ? ' ' : *c);
    for (char *end = said + strlen(said); end > said && end[-1] == ' ';)
        *--end = '\0';
    if (!*said)
        return logical_constraints();
    const char *line = strstr(said, "line ");
    int64_t number = line ? 0 : visit.line;
    if (line)
        integer_parse(line + strlen("line "), &number);
    return input_failure(visit.source->text.path, (int)number, "not a sound .nl file: %s", said);
}

static int letter_just_read(FILE *file)
{
    return fseek(file, -1, SEEK_CUR) == 0 ? getc(file) : EOF;
}

/* Passes a scan on, and checks what the library does not: that a variable's number is in range,
 * that a number is one, and that no function is called. A line of two integers opens each list of
 * coefficients. */
/* NOLINTBEGIN(*.NullDereference): the format says which places there are. */
static int checked_scan(EdRead *r, const char *format, ...)
{
    void *to[4] = {0};
    size_t count = 0;
    va_list arguments;
    va_start(arguments, format);
    for (const char *c = format; *c && count < COUNT_OF(to); c++)
        if (*c == '%')
            to[count++] = va_arg(arguments, void *);
    va_end(arguments);
    bool calls_function =
        visit.may_call && strcmp(format, "%d %d") == 0 && letter_just_read(r->nl) == 'f';
    int found = visit.scan(r, format, to[0], to[1], to[2], to[3]);
    const ASL *asl = r->asl;
    visit.line = r->Line;
    if (visit.stack - (uintptr_t)__builtin_frame_address(0) > MOST_STACK) {
        fputs("a formula is nested too deeply; write long sums as one list", Stderr);
        mainexit_ASL(1);
    }
    /* The library allocates by the length of a list. An operator's number is below 100. */
    bool too_long = strcmp(format, "%d") == 0 && found == 1 && *(int *)to[0] > 100 &&
                    (size_t) * (int *)to[0] > 2 * visit.source->text.text.count;
    if (calls_function || too_long)
        badline(r);
    if (count == 0 || format[strlen(format) - 1] != 'f') {
        bool defining = strcmp(format, "%d %d %d") == 0 && found == 3;
        visit.variables_listed = strcmp(format, "%d %d") == 0 ? n_var
                                 : defining                   ? *(int *)to[0]
                                                              : INT_MAX;
        if (defining && (*(int *)to[0] - n_var < ncom0) == (*(int *)to[2] != 0))
            badline(r);
    } else if (found == (int)count) {
        bool indexed = format[1] == 'd';
        if (isnan(*(double *)to[count - 1]) ||
            (indexed && (*(int *)to[0] < 0 || *(int *)to[0] >= visit.variables_listed)))
            badline(r);
    }
    return found;
}
/* NOLINTEND(*.NullDereference) */

/* The library allocates by these counts. No file has more of anything than it has bytes. */
static failure *check_header(const ASL_fg *asl)
{
    const long counts[] = {n_var, n_con, n_obj,  nzc, nzo, comb,  comc,  como,
                           comc1, como1, nfunc,  nbv, niv, nlvbi, nlvci, nlvoi,
                           nlvc,  nlvo,  n_lcon, nlc, nlo, n_cc};
    for (size_t k = 0; k < COUNT_OF(counts); k++)
        if (counts[k] < 0 || (size_t)counts[k] > visit.source->text.text.count)
            return input_failure(visit.source->text.path, 2,
                                 "the header has the count %ld, which the file is too short for",
                                 counts[k]);
    if (nlvc > n_var || nlvo > n_var || nlc > n_con || nlo > n_obj)
        return input_failure(visit.source->text.path, 3,
                             "the header has more nonlinear parts than parts");
    return NULL;
}

failure *nl_read_body(ASL_fg *asl, bool for_evaluation)
{
    const char *path = visit.source->text.path;
    TRY(check_header(asl));
    if (nfunc)
        return input_failure(path, 6,
                             "the model calls imported functions, which are not supported");
    if (n_cc)
        return input_failure(path, 3,
                             "the model has complementarity constraints, so it is not convex");
    if (n_lcon)
        return logical_constraints();
    LUv = M1alloc(2 * (size_t)n_var * sizeof *LUv);
    LUrhs = M1alloc(2 * (size_t)(n_con + 1) * sizeof *LUrhs);
    LUv[0] = LUrhs[0] = NAN;
    visit.stack = (uintptr_t)__builtin_frame_address(0);
    /* Looking back at a letter costs a system call, so it is done only if some line needs it. */
    const char *text = visit.source->text.text.at;
    visit.may_call = *text != 'g' || strstr(text, "\nf") || strstr(text, "\rf");
    visit.scan = xscanf;
    xscanf = checked_scan;
    __fsetlocking(visit.file, FSETLOCKING_BYCALLER);
    int refused = for_evaluation ? fg_read(visit.file, ASL_return_read_err)
                                 : fg_wread(visit.file, ASL_return_read_err);
    if (refused)
        return complaint();
    visit.file = NULL; /* the library has closed it */

    long entries = 0;
    bool whole = !isnan(LUv[0]) && (!n_con || !isnan(LUrhs[0]));
    for (int i = 0; i < n_con; i++) {
        whole &= con_de[i].e != NULL;
        for (const cgrad *g = Cgrad[i]; g; g = g->next)
            entries++;
    }
    for (int i = 0; i < n_obj; i++) {
        whole &= obj_de[i].e != NULL;
        for (const ograd *g = Ograd[i]; g; g = g->next)
            entries++;
    }
    if (!whole || entries != (long)nzc + nzo)
        return input_failure(path, visit.line,
                             "the file ends without all that its header promises");
    return NULL;
}

static bool is_blank(const char *line)
{
    line += strspn(line, " \t\r");
    return *line == '\n' || !*line;
}

static const char *next_line(const char *line)
{
    line = strchrnul(line, '\n');
    return line + (*line == '\n');
}

/* In the text format, the library wants every line filled and ended. */
static bool needs_mending(const text_buffer *bytes)
{
    if (!bytes->count || bytes->at[0] != 'g')
        return false;
    const char *line = bytes->at;
    while (!is_blank(line))
        line = next_line(line);
    return *line || line[-1] != '\n';
}

static bool write_copy(FILE *copy, const text_buffer *bytes)
{
    if (!needs_mending(bytes))
        return fwrite(bytes->at, 1, bytes->count, copy) == bytes->count;
    for (const char *line = bytes->at; *line; line = next_line(line))
        if (!is_blank(line)) {
            fwrite(line, 1, strcspn(line, "\n"), copy);
            fputc('\n', copy);
        }
    return !ferror(copy);
}

/* The library opens only plain files whose names end in .nl. Others reach it as a copy. */
static failure *find_stub(void)
{
    const model_source *source = visit.source;
    const char *path = source->text.path, *ending = strrchr(path, '.'),
               *folder = secure_getenv("TMPDIR");
    if (source->as_on_disk && ending && strcmp(ending, ".nl") == 0 &&
        !needs_mending(&source->text.text))
        return path_absolute(&visit.stub, path);
    TRY(path_join(&visit.stub, folder ? folder : "/tmp", "walras-XXXXXX.nl"));
    int descriptor = mkstemps(visit.stub.text, (int)strlen(".nl"));
    FILE *copy = descriptor < 0 ? NULL : fdopen(descriptor, "wb");
    visit.is_copy = descriptor >= 0;
    bool written = copy && write_copy(copy, &source->text.text);
    if ((copy && fclose(copy) != 0) || !written)
        return file_failure(WALRAS_SYSTEM_ERROR, "write", visit.stub.text);
    return NULL;
}

static failure *attempt(ASL_fg *asl, nl_task *task, void *context)
{
    if (setjmp(visit.way_out))
        return complaint();
    return_nofile = 1;
    visit.file = jac0dim(visit.stub.text, (ftnlen)(strlen(visit.stub.text) - strlen(".nl")));
    if (!visit.file)
        return file_failure(WALRAS_BAD_INPUT, "open", visit.source->text.path);
    return task(asl, context);
}

failure *nl_visit(const model_source *source, nl_task *task, void *context)
{
    visit = (struct visit){.source = source, .line = 1};
    failure *failed = find_stub();
    FILE *complaints = fmemopen(visit.complaints, sizeof visit.complaints - 1, "w");
    if (!failed && complaints) {
        /* It also rounds long doubles like doubles from now on, which would spoil number_format. */
        fenv_t arithmetic;
        fegetenv(&arithmetic);
        ASL *asl = ASL_alloc(ASL_read_fg);
        Stderr = complaints;
        failed = attempt((ASL_fg *)asl, task, context);
        ASL_free(&asl);
        Stderr = stderr;
        fesetenv(&arithmetic);
    }
    if (visit.file)
        fclose(visit.file);
    if (visit.is_copy)
        unlink(visit.stub.text);
    NEED(failed || complaints);
    if (complaints)
        fclose(complaints);
    return failed;
}

#endif
