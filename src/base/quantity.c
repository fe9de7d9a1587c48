#include "beamplan/base/quantity.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef enum { SCALE_LINEAR, SCALE_TO_DB, SCALE_FROM_DB } Scale;

/* A number so spelt is `factor` times itself plus `offset`, which `scale` then converts. */
typedef struct {
    const char *words; /* with "|" between */
    Unit unit;
    Scale scale;
    double factor;
    double offset;
} Spelling;

#define TIMES(unit, words, factor)                                                                 \
    {                                                                                              \
        words, unit, SCALE_LINEAR, factor, 0                                                       \
    }

static const Spelling spellings[] = {
    TIMES(UNIT_NONE, "%", 0.01),
    TIMES(UNIT_DEG, "deg|°|degrees|degree", 1),
    TIMES(UNIT_KM, "km", 1),
    TIMES(UNIT_KM, "m", 1e-3),
    TIMES(UNIT_M, "m", 1),
    TIMES(UNIT_M, "cm", 1e-2),
    TIMES(UNIT_M, "mm", 1e-3),
    TIMES(UNIT_M, "km", 1e3),
    TIMES(UNIT_HZ, "Hz|Bd|baud|sps|sym/s", 1),
    TIMES(UNIT_HZ, "kHz|kBd|kbaud|ksps|ksym/s", 1e3),
    TIMES(UNIT_HZ, "MHz|MBd|Mbaud|Msps|Msym/s", 1e6),
    TIMES(UNIT_HZ, "GHz|GBd|Gbaud|Gsps|Gsym/s", 1e9),
    TIMES(UNIT_MBPS, "Mbit/s|Mbps|Mb/s|Mbits/s", 1),
    TIMES(UNIT_MBPS, "bit/s|bps|b/s|bits/s", 1e-6),
    TIMES(UNIT_MBPS, "kbit/s|kbps|kb/s|kbits/s", 1e-3),
    TIMES(UNIT_MBPS, "Gbit/s|Gbps|Gb/s|Gbits/s", 1e3),
    TIMES(UNIT_MBPS, "Tbit/s|Tbps|Tb/s", 1e6),
    TIMES(UNIT_DB, "dB", 1),
    TIMES(UNIT_DBI, "dBi|dBic|dB", 1),
    TIMES(UNIT_DBW, "dBW", 1),
    {"dBm", UNIT_DBW, SCALE_LINEAR, 1, -30},
    {"W|watt|watts", UNIT_DBW, SCALE_TO_DB, 1, 0},
    {"kW", UNIT_DBW, SCALE_TO_DB, 1e3, 0},
    {"mW", UNIT_DBW, SCALE_TO_DB, 1e-3, 0},
    TIMES(UNIT_DBW_HZ, "dBW/Hz|dB(W/Hz)", 1),
    {"dBm/Hz|dBW/kHz", UNIT_DBW_HZ, SCALE_LINEAR, 1, -30},
    {"dBW/4kHz", UNIT_DBW_HZ, SCALE_LINEAR, 1, -36.0206},
    {"dBW/40kHz", UNIT_DBW_HZ, SCALE_LINEAR, 1, -46.0206},
    {"dBW/MHz", UNIT_DBW_HZ, SCALE_LINEAR, 1, -60},
    TIMES(UNIT_W, "W|watt|watts", 1),
    TIMES(UNIT_W, "kW", 1e3),
    TIMES(UNIT_W, "mW", 1e-3),
    {"dBW", UNIT_W, SCALE_FROM_DB, 1, 0},
    {"dBm", UNIT_W, SCALE_FROM_DB, 1, -30},
    TIMES(UNIT_KELVIN, "K|kelvin", 1),
    {"dBK", UNIT_KELVIN, SCALE_FROM_DB, 1, 0},
    TIMES(UNIT_CELSIUS, "C|°C|degC", 1),
    {"K|kelvin", UNIT_CELSIUS, SCALE_LINEAR, 1, -273.15},
    TIMES(UNIT_HPA, "hPa|mbar", 1),
    TIMES(UNIT_HPA, "kPa", 10),
    TIMES(UNIT_HPA, "Pa", 0.01),
    TIMES(UNIT_MM_H, "mm/h|mm/hr|mm/hour", 1),
    TIMES(UNIT_G_M3, "g/m3|g/m^3|g/m³", 1),
    TIMES(UNIT_HOURS, "h|hours", 1),
    TIMES(UNIT_PERCENT, "%", 1),
};

static const double most_bare_ghz = 300;

static Unit spelt_as(Unit unit)
{
    return unit == UNIT_HZ_OR_GHZ ? UNIT_HZ : unit == UNIT_DEG_EAST ? UNIT_DEG : unit;
}

const char *unit_symbol(Unit unit)
{
    static const char *const symbols[] = {
        [UNIT_NONE] = "",     [UNIT_DEG] = "deg",   [UNIT_KM] = "km",
        [UNIT_M] = "m",       [UNIT_HZ] = "Hz",     [UNIT_MBPS] = "Mbit/s",
        [UNIT_DB] = "dB",     [UNIT_DBI] = "dBi",   [UNIT_DBW] = "dBW",
        [UNIT_W] = "W",       [UNIT_KELVIN] = "K",  [UNIT_DBW_HZ] = "dBW/Hz",
        [UNIT_CELSIUS] = "C", [UNIT_HPA] = "hPa",   [UNIT_MM_H] = "mm/h",
        [UNIT_HOURS] = "h",   [UNIT_G_M3] = "g/m3", [UNIT_PERCENT] = "%"};
    return symbols[spelt_as(unit)];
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

/* Case does not count, and a heading such as r001_mm_h has "_" for "/". */
static bool is_word(const char *text, const char *word, size_t length)
{
    for (; length > 0; length--, text++, word++) {
        if (strncasecmp(text, word, 1) != 0 && !(*text == '_' && *word == '/')) {
            return false;
        }
    }
    skip_blanks(&text);
    return *text == '\0';
}

/* Where case does count: kBps and MB/s are bytes, though MBPS is only shouting; and MW is no mW. */
static double factor_of_case(const char *word)
{
    return strstr(word, "Bps") || strstr(word, "B/s") ? 8
           : is_word(word, "mW", 2) && *word == 'M'   ? 1e9
                                                      : 1;
}

static const Spelling *find_spelling(Unit unit, const char *word)
{
    for (int i = 0; i < COUNT_OF(spellings); i++) {
        for (const char *at = spellings[i].words; spellings[i].unit == spelt_as(unit) && *at;) {
            const size_t length = strcspn(at, "|");
            if (is_word(word, at, length)) {
                return &spellings[i];
            }
            at += length + (at[length] != '\0');
        }
    }
    return NULL;
}

bool unit_accepts(Unit unit, const char *word)
{
    return find_spelling(unit, word) != NULL;
}

bool unit_known(const char *word)
{
    for (Unit unit = UNIT_NONE; unit <= UNIT_PERCENT; unit++) {
        if (unit_accepts(unit, word)) {
            return true;
        }
    }
    return false;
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

/* What follows the number that starts `text`; NULL if none does. */
static const char *after_number(const char *text, double *number)
{
    skip_blanks(&text);
    const int sign = read_sign(&text);
    if (!read_digits(&text, number)) {
        return NULL;
    }
    *number = sign < 0 ? 0 - *number : *number;
    skip_blanks(&text);
    return text;
}

/* Rounds in decimal, so that 17.72 GHz is exactly 17.72e9 Hz, and 38.6 dBm is 8.6 dBW. */
static double tidy(double value, int digits)
{
    char text[32];
    snprintf(text, sizeof text, "%.*g", digits, value);
    return strtod(text, NULL);
}

static double convert(double number, const Spelling *spelling, const char *word)
{
    const double factor = spelling->factor * factor_of_case(word);
    number = factor == 1 ? number : tidy(number * factor, 15);
    number = spelling->offset == 0 ? number : round((number + spelling->offset) * 1e10) / 1e10;
    return spelling->scale == SCALE_LINEAR  ? number
           : spelling->scale == SCALE_TO_DB ? tidy(to_db(number), 14)
                                            : tidy(from_db(number), 14);
}

static bool fail_unit(const char *text, const char *rest, Unit unit, Error *error)
{
    if (rest[0] == ',' && isdigit((unsigned char)rest[1])) {
        return FAIL(error,
                    "'%.80s' has a comma; write decimals with a point, and thousands with no mark",
                    text);
    }
    const char *symbol = unit_symbol(unit);
    return FAIL(error, "'%.80s' is not a number%s%s", text, *symbol ? " in " : "", symbol);
}

bool quantity_parse(const char *text, Range range, double *value, Error *error)
{
    double number;
    const char *rest = after_number(text, &number);
    const Spelling *spelling = rest && *rest ? find_spelling(range.unit, rest) : NULL;
    if (range.unit == UNIT_DEG_EAST && (!rest || *rest)) {
        if (!coordinate_parse(text, AXIS_LONGITUDE, &number, error)) {
            return false;
        }
    } else if (!rest) {
        return FAIL(error, "'%.80s' is not a number", text);
    } else if (spelling && (range.unit != UNIT_NONE || (range.min >= 0 && range.max <= 1))) {
        number = convert(number, spelling, rest);
    } else if (*rest) {
        return fail_unit(text, rest, range.unit, error);
    } else if (range.unit == UNIT_HZ_OR_GHZ && fabs(number) <= most_bare_ghz) {
        number = tidy(number * 1e9, 15);
    }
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

/* Such as 500.000, which is half a million in much of the world. */
static bool may_be_thousands(const char *text)
{
    static const char digits[] = "0123456789";
    const size_t lead = strspn(text, digits);
    return lead >= 1 && lead <= 3 && *text != '0' && text[lead] == '.' &&
           strspn(text + lead + 1, digits) == 3 && text[lead + 4] == '\0';
}

bool integer_parse(const char *text, int min, int max, int *value, Error *error)
{
    double number;
    if (!quantity_parse(text, (Range){UNIT_NONE, min, max}, &number, error)) {
        return false;
    }
    if (may_be_thousands(text) && 1000 * number <= max && number == floor(number)) {
        return FAIL(error, "the point in %s may part decimals or thousands; write %.0f or %.0f",
                    text, number, 1000 * number);
    }
    if (number != floor(number)) {
        return FAIL(error, "%.80s is not a whole number", text);
    }
    *value = (int)number;
    return true;
}

/* The first unit from `text` on, or the end of the list. */
static const char *next_unit(const char *text, char separator)
{
    for (double number;; text++) {
        const char *rest = after_number(text, &number);
        if (rest && *rest != separator) {
            return rest;
        }
        text = strchrnul(text, separator);
        if (*text == '\0') {
            return text;
        }
    }
}

static bool is_in_range(const char *text, Range range)
{
    return quantity_parse(text, range, &(double){0}, &(Error){0});
}

bool quantity_list_take(QuantityList *list, Range range, NumberText *item, Error *error)
{
    const char *start = list->next;
    const char *end = strchrnul(start, list->separator);
    if (end - start >= (long)sizeof item->text) {
        return FAIL(error, "a value in a list may have at most %zu characters",
                    sizeof item->text - 1);
    }
    snprintf(item->text, sizeof item->text, "%.*s", (int)(end - start), start);
    list->next = *end ? end + 1 : NULL;
    if (!list->unit || list->unit < start) {
        list->unit = next_unit(start, list->separator);
    }
    const char *rest = after_number(item->text, &(double){0});
    if (rest && !*rest && !strpbrk(item->text, "eE")) {
        NumberText joined;
        const int unit_length = (int)(strchrnul(list->unit, list->separator) - list->unit);
        const int length = snprintf(joined.text, sizeof joined.text, "%.*s%.*s", (int)(end - start),
                                    start, unit_length, list->unit);
        if (length < (int)sizeof joined.text &&
            (is_in_range(joined.text, range) || !is_in_range(item->text, range))) {
            *item = joined;
        }
    }
    return true;
}

/* A step is a difference, so that 2 dBm is 2 dB. */
static bool parse_step(const char *text, Unit unit, double *step, Error *error)
{
    const char *rest = after_number(text, step);
    const Spelling *spelling = rest ? find_spelling(unit, rest) : NULL;
    if (spelling && spelling->scale != SCALE_LINEAR) {
        return FAIL(error, "the steps are even in %s; give the step so, or list the values",
                    unit_symbol(unit));
    }
    if (spelling) {
        *step = tidy(*step * spelling->factor * factor_of_case(rest), 15);
    }
    return spelling || (rest && unit == UNIT_DBW && unit_accepts(UNIT_DB, rest)) ||
           quantity_parse(text, (Range){unit, -1e15, 1e15}, step, error);
}

bool quantity_steps_parse(const char *text, Range range, QuantitySteps *steps, Error *error)
{
    QuantityList list = {text, ':', NULL};
    NumberText items[3] = {{""}, {""}, {""}};
    int count = 0;
    for (; list.next && count < COUNT_OF(items); count++) {
        if (!quantity_list_take(&list, range, &items[count], error)) {
            return false;
        }
    }
    if (list.next || count < 2) {
        return FAIL(error, "write a range as FROM:TO:STEP");
    }
    if (count == 2) {
        const char *unit = after_number(items[1].text, &(double){0});
        snprintf(items[2].text, sizeof items[2].text, "1%.16s",
                 unit && unit_accepts(range.unit, unit) ? unit : "");
    }
    return quantity_parse(items[0].text, range, &steps->from, error) &&
           quantity_parse(items[1].text, range, &steps->to, error) &&
           parse_step(items[2].text, range.unit, &steps->step, error);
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
