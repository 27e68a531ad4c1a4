#include "formats/smps/smps.h"

#include "common/io/endings.h"
#include "common/io/tidy.h"
#include "formats/model_file/model_file.h"
#include "formats/smps/stages.h"
#include "formats/smps/stoch_file.h"
#include "formats/smps/time_file.h"

const char *const SMPS_FILE_NAMES[SMPS_FILES] = {"core", "time", "stoch"};
static const char *const ENDINGS[][5] = {[SMPS_CORE] = {"cor", "core", "mps", "lp"},
                                         [SMPS_TIME] = {"tim", "time"},
                                         [SMPS_STOCH] = {"sto", "stoch"}};

/* Any model has more lines than a list. */
bool smps_is_list(scanner s)
{
    static const char *const LIST_ENDINGS[] = {"smps", NULL};
    int lines = 0;
    for (; scanner_next_word(&s) && lines <= SMPS_FILES; scanner_skip_line(&s))
        lines += !strchr("*#", *s.at);
    return lines <= SMPS_FILES && path_has_ending(s.path, LIST_ENDINGS);
}

/* A file's ending tells which it is, or else its place in the list. */
failure *smps_read_list(scanner *s, file_path listed[SMPS_FILES])
{
    const char *slash = strrchr(s->path, '/');
    for (int place = 0; scanner_next_word(s); scanner_skip_line(s)) {
        if (strchr("*#", *s->at))
            continue;
        int length = (int)strcspn(s->at, "\n"), f = 0;
        while (strchr(" \t\r", s->at[length - 1]))
            length--;
        int folder = slash && *s->at != '/' ? (int)(slash + 1 - s->path) : 0;
        file_path path;
        if (snprintf(path.text, PATH_SIZE, "%.*s%.*s", folder, s->path, length, s->at) >=
                PATH_SIZE ||
            !path_exists(path.text))
            return scanner_failure(s, "found \"%.*s\", expected the name of a file that exists",
                                   length < 200 ? length : 200, s->at);
        while (f < SMPS_FILES && !path_has_ending(path.text, ENDINGS[f]))
            f++;
        f = f < SMPS_FILES ? f : place;
        if (listed[f].text[0])
            return scanner_failure(s, "found a second %s file", SMPS_FILE_NAMES[f]);
        listed[f] = path;
        place++;
    }
    return listed[SMPS_CORE].text[0] ? NULL : scanner_expected(s, "the name of a core file");
}

failure *smps_find_beside(const char *core, smps_file which, file_path *found)
{
    if (path_find_sibling(core, ENDINGS[which], found))
        return NULL;
    return failure_new(WALRAS_BAD_INPUT,
                       "%s: found no .%s or .%s file beside it; name one after the core file", core,
                       ENDINGS[which][0], ENDINGS[which][1]);
}

failure *smps_read(smps *p, scanner text[SMPS_FILES], const notifier *warnings)
{
    static const char OPENERS[] = "*|NAME|OBJ|ROWS|TIME|PERIODS|STOCH|INDEP|BLOCKS|SCENARIOS";
    TRY(linear_model_read(&p->core, &text[SMPS_CORE], "auto", warnings));
    tidy_title(&text[SMPS_TIME], OPENERS);
    TRY(smps_read_time(p, &text[SMPS_TIME]));
    tidy_title(&text[SMPS_STOCH], OPENERS);
    TRY(smps_read_stoch(p, &text[SMPS_STOCH], warnings));
    return failure_prefix(smps_split_into_stages(p), "%s: ", text[SMPS_TIME].path);
}
