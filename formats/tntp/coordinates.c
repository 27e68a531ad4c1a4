#include "formats/tntp/tntp.h"

#include "common/io/tidy.h"
#include "formats/tntp/header.h"

#include <ctype.h>
#include <math.h>

failure *tntp_read_coordinates(scanner *s, road_network *n)
{
    s->comment = TNTP_COMMENT;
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

bool tntp_find_coordinates(const char *network, file_path *sibling)
{
    const char *last = NULL;
    for (const char *at = strcasestr(network, "_net."); at; at = strcasestr(at + 1, "_net."))
        last = at;
    if (last)
        snprintf(sibling->text, PATH_SIZE, "%.*sode%s", (int)(last - network) + 2, network,
                 last + strlen("_net"));
    return last && path_exists(sibling->text);
}
