/* Creating a model, and setting how it is solved. */
#include "library/models/model.h"

#include "runner/job_setup.h"

static const char COMMON_FILE_OPTIONS[] = "json|checkpoint-every|restart|ranks";

static failure *load_from_arrays(job *j, void *state, decomposition *d)
{
    walras_model *m = (walras_model *)((char *)j - offsetof(walras_model, job));
    return m->kind->load(m->data, j, state, d);
}

walras_model *model_new(const model_kind *kind)
{
    walras_model *m = calloc(1, sizeof *m);
    if (!m)
        return NULL;
    m->kind = kind;
    m->family = *kind->family;
    m->family.load = load_from_arrays;
    m->comm = COMM_SELF;
    m->job.comm = &m->comm;
    m->data = calloc(1, kind->data_size);
    if (m->data && model_report(m, job_choose(&m->job, &m->family)) == WALRAS_OK &&
        walras_model_set_option(m, "quiet", "yes") == WALRAS_OK)
        return m;
    walras_model_destroy(m);
    return NULL;
}

static void leave_ranks(walras_model *m)
{
    if (m->started_mpi)
        comm_finish(&m->comm);
    comm_leave(&m->comm);
    m->started_mpi = false;
}

void walras_model_destroy(walras_model *m)
{
    if (!m)
        return;
    if (m->data)
        m->kind->release(m->data);
    free(m->data);
    job_free(&m->job);
    leave_ranks(m);
    record_free(&m->result);
    json_decref(m->summary);
    free(m);
}

walras_status model_report(walras_model *m, failure *failed)
{
    walras_status status = failed ? failed->status : WALRAS_OK;
    if (m && failed)
        COPY(m->message, failed->message, MESSAGE_SIZE);
    failure_free(failed);
    return status;
}

failure *model_check_kind(const walras_model *m, const model_kind *kind)
{
    NEED(m);
    if (m->kind == kind)
        return NULL;
    return failure_new(WALRAS_BAD_INPUT, "found a model for %s, expected one for %s",
                       m->family.name, kind->family->name);
}

const char *walras_model_message(const walras_model *m)
{
    return m ? m->message : "there is no model: memory is out";
}

static bool is_about_files(const walras_model *m, const option_spec *spec)
{
    return spec->kind == OPTION_PATH || spec->kind == OPTION_INPUT ||
           word_among(spec->name, COMMON_FILE_OPTIONS) ||
           (m->kind->file_options && word_among(spec->name, m->kind->file_options));
}

static failure *set_option(walras_model *m, const char *name, const char *value)
{
    option *found = NULL;
    NEED(m);
    options *o = &m->job.options;
    TRY(options_find(o, name ? name : "", "", &found));
    const option_spec *spec = found->spec; /* NOLINT(*.NullDereference): it was found. */
    if (!value) {
        options_unset(o, spec->name);
        return NULL;
    }
    if (is_about_files(m, spec))
        return failure_new(WALRAS_BAD_INPUT, "the option %s is for runs on files", spec->name);
    TRY(options_assign(o, found, value));
    return options_compact(o);
}

walras_status walras_model_set_option(walras_model *m, const char *name, const char *value)
{
    return model_report(m, set_option(m, name, value));
}

void walras_model_set_progress(walras_model *m, walras_model_progress *function, void *context)
{
    if (m) {
        m->progress = function;
        m->progress_context = context;
    }
}

void walras_model_set_warning(walras_model *m, walras_model_warning *function, void *context)
{
    if (m)
        m->job.warnings = (notifier){function, context};
}

static failure *set_communicator(walras_model *m, int communicator)
{
    NEED(m);
    leave_ranks(m);
    if (communicator != WALRAS_LAUNCHED)
        return communicator == WALRAS_ALONE ? NULL : comm_join(&m->comm, communicator);
    if (comm_has_started())
        return failure_new(WALRAS_BAD_INPUT,
                           "MPI has been started already, so give a communicator");
    m->started_mpi = true;
    return comm_launch(&m->comm);
}

walras_status walras_model_set_communicator(walras_model *m, int communicator)
{
    return model_report(m, set_communicator(m, communicator));
}

void walras_model_interrupt(walras_model *m)
{
    if (m)
        m->interrupt = 1;
}

void walras_model_clear_interrupt(walras_model *m)
{
    if (m)
        m->interrupt = 0;
}
