#include "formats/nl/nl.h"

#ifdef WALRAS_HAS_ASL
#include <float.h>
#include <sys/stat.h>

#include "formats/nl/guard.h"

typedef struct writing {
    nl_reply reply;
    file_path path;
} writing;

/* AMPL has an rc of its own, which it derives from the duals. It names itself in $version. */
static bool caller_derives_reduced_costs(void)
{
    const char *version = getenv("version");
    return version && strstr(version, "AMPL");
}

static void put_reduced_costs(ASL_fg *asl, const double *reduced_costs)
{
    static SufDecl suffix = {"rc", NULL, ASL_Sufkind_var | ASL_Sufkind_real | ASL_Sufkind_outonly,
                             0};
    double *values = M1alloc((size_t)n_var * sizeof *values);
    /* The library leaves zeros out, and Pyomo then has no entry for the variable. */
    for (int j = 0; j < n_var; j++)
        values[j] = reduced_costs[j] == 0 ? DBL_MIN : reduced_costs[j];
    suf_declare(&suffix, 1);
    suf_rput(suffix.name, ASL_Sufkind_var, values);
}

static failure *write_reply(ASL_fg *asl, void *context)
{
    const writing *w = context;
    const nl_reply *r = &w->reply;
    amplflag = 1;
    solve_result_num = r->code;
    if (r->reduced_costs && !caller_derives_reduced_costs())
        put_reduced_costs(asl, r->reduced_costs);
    if (write_solf_ASL((ASL *)asl, r->message, r->x, r->duals, NULL, w->path.text) != 0)
        return file_failure(WALRAS_SYSTEM_ERROR, "write", w->path.text);
    return NULL;
}

/* The library reads the header again, so a file of text needs the same mending as before. */
static void load_text(model_source *source)
{
    const char *path = source->text.path;
    struct stat about = {0};
    failure *not_text = scanner_open(&source->text, path, 0);
    if (not_text || *source->text.at != 'g')
        scanner_close(&source->text);
    failure_free(not_text);
    source->as_on_disk = !source->text.at || (stat(path, &about) == 0 &&
                                              (size_t)about.st_size == source->text.text.count);
}

failure *nl_write_solution(const char *path, nl_reply reply)
{
    model_source source = {.text.path = path, .is_nl = true};
    writing w = {.reply = reply};
    const char *ending = strrchr(path, '.');
    size_t stub = ending && strcmp(ending, ".nl") == 0 ? (size_t)(ending - path) : strlen(path);
    snprintf(w.path.text, sizeof w.path.text, "%.*s.sol", (int)stub, path);
    load_text(&source);
    failure *failed = nl_visit(&source, write_reply, &w);
    scanner_close(&source.text);
    return failed;
}

#endif
