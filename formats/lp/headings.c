/* The format reserves the words of its headings, but few programs that write it keep their users
 * from naming a column gen or end. */
#include "formats/lp/headings.h"

#include "formats/lp/words.h"

#include <ctype.h>

/* Of two that start alike, the longer comes first. */
static const lp_heading HEADINGS[] = {{"minimize", LP_MINIMISE, SOLVABLE},
                                      {"minimise", LP_MINIMISE, SOLVABLE},
                                      {"minimum", LP_MINIMISE, SOLVABLE},
                                      {"min", LP_MINIMISE, SOLVABLE},
                                      {"maximize", LP_MAXIMISE, SOLVABLE},
                                      {"maximise", LP_MAXIMISE, SOLVABLE},
                                      {"maximum", LP_MAXIMISE, SOLVABLE},
                                      {"max", LP_MAXIMISE, SOLVABLE},
                                      {"subject to", LP_CONSTRAINTS, SOLVABLE},
                                      {"such that", LP_CONSTRAINTS, SOLVABLE},
                                      {"s.t.", LP_CONSTRAINTS, SOLVABLE},
                                      {"st.", LP_CONSTRAINTS, SOLVABLE},
                                      {"st", LP_CONSTRAINTS, SOLVABLE},
                                      {"lazy constraints", LP_CONSTRAINTS, SOLVABLE},
                                      {"user cuts", LP_CONSTRAINTS, SOLVABLE},
                                      {"delayed rows", LP_CONSTRAINTS, SOLVABLE},
                                      {"model cuts", LP_CONSTRAINTS, SOLVABLE},
                                      {"bounds", LP_BOUNDS, SOLVABLE},
                                      {"bound", LP_BOUNDS, SOLVABLE},
                                      {"general constraints", LP_UNSOLVABLE, GENERAL_CONSTRAINTS},
                                      {"general constraint", LP_UNSOLVABLE, GENERAL_CONSTRAINTS},
                                      {"genconstrs", LP_UNSOLVABLE, GENERAL_CONSTRAINTS},
                                      {"gencons", LP_UNSOLVABLE, GENERAL_CONSTRAINTS},
                                      {"generals", LP_GENERAL, SOLVABLE},
                                      {"general", LP_GENERAL, SOLVABLE},
                                      {"gen", LP_GENERAL, SOLVABLE},
                                      {"integers", LP_GENERAL, SOLVABLE},
                                      {"integer", LP_GENERAL, SOLVABLE},
                                      {"binaries", LP_BINARY, SOLVABLE},
                                      {"binary", LP_BINARY, SOLVABLE},
                                      {"bin", LP_BINARY, SOLVABLE},
                                      {"end", LP_END, SOLVABLE},
                                      {"semi-continuous", LP_UNSOLVABLE, SEMI_CONTINUOUS},
                                      {"semi-integers", LP_UNSOLVABLE, SEMI_CONTINUOUS},
                                      {"semi-integer", LP_UNSOLVABLE, SEMI_CONTINUOUS},
                                      {"semis", LP_UNSOLVABLE, SEMI_CONTINUOUS},
                                      {"semi", LP_UNSOLVABLE, SEMI_CONTINUOUS},
                                      {"sos", LP_UNSOLVABLE, ORDERED_SETS},
                                      {"sos1", LP_UNSOLVABLE, ORDERED_SETS},
                                      {"sos2", LP_UNSOLVABLE, ORDERED_SETS},
                                      {"pwlobj", LP_UNSOLVABLE, PIECEWISE_TERMS},
                                      {"pwl", LP_UNSOLVABLE, PIECEWISE_TERMS},
                                      {"scenario", LP_UNSOLVABLE, SEVERAL_MODELS}};

/* SIZE_MAX for a word that is not the first of its line. */
static size_t indent_of(const scanner *s)
{
    const char *at = s->at;
    while (at > s->text.at && strchr(" \t\r\f", at[-1]))
        at--;
    return at == s->text.at || at[-1] == '\n' ? (size_t)(s->at - at) : SIZE_MAX;
}

const lp_heading *lp_match_heading(scanner *s)
{
    if (!scanner_next_word(s) || indent_of(s) == SIZE_MAX)
        return NULL;
    int first = tolower((unsigned char)*s->at);
    for (size_t h = 0; h < COUNT_OF(HEADINGS); h++)
        if (HEADINGS[h].words[0] == first && lp_accept_word(s, HEADINGS[h].words))
            return &HEADINGS[h];
    return NULL;
}

void lp_skip_term(scanner *s)
{
    double size = 0;
    lp_accept_signs(s);
    bool may_be_constant = lp_accept_number(s, &size) && !scanner_accept(s, '*');
    scanner name = *s;
    if (!scanner_next_word(&name) || !lp_name_length(name.at))
        return;
    scanner heading = name;
    if (may_be_constant && (lp_at_label(name) || lp_match_heading(&heading)))
        return;
    *s = name;
    s->at += lp_name_length(s->at);
}

void lp_skip_signed_terms(scanner *s)
{
    for (scanner ahead = *s; lp_accept_signs(&ahead) != 0; ahead = *s)
        lp_skip_term(s);
}

static bool at_sign(scanner s)
{
    return lp_accept_signs(&s) != 0;
}

static bool may_open_with_sign(const lp_heading *h)
{
    return h->opens == LP_CONSTRAINTS || h->opens == LP_BOUNDS || h->opens == LP_END;
}

/* Moves past "[ ... ] / 2". */
static void skip_brackets(scanner *s)
{
    double divisor = 0;
    for (int depth = 0; scanner_next_word(s) && (depth || *s->at == '['); s->at++)
        depth += (*s->at == '[') - (*s->at == ']');
    if (scanner_accept(s, '/'))
        lp_accept_number(s, &divisor);
}

/* The word is a column if, taken as one, it leaves an objective that ends properly. */
bool lp_objective_ends(const lp_reader *r)
{
    scanner word = *r->text;
    scanner_next_word(&word);
    scanner ahead = word;
    const lp_heading *h = lp_match_heading(&ahead);
    if (!h || (at_sign(ahead) && !may_open_with_sign(h)))
        return false;
    ahead = word;
    lp_skip_term(&ahead);
    lp_skip_signed_terms(&ahead);
    if (r->takes_quadratic && *ahead.at == '[') {
        skip_brackets(&ahead);
        lp_skip_signed_terms(&ahead);
    }
    const lp_heading *next = lp_match_heading(&ahead);
    if (!next || scanner_accept(&ahead, ':') || lp_at_relation(ahead))
        return true;
    /* Further constraints may follow an empty Subject To. */
    bool indented = indent_of(&word) > r->style.heading_indent;
    bool opens_rows = next->opens == LP_CONSTRAINTS && next->words[0] == 's' &&
                      (scanner_at_line_end(&ahead) || !at_sign(ahead));
    return !opens_rows && !indented;
}

/* In a list of columns, only the style tells a column from a heading of the same name. */
static failure *judge_in_list(const lp_reader *r, const lp_heading *h, scanner after, bool *is_name)
{
    const scanner *s = r->text;
    bool other_style = indent_of(s) > r->style.heading_indent ||
                       (isupper((unsigned char)*s->at) != 0) != r->style.capital;
    if (h->opens == LP_END)
        *is_name = scanner_next_word(&after);
    else if (other_style || r->style.indented)
        *is_name = other_style;
    else if (h->opens == LP_GENERAL || h->opens == LP_BINARY || h->holds == SEMI_CONTINUOUS)
        return scanner_failure(s,
                               "found \"%s\", and cannot tell whether it is the column or a "
                               "heading; indent the columns of this list, or rename it",
                               r->name.at);
    else
        *is_name = true;
    return NULL;
}

/* `after` is beyond the words of the heading. */
static failure *judge(lp_reader *r, const lp_heading *h, scanner after, bool *is_name)
{
    TRY(lp_copy_name(r, lp_label_length(r->text->at)));
    bool is_column = names_find(&r->model->columns, r->name.at) >= 0;
    bool alone = scanner_at_line_end(&after);
    if (r->in == LP_CONSTRAINTS) {
        bool indented = indent_of(r->text) > r->style.heading_indent;
        *is_name =
            lp_at_label(*r->text) || (h->opens != LP_END && lp_at_relation(after)) ||
            (at_sign(after) && (!alone || !may_open_with_sign(h))) ||
            ((at_sign(after) || lp_at_relation(after)) && (!alone || (is_column && indented)));
    } else if (r->in == LP_BOUNDS) {
        *is_name =
            (!alone || is_column) && (lp_at_relation(after) || lp_accept_word(&after, "free"));
    } else if (r->in > LP_BOUNDS && is_column) {
        return judge_in_list(r, h, after, is_name);
    }
    return NULL;
}

failure *lp_accept_heading(lp_reader *r, const lp_heading **found)
{
    scanner *s = r->text;
    scanner_next_word(s);
    scanner after = *s;
    bool is_name = false;
    if ((*found = lp_match_heading(&after)))
        TRY(judge(r, *found, after, &is_name));
    if (!*found || is_name) {
        *found = NULL;
        return NULL;
    }
    r->in = (*found)->opens;
    r->style.heading_indent = indent_of(s);
    r->style.capital = isupper((unsigned char)*s->at);
    r->style.indented = r->style.objective_indented;
    *s = after;
    scanner_accept(s, ':');
    /* Gurobi gives lazy constraints a level. */
    after = *s;
    if (r->in == LP_CONSTRAINTS && !scanner_at_line_end(&after) && strchr("123", *after.at++) &&
        (*found)->words[0] == 'l' && scanner_at_line_end(&after))
        *s = after;
    return NULL;
}

void lp_note_indent(lp_reader *r)
{
    scanner_next_word(r->text);
    size_t indent = indent_of(r->text);
    if (indent != SIZE_MAX)
        r->style.indented = indent > r->style.heading_indent;
    if (r->in <= LP_MAXIMISE)
        r->style.objective_indented = r->style.indented;
}
