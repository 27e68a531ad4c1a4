#include "formats/csv/titles.h"

#include "common/base/number.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_TITLE = 100 };
/* Shorter ones would be like too many others. */
enum { SHORTEST_ABBREVIATION = 3, SHORTEST_MISSPELT = 5 };

/* "Car Trips (2020)" has the words " car trips 2020 ", the letters "cartrips2020", and the stem
 * "cartrip". */
typedef struct spelling {
    char words[2 * LONGEST_TITLE + 3], letters[LONGEST_TITLE + 1], stem[LONGEST_TITLE + 1];
} spelling;

typedef enum { OTHER, DIGIT, LOWER, UPPER } character;

static character kind_of(char c)
{
    if ((c >= 'a' && c <= 'z') || (unsigned char)c >= 0x80)
        return LOWER;
    return c >= 'A' && c <= 'Z' ? UPPER : is_digit(c) ? DIGIT : OTHER;
}

static void drop_ending(char *text, const char *ending)
{
    size_t length = strlen(text), dropped = strlen(ending);
    if (length > dropped && strcmp(text + length - dropped, ending) == 0)
        text[length - dropped] = '\0';
}

static spelling spell(const char *title, size_t length)
{
    spelling s = {0};
    char *word = s.words, *letter = s.letters, *stem = s.stem;
    character before = OTHER;
    int brackets = 0;
    for (size_t i = 0; i < length && i < LONGEST_TITLE; before = kind_of(title[i++])) {
        character kind = kind_of(title[i]);
        brackets += (title[i] == '(' || title[i] == '[') - (title[i] == ')' || title[i] == ']');
        if (kind == OTHER)
            continue;
        if (kind != before && !(before == UPPER && kind == LOWER))
            *word++ = ' ';
        char lower = (char)(kind == UPPER ? title[i] - 'A' + 'a' : title[i]);
        *word++ = *letter++ = lower;
        if (kind != DIGIT && brackets <= 0)
            *stem++ = lower;
    }
    *word = ' ';
    drop_ending(s.stem, "s");
    drop_ending(s.stem, "id");
    return s;
}

/* A word such as "to" or "x" counts only at either end. */
static bool has_words(const spelling *title, const spelling *wanted)
{
    char plural[sizeof wanted->words + 1];
    size_t length = strlen(wanted->words);
    snprintf(plural, sizeof plural, "%.*ss ", (int)length - 1, wanted->words);
    const char *at = strstr(title->words, wanted->words);
    if (strlen(wanted->letters) >= SHORTEST_ABBREVIATION)
        return at || strstr(title->words, plural);
    return at && (at == title->words || !at[length]);
}

/* One letter but the first is added, lost or changed, or two have changed places. */
static bool is_misspelt(const char *a, const char *b)
{
    if (*a != *b || strlen(b) < SHORTEST_MISSPELT)
        return false;
    while (*a && *a == *b)
        a++, b++;
    if (!*a || !*b)
        return strlen(a) + strlen(b) <= 1;
    return !strcmp(a + 1, b) || !strcmp(a, b + 1) || !strcmp(a + 1, b + 1) ||
           (a[0] == b[1] && a[1] == b[0] && !strcmp(a + 2, b + 2));
}

static likeness compare(const spelling *title, const spelling *wanted)
{
    size_t length = strlen(title->stem);
    if (!*title->letters || !*wanted->letters)
        return UNLIKE;
    if (strcmp(title->letters, wanted->letters) == 0)
        return SAME_LETTERS;
    if (length && strcmp(title->stem, wanted->stem) == 0)
        return CLOSELY_LIKE;
    bool cut_short = length >= SHORTEST_ABBREVIATION && !strncmp(title->stem, wanted->stem, length);
    return cut_short || has_words(title, wanted) || is_misspelt(title->stem, wanted->stem)
               ? LOOSELY_LIKE
               : UNLIKE;
}

likeness title_likeness(const char *title, const char *wanted)
{
    const spelling own = spell(title, strlen(title));
    likeness best = UNLIKE;
    for (const char *at = wanted; *at; at += *at == '|') {
        size_t length = strcspn(at, "|");
        const spelling other = spell(at, length);
        likeness found = compare(&own, &other);
        best = found > best ? found : best;
        at += length;
    }
    return best;
}
