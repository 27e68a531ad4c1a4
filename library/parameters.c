/* OBOE's parameter files: lines of "Name Type Value", and # for comments. */
#include "library/handle.h"

#include "common/base/number.h"
#include "common/io/scanner.h"

#include <math.h>
#include <stdio.h>
#include <strings.h>

/* OBOE's name, and the option that takes its value as it is. */
static const char *const RENAMED[][2] = {{"OptimizationType", "sense"},
                                         {"MaxOuterIterations", "max-iterations"},
                                         {"Tolerance", "gap"},
                                         {"ObjectiveLB", "objective-lower-bound"},
                                         {"ObjectiveUB", "objective-upper-bound"},
                                         {"WeightEpigraphCutInit", "epigraph-weight"},
                                         {"WeightEpigraphCutInc", "epigraph-weight-per-cut"},
                                         {"RhoMin", "least-proximal-weight"},
                                         {"RhoMax", "most-proximal-weight"},
                                         {"Filter", "filter"},
                                         {"FixedProximalCenter", "fixed-proximal-centre"}};

/* These act together, once the whole file is read. */
typedef enum {
    RHO,
    DYNAMIC_RHO,
    BALL,
    RADIUS,
    CHECK,
    FIX,
    DIAGONAL,
    VARIABLES,
    BLOCKS,
    PROBLEMS,
    COMBINED
} combined;
static const char *const COMBINED_NAMES[COMBINED] = {
    "Rho",          "DynamicRho",  "Ball",         "RadiusBall",     "ConvexityCheck",
    "ConvexityFix", "DiagHessian", "NumVariables", "NumSubProblems", "NumProblems"};

static const char *const WITHOUT_EFFECT[] = {"ProblemName",
                                             "ProblemAcronym",
                                             "MethodName",
                                             "MaxInnerIterations",
                                             "ComputeLowerBound",
                                             "CheckLocSetInterior",
                                             "Verbosity",
                                             "Proximal",
                                             "Delta",
                                             "Eta",
                                             "Gamma",
                                             "EpsilonReal",
                                             "EpsilonTol",
                                             "LPSolverName"};

typedef struct parameter_file {
    walras *handle;
    scanner scanner;
    double value[COMBINED]; /* NaN unless given */
    char ignored[MESSAGE_SIZE / 2];
} parameter_file;

static void note_ignored(parameter_file *f, const char *name)
{
    size_t used = strlen(f->ignored);
    snprintf(f->ignored + used, sizeof f->ignored - used, "%s%s", used ? ", " : "", name);
}

static failure *set_renamed(parameter_file *f, const char *option_name)
{
    scanner *s = &f->scanner;
    char value[64];
    if (scanner_accept_word(s, "ACCPM_MINUS_INF") || scanner_accept_word(s, "ACCPM_PLUS_INF"))
        return NULL;
    scanner_accept(s, '"');
    snprintf(value, sizeof value, "%.*s", (int)strcspn(s->at, "\" \t\r\n#"), s->at);
    return failure_prefix(options_set(&f->handle->options, option_name, value), "%s:%d: ", s->path,
                          s->line);
}

static failure *read_parameter(parameter_file *f)
{
    scanner *s = &f->scanner;
    char name[64];
    const char *start = s->at;
    scanner_skip_word(s);
    snprintf(name, sizeof name, "%.*s", (int)(s->at - start), start);
    if (scanner_at_line_end(s) || !strchr("IiDdFfSs", *s->at))
        return scanner_expected(s, "a type: Int, Double, Float or String, or its first letter");
    scanner_skip_word(s);
    for (size_t i = 0; i < COUNT_OF(RENAMED); i++)
        if (strcasecmp(name, RENAMED[i][0]) == 0)
            return set_renamed(f, RENAMED[i][1]);
    for (size_t i = 0; i < COMBINED; i++)
        if (strcasecmp(name, COMBINED_NAMES[i]) == 0)
            return scanner_nonnegative(s, "a number", &f->value[i]);
    for (size_t i = 0; i < COUNT_OF(WITHOUT_EFFECT); i++)
        if (strcasecmp(name, WITHOUT_EFFECT[i]) == 0) {
            note_ignored(f, WITHOUT_EFFECT[i]);
            return NULL;
        }
    return scanner_failure(s, "found \"%s\", expected one of OBOE's parameters", name);
}

static failure *combine(parameter_file *f)
{
    const walras *w = f->handle;
    options *o = &f->handle->options;
    const double *value = f->value;
    double blocks = fmax(value[BLOCKS], value[PROBLEMS]);
    if ((value[VARIABLES] > 0 && value[VARIABLES] != w->variables) ||
        (blocks > 0 && blocks != w->blocks))
        return failure_new(
            WALRAS_BAD_INPUT,
            "%s: NumVariables or NumSubProblems differs from the problem's %d and %d",
            f->scanner.path, w->variables, w->blocks);
    if (value[DYNAMIC_RHO] == 0 || (isnan(value[DYNAMIC_RHO]) && value[RHO] > 0))
        TRY(options_set(o, "proximal-weight", number_format(value[RHO] > 0 ? value[RHO] : 1).text));
    else if (value[RHO] > 0)
        note_ignored(f, "Rho (with DynamicRho)");
    /* OBOE's first weight is 1 unless the file gives another. */
    if (options_given(o, "epigraph-weight-per-cut") && !options_given(o, "epigraph-weight"))
        TRY(options_set(o, "epigraph-weight", "1"));
    if (value[BALL] > 0)
        TRY(options_set(o, "ball-radius",
                        number_format(value[RADIUS] > 0 ? value[RADIUS] : 1e5).text));
    else if (value[RADIUS] > 0)
        note_ignored(f, "RadiusBall (without Ball)");
    if (value[FIX] > 0 || !isnan(value[CHECK]))
        TRY(options_set(o, "convexity",
                        value[FIX] > 0     ? "repair"
                        : value[CHECK] > 0 ? "check"
                                           : "trust"));
    return isnan(value[DIAGONAL])
               ? NULL
               : options_set(o, "full-hessian", value[DIAGONAL] > 0 ? "no" : "yes");
}

static failure *read_file(parameter_file *f, const char *path)
{
    TRY(scanner_open(&f->scanner, path, '#'));
    for (; scanner_next_word(&f->scanner); scanner_skip_line(&f->scanner))
        TRY(read_parameter(f));
    return combine(f);
}

walras_status walras_read_parameters(walras *w, const char *path)
{
    if (!w)
        return WALRAS_NO_MEMORY;
    parameter_file f = {.handle = w};
    for (size_t i = 0; i < COMBINED; i++)
        f.value[i] = NAN;
    failure *failed = read_file(&f, path);
    scanner_close(&f.scanner);
    snprintf(w->message, sizeof w->message, "%s%s",
             *f.ignored ? "these parameters have no effect here: " : "", f.ignored);
    return handle_report(w, failed);
}
