#include "heading.h"

#include "beamplan/base/utf8.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#define BRACKETS "()[]"

static const char degrees[] =
    "deg|degs|degree|degrees|d|dd|decimal|decimal_degrees|dms|wgs84|n|north|"
    "deg_n|degrees_north|e|east|deg_e|degrees_east";
static const char degrees_south[] = "s|south|deg_s|degrees_s|degrees_south|south_positive";
static const char degrees_west[] = "w|west|deg_w|degrees_w|degrees_west|west_positive";
static const char counts[] =
    "carriers|channels|count|number|no|index|total|active|text|bits|"
    "bit_symbol|bits_symbol|bits_per_symbol|bit_s_hz|bits_s_hz|bps_hz|b_s_hz";

/* Units that no column takes. They are known so that "width_rad" is refused, not passed over. */
static const char foreign[] = "rad|mrad|arcmin|arcsec|min|minutes|sec|seconds|erl|mi|ft|linear";

/* A word that holds one of these is a unit of some kind, and no mere remark. */
static const char unit_stems[] =
    "bit|byte|erlang|radian|feet|foot|mile|inch|meter|metre|hertz|watt|"
    "cent|kilo|mega|giga|tera|milli|micro|/|%";
static const char short_remarks[] = "avg|max|new|old|est|dec|gps|wgs|of|in|at|the|for|and|to|opt";

/* With one of these, even a known unit may not mean what it seems to. */
static const char scales[] = "k|per|thousand|thousands|million|millions|south|west";

static const char neutral[] =
    "boresight|centre|center|central|beam|spot|site|terminal|user|station|"
    "aim|point|pointing|geodetic|gps|position|location|decimal|number|no|of|"
    "total|peak|average|avg|mean|required|requested|wanted|assigned|ideal|"
    "relative|normalised|normalized|measured|antenna|value";
static const char rate_words[] = "traffic|demand|data|rate|bit|bitrate|throughput|load|busy|hour";

/* These ignore the locale. */

static bool is_upper(char letter)
{
    return letter >= 'A' && letter <= 'Z';
}

static bool is_lower(char letter)
{
    return letter >= 'a' && letter <= 'z';
}

static bool is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

static char folded(char letter)
{
    return (char)(is_upper(letter) ? letter - 'A' + 'a' : letter);
}

/* The length of the space or punctuation at `at`, or 0. */
static int filler_length(const char *at)
{
    if ((unsigned char)*at >= 0x80) {
        return strncmp(at, "°", 2) == 0 || strncmp(at, "\u00a0", 2) == 0 ? 2 : 0;
    }
    return *at && !is_lower(folded(*at)) && !is_digit(*at);
}

static const char *after_filler(const char *text)
{
    while (filler_length(text)) {
        text += filler_length(text);
    }
    return text;
}

/* `at` follows a letter. A capital starts a word, as in LatDeg. */
static bool ends_word(const char *at)
{
    return *at == '\0' || filler_length(at) || (is_upper(*at) && is_lower(at[-1]));
}

static const char *next_word(const char *word)
{
    for (word++; !ends_word(word); word++) {
    }
    return after_filler(word);
}

/* What follows `name` at the start of `text`, or NULL if that does not end a word there. */
static const char *after_name(const char *text, const char *name, int length)
{
    const char *start = text;
    const char *end = name + length;
    for (name = after_filler(name); name < end; name = after_filler(name + 1)) {
        text = after_filler(text);
        if (folded(*text++) != folded(*name)) {
            return NULL;
        }
    }
    return text == start || ends_word(text) ? text : NULL;
}

static int length_of(const char *name)
{
    return (int)strcspn(name, "|");
}

static const char *next_name(const char *name)
{
    name += length_of(name);
    return name + (*name != '\0');
}

/* The same for the first of `names` that does. */
static const char *after_any(const char *text, const char *names)
{
    for (const char *name = names; *name; name = next_name(name)) {
        const char *rest = after_name(text, name, length_of(name));
        if (rest) {
            return rest;
        }
    }
    return NULL;
}

bool heading_is(const char *text, const char *name, int length)
{
    const char *rest = after_name(text, name, length);
    return rest && *after_filler(rest) == '\0';
}

bool heading_among(const char *text, const char *names)
{
    for (const char *name = names; *name; name = next_name(name)) {
        if (heading_is(text, name, length_of(name))) {
            return true;
        }
    }
    return false;
}

bool heading_mentions(const char *heading, const char *names)
{
    for (const char *word = after_filler(heading); *word; word = next_word(word)) {
        if (after_any(word, names)) {
            return true;
        }
    }
    return false;
}

/* The text up to any of `ends`, trimmed. */
static HeadingUnit unit_up_to(const char *text, const char *ends)
{
    HeadingUnit unit = {0};
    text += strspn(text, " \n_,.:-");
    int length = (int)strcspn(text, ends);
    while (length > 0 && strchr(" \n_,.:-", text[length - 1])) {
        length--;
    }
    snprintf(unit.text, sizeof unit.text, "%.*s", length, text);
    utf8_mend(unit.text);
    return unit;
}

static bool is_known(const HeadingUnit *unit)
{
    const char *text = unit->text;
    return heading_among(text, degrees) || heading_among(text, degrees_south) ||
           heading_among(text, degrees_west) || heading_among(text, foreign) || unit_known(text);
}

/* Such as 1000, 000s, x100 or 1e6; but not a year. */
static bool is_scale(const char *word)
{
    const bool times = (folded(*word) == 'x' || *word == '*') && is_digit(word[1]);
    return times || strstr(word, "×") || heading_among(word, scales) ||
           (is_digit(*after_filler(word)) && strcmp(word, "2000") != 0 &&
            (strstr(word, "00") || strpbrk(word, "eE^") || strncmp(word, "0.", 2) == 0));
}

static bool looks_like_unit(const char *word)
{
    for (const char *stem = unit_stems; *stem; stem = next_name(stem)) {
        for (const char *at = word; *at && !heading_among(word, neutral); at++) {
            if (strncasecmp(at, stem, (size_t)length_of(stem)) == 0) {
                return true;
            }
        }
    }
    return strlen(word) <= 3 && is_lower(folded(*word)) && !is_digit(word[1]) &&
           !heading_among(word, short_remarks);
}

/* What the pieces of a heading after its name have shown. */
typedef struct {
    HeadingUnit known;
    HeadingUnit likely;
    HeadingUnit scale;
    bool remarked;
} Findings;

/* The first known unit counts, though "deg (W)" is west. */
static bool take_known(Findings *found, HeadingUnit unit)
{
    const bool known = is_known(&unit) || heading_among(unit.text, counts);
    const char *held = found->known.text;
    if (known && (!*held || heading_among(held, degrees) || heading_among(held, counts))) {
        found->known = unit;
    }
    return known;
}

static void read_piece(Findings *found, const char *piece)
{
    const HeadingUnit whole = unit_up_to(piece, BRACKETS);
    if (take_known(found, whole)) {
        return;
    }
    for (const char *end = piece + strcspn(piece, BRACKETS); piece < end; piece++) {
        const HeadingUnit word = unit_up_to(piece, BRACKETS " \n,;=");
        piece += strcspn(piece, BRACKETS " \n,;=");
        if (is_scale(word.text)) {
            found->scale = whole;
        } else if (!take_known(found, word) && looks_like_unit(word.text)) {
            found->likely = whole;
        } else {
            found->remarked |= *after_filler(word.text) != '\0';
        }
    }
}

/* True if `rest` is nothing but a unit and whatever brackets hold, or follows them. */
static bool read_rest(const char *rest, HeadingUnit *unit)
{
    Findings found = {0};
    const HeadingUnit first = unit_up_to(rest, BRACKETS);
    if (*after_filler(first.text) && !is_known(&first)) {
        return false;
    }
    /* After a dash, HFSS lists the settings of the run. */
    for (const char *at = rest; *at && strncmp(at, " - Freq", 7) != 0; at += *at != '\0') {
        read_piece(&found, at);
        at += strcspn(at, BRACKETS);
    }
    *unit = *found.scale.text ? found.scale : *found.known.text ? found.known : found.likely;
    unit->doubtful = *found.scale.text || (!*found.known.text && *found.likely.text);
    unit->remarked = found.remarked;
    return true;
}

int heading_match(const char *heading, const char *names, HeadingUnit *unit)
{
    *unit = (HeadingUnit){0};
    for (int bare = 1; bare >= 0; bare--) {
        int index = 0;
        for (const char *name = names; *name; name = next_name(name)) {
            const char *rest = after_name(heading, name, length_of(name));
            if (rest && (bare ? *after_filler(rest) == '\0' : read_rest(rest, unit))) {
                return index;
            }
            index++;
        }
    }
    return -1;
}

/* Passes one word of `words`, but not into brackets; NULL if none is next. */
static const char *after_word_of(const char *text, const char *words)
{
    return text + strcspn(text, BRACKETS) < after_filler(text) ? NULL : after_any(text, words);
}

bool heading_match_loosely(const char *heading, const char *names, HeadingUnit *unit)
{
    for (const char *start = heading; start; start = after_word_of(start, neutral)) {
        for (const char *name = names; *name; name = next_name(name)) {
            for (const char *rest = after_name(start, name, length_of(name)); rest;
                 rest = after_word_of(rest, neutral)) {
                if (read_rest(rest, unit)) {
                    return true;
                }
            }
        }
    }
    return false;
}

bool heading_is_rate(const char *heading, HeadingUnit *unit)
{
    for (const char *rest = heading; rest;) {
        if (read_rest(rest, unit)) {
            return unit_accepts(UNIT_MBPS, unit->text) || heading_mentions(heading, "traffic");
        }
        const char *next = after_word_of(rest, rate_words);
        rest = next ? next : after_word_of(rest, neutral);
    }
    return false;
}

HeadingUnit heading_known_unit(const char *heading)
{
    for (const char *at = heading; *at; at += strcspn(at, "([_ ,"), at += *at != '\0') {
        const HeadingUnit unit = unit_up_to(at, BRACKETS ",");
        /* A lone letter is too slight a sign, unless it is in brackets. */
        if (is_known(&unit) && (unit.text[1] || (at > heading && strchr("([", at[-1])))) {
            return unit;
        }
    }
    return (HeadingUnit){0};
}

bool heading_unit_alone(const char *cell, HeadingUnit *unit)
{
    *unit = (HeadingUnit){0};
    return !strpbrk(cell, "0123456789") && (read_rest(cell, unit) || heading_among(cell, counts));
}

static Part part_alone(const char *words, bool after_minutes)
{
    /* "Min (dec)" is as good as "(min)". */
    const HeadingUnit first = unit_up_to(words, BRACKETS);
    const char *text = *first.text ? first.text : words;
    static const char hemispheres[] = "hemisphere|hemi|hem|h|dir|direction|ref|sign|ns|ew|"
                                      "north_south|east_west";
    const char *mark = text + strspn(text, " ([");
    if (heading_among(text, "sec|secs|second|seconds|ss|″") || *mark == '"' ||
        strncmp(mark, "''", 2) == 0 || (after_minutes && heading_among(text, "s"))) {
        return PART_SECONDS;
    }
    if (heading_among(text, "min|mins|minute|minutes|m|mm|′") || *mark == '\'') {
        return PART_MINUTES;
    }
    return heading_among(text, hemispheres) ? PART_SUFFIX : PART_NONE;
}

Part heading_part(const char *heading, const char *names, bool after_minutes)
{
    if (!names) {
        return part_alone(heading, after_minutes);
    }
    for (const char *start = heading; start; start = after_word_of(start, neutral)) {
        for (const char *name = names; *name; name = next_name(name)) {
            const char *rest = after_name(start, name, length_of(name));
            if (rest && part_alone(rest, after_minutes) != PART_NONE) {
                return part_alone(rest, after_minutes);
            }
        }
    }
    return PART_NONE;
}

const char *heading_suffix(const HeadingUnit *unit, Unit wanted)
{
    const char *text = unit->text;
    if (unit->doubtful) {
        return NULL;
    }
    if (!*text || heading_among(text, wanted == UNIT_NONE ? counts : "total|active") ||
        (wanted == UNIT_DEG && (heading_among(text, degrees) || unit_accepts(wanted, text)))) {
        return "";
    }
    if (wanted == UNIT_DEG) {
        return heading_among(text, degrees_south)  ? "S"
               : heading_among(text, degrees_west) ? "W"
                                                   : NULL;
    }
    return unit_accepts(wanted, text) ? text : NULL;
}
