#include "formats/tntp/tntp.h"

#include "common/io/files.h"
#include "common/io/tidy.h"
#include "formats/tntp/header.h"

#include <ctype.h>
#include <math.h>

static failure *read_places(scanner *s, const char *path, road_network *n)
{
    TRY(scanner_open(s, path, TNTP_COMMENT));
    TRY(tidy_fields(s, ROWS_OF_NUMBERS));
    for (bool begun = false; scanner_next_word(s); scanner_skip_line(s)) {
        int64_t id = 0;
        double x = 0, y = 0;
        if (!begun && !isdigit((unsigned char)*s->at))
            continue;
        begun = true;
        TRY(scanner_integer(s, "a node", 0, INT64_MAX, &id));
        TRY(scanner_number(s, "its x", &x));
        TRY(scanner_number(s, "its y", &y));
        int v = road_network_node(n, id);
        if (v >= 0)
            n->nodes.at[v].x = x, n->nodes.at[v].y = y;
    }
    return NULL;
}

static bool find_sibling(const char *network, file_path *sibling)
{
    const char *last = NULL;
    for (const char *at = strcasestr(network, "_net."); at; at = strcasestr(at + 1, "_net."))
        last = at;
    if (last)
        snprintf(sibling->text, PATH_SIZE, "%.*sode%s", (int)(last - network) + 2, network,
                 last + strlen("_net"));
    return last && path_exists(sibling->text);
}

failure *tntp_read_places(const job *j, road_network *network)
{
    const char *given = options_text(&j->options, "nodes");
    file_path sibling;
    if (!options_given(&j->options, "out") || (!given && !find_sibling(network->path, &sibling)))
        return NULL;
    scanner s = {0};
    failure *failed = read_places(&s, given ? given : sibling.text, network);
    scanner_close(&s);
    if (given || !failed)
        return failed;
    notify(&j->warnings, "%s; the map may lack links", failed->message);
    failure_free(failed);
    return NULL;
}
