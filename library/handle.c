/* Setting up a problem, and reading its results. */
#include "library/handle.h"

#include <math.h>

static const option_spec LIBRARY_OPTIONS[] = {
    {"sense", OPTION_CHOICE, OPTION_DEFINES, "minimise|maximise|minimize|maximize|min|max",
     "minimise", ""},
    {"gap", OPTION_NUMBER, OPTION_STEERS, "X", "1e-6", ""},
    {"max-iterations", OPTION_COUNT, OPTION_STEERS, "N", NULL, ""},
    {"time-limit", OPTION_NUMBER, OPTION_STEERS, "SECONDS", NULL, ""},
    {"groups", OPTION_COUNT, OPTION_DEFINES, "N", "1000", ""},
    {"master", OPTION_CHOICE, OPTION_DEFINES, LIBRARY_MASTERS, "accpm", ""},
    {"newton", OPTION_CHOICE, OPTION_STEERS, "auto|lapack|scalapack", "auto", ""},
    {"out", OPTION_PATH, OPTION_TRANSIENT, "DIR", NULL, ""},
    {"checkpoint-every", OPTION_INTERVAL, OPTION_STEERS, "N|Ns", NULL, ""},
    {"resume", OPTION_PATH, OPTION_TRANSIENT, "DIR", NULL, ""},
    {"full-hessian", OPTION_SWITCH, OPTION_DEFINES, NULL, "no", ""},
    {"ball-radius", OPTION_POSITIVE, OPTION_DEFINES, "X", NULL, ""},
    {"objective-lower-bound", OPTION_SIGNED, OPTION_DEFINES, "X", NULL, ""},
    {"objective-upper-bound", OPTION_SIGNED, OPTION_DEFINES, "X", NULL, ""},
    {"proximal-weight", OPTION_POSITIVE, OPTION_STEERS, "X", NULL, ""},
    {"least-proximal-weight", OPTION_POSITIVE, OPTION_STEERS, "X", NULL, ""},
    {"most-proximal-weight", OPTION_POSITIVE, OPTION_STEERS, "X", NULL, ""},
    {"fixed-proximal-centre", OPTION_SWITCH, OPTION_STEERS, NULL, "no", ""},
    {"epigraph-weight", OPTION_NUMBER, OPTION_STEERS, "X", NULL, ""},
    {"epigraph-weight-per-cut", OPTION_NUMBER, OPTION_STEERS, "X", NULL, ""},
    {"filter", OPTION_SWITCH, OPTION_STEERS, NULL, "yes", ""},
    {"convexity", OPTION_CHOICE, OPTION_STEERS, "check|repair|trust", "check", ""},
    {0}};

walras *walras_create(int variables, int blocks)
{
    walras *w = variables > 0 && blocks > 0 ? calloc(1, sizeof *w) : NULL;
    if (!w)
        return NULL;
    w->variables = variables;
    w->blocks = blocks;
    w->comm = COMM_SELF;
    if (handle_report(w, options_declare(&w->options, LIBRARY_OPTIONS)) == WALRAS_OK)
        return w;
    walras_destroy(w);
    return NULL;
}

void handle_clear_run(walras *w)
{
    master_close(w->stepper);
    w->stepper = NULL;
    w->asked = false;
    for (int i = 0; i < w->answer_count; i++) {
        failure_free(w->answers[i].refusal);
        cuts_free(&w->answers[i].cuts);
    }
    w->answer_count = 0;
    cuts_free(&w->parts);
    checkpoint_free(&w->resumed);
    record_free(&w->description);
    outcome_free(&w->result);
    arena_free(&w->run_memory);
    w->latest = (progress){0};
    w->stop = STOP_NONE;
}

void walras_destroy(walras *w)
{
    if (!w)
        return;
    handle_clear_run(w);
    comm_leave(&w->comm);
    options_free(&w->options);
    cuts_free(&w->equalities);
    arena_free(&w->memory);
    free(w);
}

walras_status handle_report(walras *w, failure *failed)
{
    walras_status status = failed ? failed->status : WALRAS_OK;
    if (failed)
        COPY(w->message, failed->message, MESSAGE_SIZE);
    failure_free(failed);
    return status;
}

const char *walras_message(const walras *w)
{
    return w ? w->message : "there is no handle: memory is out, or a count was below 1";
}

walras_status walras_set_option(walras *w, const char *name, const char *value)
{
    return w ? handle_report(w, options_set(&w->options, name, value)) : WALRAS_NO_MEMORY;
}

static failure *check_values(const char *name, const double *values, int count, int expected,
                             double allowed_infinity)
{
    if (count != expected)
        return failure_new(WALRAS_BAD_INPUT, "%s has %d entries, expected %d", name, count,
                           expected);
    for (int i = 0; i < count; i++)
        if (!isfinite(values[i]) && values[i] != allowed_infinity)
            return failure_new(WALRAS_BAD_INPUT, "%s has %g at index %d", name, values[i], i);
    return NULL;
}

static failure *set_vector(walras *w, const char *name, const double *values, int count)
{
    static const char *const names[VECTORS] = {"start",       "lower",   "upper", "linear",
                                               "ball-centre", "weights", "work"};
    vector_name which = START;
    while (which < VECTORS && name_distance(name, names[which]) != 0)
        which++;
    if (which == VECTORS)
        return failure_new(WALRAS_BAD_INPUT, "unknown vector \"%s\"", name);
    double infinity = which == LOWER ? -INFINITY : which == UPPER ? INFINITY : 0;
    TRY(check_values(name, values, count, which < WEIGHTS ? w->variables : w->blocks, infinity));
    for (int i = 0; which >= WEIGHTS && i < count; i++)
        if (values[i] <= 0)
            return failure_new(WALRAS_BAD_INPUT, "%s has %g at index %d, expected more than 0",
                               name, values[i], i);
    if (!w->vectors[which])
        NEW(&w->memory, w->vectors[which], count);
    COPY(w->vectors[which], values, count);
    return NULL;
}

walras_status walras_set_vector(walras *w, const char *name, const double *values, int count)
{
    return w ? handle_report(w, set_vector(w, name, values, count)) : WALRAS_NO_MEMORY;
}

static failure *add_equality(walras *w, const double *row, int count, double right_side)
{
    TRY(check_values("the equality", row, count, w->variables, 0));
    TRY(check_values("its right side", &right_side, 1, 1, 0));
    return cuts_add_dense(&w->equalities, (cut){.constant = -right_side}, row, count);
}

walras_status walras_add_equality(walras *w, const double *row, int count, double right_side)
{
    return w ? handle_report(w, add_equality(w, row, count, right_side)) : WALRAS_NO_MEMORY;
}

walras_status walras_set_communicator(walras *w, int communicator)
{
    if (!w)
        return WALRAS_NO_MEMORY;
    comm_leave(&w->comm);
    return handle_report(w, comm_join(&w->comm, communicator));
}

void walras_set_oracle(walras *w, walras_oracle *function, void *context)
{
    if (w) {
        w->oracle = function;
        w->oracle_context = context;
    }
}

void walras_set_smooth(walras *w, walras_smooth *function, void *context)
{
    if (w) {
        w->smooth = function;
        w->smooth_context = context;
    }
}

void walras_set_progress(walras *w, walras_progress *function, void *context)
{
    if (w) {
        w->progress = function;
        w->progress_context = context;
    }
}

void walras_set_state(walras *w, walras_saver *save, walras_loader *load, void *context)
{
    if (w) {
        w->save = save;
        w->load = load;
        w->state_context = context;
    }
}

void walras_interrupt(walras *w)
{
    if (w)
        w->interrupt = 1;
}

const char *walras_stop_reason(const walras *w)
{
    return w ? stop_reason_name(w->stop) : NULL;
}

double walras_get_number(const walras *w, const char *name)
{
    if (!w)
        return NAN;
    const progress *p = &w->latest;
    bool begun = p->iteration > 0, flipped = w->sign < 0;
    const struct {
        const char *name;
        double value;
    } numbers[] = {{"objective", begun ? w->sign * p->lower_bound : NAN},
                   {"lower_bound", !begun    ? NAN
                                   : flipped ? -p->upper_bound
                                             : p->lower_bound},
                   {"upper_bound", !begun    ? NAN
                                   : flipped ? -p->lower_bound
                                             : p->upper_bound},
                   {"gap", begun ? p->gap : NAN},
                   {"estimate", begun ? w->sign * p->estimate : NAN},
                   {"iterations", p->iteration},
                   {"centre_steps", w->result.centre_steps},
                   {"newton_steps", p->newton_steps},
                   {"cuts", p->cuts},
                   {"seconds", p->seconds},
                   {"master_seconds", w->result.master_seconds},
                   {"variables", w->variables},
                   {"blocks", w->blocks}};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        if (strcmp(name, numbers[i].name) == 0)
            return isfinite(numbers[i].value) ? numbers[i].value : NAN;
    return NAN;
}

int walras_get_vector(const walras *w, const char *name, double *values, int room)
{
    if (!w || !w->result.price)
        return 0;
    bool point = strcmp(name, "x") == 0;
    int length = point                         ? w->variables
                 : strcmp(name, "primal") == 0 ? (int)w->result.mixed.count
                                               : 0;
    if (length && room > 0)
        COPY(values, point ? w->result.price : w->result.mixed.at, length < room ? length : room);
    return length;
}
