#include "heading.h"

#include "beamplan/base/suggest.h"
#include "beamplan/base/utf8.h"

#include <stdio.h>
#include <string.h>

static const char degrees[] = "deg|degree|degrees|dd|decimal|decimal_degrees|dms|wgs84|n|north|"
                              "deg_n|degrees_north|e|east|deg_e|degrees_east";
static const char degrees_south[] = "s|south|deg_s|degrees_south";
static const char degrees_west[] = "w|west|deg_w|degrees_west";
static const char counts[] = "carriers|channels|count|number|no|index|total|active|text|"
                             "bit_symbol|bits_symbol|bits_per_symbol";

/* Units that no column takes. They are known so that "width_rad" is refused, not passed over. */
static const char foreign[] = "dbm|mw|kw|watts|rad|mrad|arcmin|min|minutes|sec|seconds|bps|bit_s|"
                              "erl|mi|linear|ns|ew|hemisphere";

/* Lower case, whatever the locale. */
static char folded(char letter)
{
    return (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
}

/* The length of the space or punctuation at `at`, or 0. */
static int filler_length(const char *at)
{
    const char letter = folded(*at);
    if ((unsigned char)letter >= 0x80) {
        return strncmp(at, "°", 2) == 0 || strncmp(at, "\u00a0", 2) == 0 ? 2 : 0;
    }
    return letter && !(letter >= 'a' && letter <= 'z') && !(letter >= '0' && letter <= '9');
}

static const char *after_filler(const char *text)
{
    while (filler_length(text)) {
        text += filler_length(text);
    }
    return text;
}

/* What follows `name` at the start of `text`, or NULL if that does not end a word there. */
static const char *after_name(const char *text, const char *name, int length)
{
    const char *end = name + length;
    for (name = after_filler(name); name < end; name = after_filler(name + 1)) {
        text = after_filler(text);
        if (folded(*text++) != folded(*name)) {
            return NULL;
        }
    }
    return *text == '\0' || filler_length(text) ? text : NULL;
}

bool heading_is(const char *text, const char *name, int length)
{
    const char *rest = after_name(text, name, length);
    return rest && *after_filler(rest) == '\0';
}

static int index_among(const char *text, const char *names)
{
    int length;
    const char *name;
    for (int i = 0; (name = choice_at(names, i, &length)); i++) {
        if (heading_is(text, name, length)) {
            return i;
        }
    }
    return -1;
}

static bool is_among(const HeadingUnit *unit, const char *names)
{
    return index_among(unit->text, names) >= 0;
}

static bool is_known(const HeadingUnit *unit)
{
    return is_among(unit, degrees) || is_among(unit, degrees_south) ||
           is_among(unit, degrees_west) || is_among(unit, foreign) || unit_known(unit->text);
}

/* True if `text` is in brackets, or is a unit. */
static bool read_unit(const char *text, HeadingUnit *unit)
{
    const char *start = after_filler(text);
    snprintf(unit->text, sizeof unit->text, "%.*s", (int)strcspn(start, ")]"), start);
    utf8_mend(unit->text);
    return text + strcspn(text, "([") < start || is_known(unit);
}

HeadingUnit heading_last_unit(const char *heading)
{
    HeadingUnit unit;
    for (const char *at = heading; (at = strpbrk(at, "([_ ")); at++) {
        /* A lone letter is too slight a sign, unless it is in brackets. */
        if (read_unit(at, &unit) && is_known(&unit) && (unit.text[1] || strchr("([", *at))) {
            return unit;
        }
    }
    return (HeadingUnit){""};
}

int heading_match(const char *heading, const char *names, HeadingUnit *unit)
{
    int found = index_among(heading, names);
    int length;
    const char *name;
    *unit = (HeadingUnit){""};
    for (int i = 0; found < 0 && (name = choice_at(names, i, &length)); i++) {
        const char *rest = after_name(heading, name, length);
        found = rest && read_unit(rest, unit) ? i : -1;
    }
    return found;
}

bool heading_unit_alone(const char *cell, HeadingUnit *unit)
{
    return !strpbrk(cell, "0123456789") &&
           (read_unit(cell, unit) || !*unit->text || is_among(unit, counts));
}

const char *heading_suffix(const HeadingUnit *unit, Unit wanted)
{
    if (!*unit->text || (wanted == UNIT_NONE && is_among(unit, counts)) ||
        (wanted == UNIT_DEG && is_among(unit, degrees))) {
        return "";
    }
    if (wanted == UNIT_DEG) {
        return is_among(unit, degrees_south) ? "S" : is_among(unit, degrees_west) ? "W" : NULL;
    }
    return unit_accepts(wanted, unit->text) ? unit->text : NULL;
}
