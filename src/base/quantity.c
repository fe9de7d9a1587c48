#include "beamplan/base/quantity.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
    Unit unit;
    const char *word;
    double factor;
} Spelling;

/* The first spelling of a unit is its symbol. */
static const Spelling spellings[] = {
    {UNIT_DEG, "deg", 1},       {UNIT_DEG, "°", 1},       {UNIT_DEG, "degrees", 1},
    {UNIT_KM, "km", 1},         {UNIT_KM, "m", 1e-3},     {UNIT_M, "m", 1},
    {UNIT_M, "cm", 1e-2},       {UNIT_M, "mm", 1e-3},     {UNIT_M, "km", 1e3},
    {UNIT_HZ, "Hz", 1},         {UNIT_HZ, "kHz", 1e3},    {UNIT_HZ, "MHz", 1e6},
    {UNIT_HZ, "GHz", 1e9},      {UNIT_HZ, "Bd", 1},       {UNIT_HZ, "kBd", 1e3},
    {UNIT_HZ, "MBd", 1e6},      {UNIT_MBPS, "Mbit/s", 1}, {UNIT_MBPS, "kbit/s", 1e-3},
    {UNIT_MBPS, "Gbit/s", 1e3}, {UNIT_MBPS, "Mbps", 1},   {UNIT_MBPS, "kbps", 1e-3},
    {UNIT_MBPS, "Gbps", 1e3},   {UNIT_DB, "dB", 1},       {UNIT_DBI, "dBi", 1},
    {UNIT_DBI, "dB", 1},        {UNIT_DBW, "dBW", 1},     {UNIT_KELVIN, "K", 1},
    {UNIT_PERCENT, "%", 1},     {UNIT_W, "W", 1},         {UNIT_W, "kW", 1e3},
    {UNIT_MM_H, "mm/h", 1},
};

static const double most_bare_ghz = 300;

static Unit spelt_as(Unit unit)
{
    return unit == UNIT_HZ_OR_GHZ ? UNIT_HZ : unit;
}

const char *unit_symbol(Unit unit)
{
    for (int i = 0; i < COUNT_OF(spellings); i++) {
        if (spellings[i].unit == spelt_as(unit)) {
            return spellings[i].word;
        }
    }
    return "";
}

static bool skip(const char **text, const char *token)
{
    const size_t length = strlen(token);
    const bool found = strncasecmp(*text, token, length) == 0;
    *text += found ? length : 0;
    return found;
}

static void skip_blanks(const char **text)
{
    while (skip(text, " ") || skip(text, "\t") || skip(text, "\u00a0") || skip(text, "\u202f")) {
    }
}

static const Spelling *find_spelling(Unit unit, const char *word)
{
    for (int i = 0; i < COUNT_OF(spellings); i++) {
        const char *rest = word;
        if (spellings[i].unit == spelt_as(unit) && skip(&rest, spellings[i].word)) {
            skip_blanks(&rest);
            if (*rest == '\0') {
                return &spellings[i];
            }
        }
    }
    return NULL;
}

bool unit_accepts(Unit unit, const char *word)
{
    return find_spelling(unit, word) != NULL;
}

/* -1, +1, or 0 if there is no sign. */
static int read_sign(const char **text)
{
    if (skip(text, "-") || skip(text, "\u2212") || skip(text, "\u2013")) {
        return -1;
    }
    return skip(text, "+") ? 1 : 0;
}

/* Unlike strtod, takes no sign, hexadecimal, "inf" or "nan". */
static bool read_digits(const char **text, double *value)
{
    const char *at = *text;
    if (!isdigit((unsigned char)at[at[0] == '.']) || strncasecmp(at, "0x", 2) == 0) {
        return false;
    }
    char *end;
    *value = strtod(at, &end);
    *text = end;
    return true;
}

/* Scales in decimal, so that 17.72 GHz is exactly 17.72e9 Hz. */
static double rescale(double value, double factor)
{
    char digits[32];
    snprintf(digits, sizeof digits, "%.15g", value * factor);
    return factor == 1 ? value : strtod(digits, NULL);
}

bool quantity_parse(const char *text, Range range, double *value, Error *error)
{
    const char *at = text;
    const char *symbol = unit_symbol(range.unit);
    double number;
    skip_blanks(&at);
    const int sign = read_sign(&at);
    if (!read_digits(&at, &number)) {
        return FAIL(error, "'%.80s' is not a number", text);
    }
    skip_blanks(&at);
    if (*at) {
        const Spelling *spelling = find_spelling(range.unit, at);
        if (!spelling && at[0] == ',' && isdigit((unsigned char)at[1])) {
            return FAIL(error, "'%.80s' has a comma; write decimals with a point", text);
        }
        if (!spelling) {
            return FAIL(error, "'%.80s' is not a number%s%s", text, *symbol ? " in " : "", symbol);
        }
        number = rescale(number, spelling->factor);
    } else if (range.unit == UNIT_HZ_OR_GHZ && number <= most_bare_ghz) {
        number = rescale(number, 1e9);
    }
    number = sign < 0 ? 0 - number : number;
    if (!isfinite(number) || number < range.min || number > range.max) {
        Text allowed = {0};
        range_describe(range, &allowed);
        error_set(error, "%.80s is out of range; use %s", text, text_string(&allowed));
        text_free(&allowed);
        return false;
    }
    *value = number;
    return true;
}

bool integer_parse(const char *text, int min, int max, int *value, Error *error)
{
    double number;
    if (!quantity_parse(text, (Range){UNIT_NONE, min, max}, &number, error)) {
        return false;
    }
    if (number != floor(number)) {
        return FAIL(error, "%.80s is not a whole number", text);
    }
    *value = (int)number;
    return true;
}

/* -1, +1, or 0 if no letter of this axis is next. */
static int read_hemisphere(const char **text, Axis axis)
{
    skip_blanks(text);
    const int sign = skip(text, axis == AXIS_LATITUDE ? "N" : "E")   ? 1
                     : skip(text, axis == AXIS_LATITUDE ? "S" : "W") ? -1
                                                                     : 0;
    skip_blanks(text);
    return sign;
}

/* Degrees, then perhaps minutes and seconds; only the last part may have a fraction. */
static bool read_sexagesimal(const char **text, double *value_deg)
{
    static const char *const marks[3][5] = {
        {"°", "º", "deg", "d", ":"}, {"'", "′", "’", "´", ":"}, {"\"", "″", "”", "''", "′′"}};
    *value_deg = 0;
    for (int place = 0; place < 3; place++) {
        double part;
        const char *start = *text;
        if (!read_digits(text, &part)) {
            return place > 0;
        }
        if (place > 0 && part >= 60) {
            return false;
        }
        const bool whole = start + strspn(start, "0123456789") == *text;
        *value_deg += part / pow(60, place);
        skip_blanks(text);
        for (int i = 0; i < COUNT_OF(marks[place]) && !skip(text, marks[place][i]); i++) {
        }
        skip_blanks(text);
        if (!whole) {
            break;
        }
    }
    return true;
}

bool coordinate_parse(const char *text, Axis axis, double *value_deg, Error *error)
{
    const bool latitude = axis == AXIS_LATITUDE;
    const char *name = latitude ? "latitude" : "longitude";
    const char *at = text;
    double degrees;
    const int before = read_hemisphere(&at, axis);
    const int sign = read_sign(&at);
    const bool read = read_sexagesimal(&at, &degrees);
    const int hemisphere = before ? before : read_hemisphere(&at, axis);
    if (!read || *at || (hemisphere && sign < 0)) {
        return FAIL(error, "'%.80s' is not a %s; write it as %s", text, name,
                    latitude ? "55.03, 55.03N or 55°02'N" : "-82.9, 82.9W or 82°54'W");
    }
    degrees = sign < 0 || hemisphere < 0 ? 0 - degrees : degrees;
    if (latitude ? fabs(degrees) > 90 : degrees < -180 || degrees > 360) {
        return FAIL(error, "%s %.80s is out of range; use %s", name, text,
                    latitude ? "-90 to 90" : "-180 to 180, or 0 to 360");
    }
    /* Rounded, so that 351.27 gives the same double as -8.73. */
    *value_deg = degrees > 180 ? round((degrees - 360) * 1e12) / 1e12 : degrees;
    return true;
}

void range_describe(Range range, Text *out)
{
    if (spelt_as(range.unit) == UNIT_HZ) {
        text_format(out, "%s to %s", si_text(range.min, 6, "Hz").text,
                    si_text(range.max, 6, "Hz").text);
    } else {
        text_format(out, "%.10g to %.10g%s%s", range.min, range.max,
                    range.unit == UNIT_NONE ? "" : " ", unit_symbol(range.unit));
    }
}

NumberText number_text(double value)
{
    NumberText number;
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(number.text, sizeof number.text, "%.*g", digits, value);
        if (strtod(number.text, NULL) == value) {
            break;
        }
    }
    return number;
}

NumberText si_text(double value, int digits, const char *unit)
{
    static const char *const prefixes[] = {"", "k", "M", "G", "T"};
    int prefix = 0;
    while (fabs(value) >= 1000 - 500 * pow(10, -digits) && prefix + 1 < COUNT_OF(prefixes)) {
        value /= 1000;
        prefix++;
    }
    NumberText number;
    snprintf(number.text, sizeof number.text, "%.*g %s%s", digits, value, prefixes[prefix], unit);
    return number;
}

NumberText coordinate_text(double value_deg, Axis axis)
{
    const char *letters = axis == AXIS_LATITUDE ? "NS" : "EW";
    NumberText number;
    snprintf(number.text, sizeof number.text, "%.2f%c", fabs(value_deg),
             letters[value_deg <= -0.005]);
    return number;
}
