/* Numbers as people write them: with units, prefixes, hemispheres and minutes. */
#ifndef BEAMPLAN_BASE_QUANTITY_H
#define BEAMPLAN_BASE_QUANTITY_H

#include "beamplan/base/text.h"

typedef enum {
    UNIT_NONE, /* a share, whose range is within 0 to 1, may be in per cent */
    UNIT_DEG,
    UNIT_DEG_EAST, /* as UNIT_DEG, or written as a longitude */
    UNIT_KM,
    UNIT_M,
    UNIT_HZ,
    UNIT_HZ_OR_GHZ, /* as UNIT_HZ, but a bare number up to 300 is in GHz */
    UNIT_MBPS,
    UNIT_DB,
    UNIT_DBI,
    UNIT_DBW,
    UNIT_DBW_HZ,
    UNIT_W,
    UNIT_KELVIN,
    UNIT_CELSIUS,
    UNIT_HPA,
    UNIT_MM_H,
    UNIT_G_M3,
    UNIT_HOURS,
    UNIT_PERCENT,
} Unit;

/* The unit that a bare number is in, and its inclusive limits. */
typedef struct {
    Unit unit;
    double min;
    double max;
} Range;

typedef enum { AXIS_LATITUDE, AXIS_LONGITUDE } Axis;

/* Returned by value, so that `number_text(x).text` can be an argument of printf. */
typedef struct {
    char text[48];
} NumberText;

/* ASCII; empty for UNIT_NONE. */
const char *unit_symbol(Unit unit);

/* True if `word` spells a unit that converts to `unit`, such as "kHz" for UNIT_HZ. */
bool unit_accepts(Unit unit, const char *word);

/* True if `word` spells any unit. */
bool unit_known(const char *word);

/* A finite decimal number with an optional unit, converted to the range's unit and checked. */
bool quantity_parse(const char *text, Range range, double *value, Error *error);

/* Refuses 5.000 where 5000 is in range too. */
bool integer_parse(const char *text, int min, int max, int *value, Error *error);

/* The items of a list, in which a unit stands for the bare numbers before it: 60,90,120cm. */
typedef struct {
    const char *next; /* NULL after the last item */
    char separator;
    const char *unit; /* the next in the list, or its end; NULL to start with */
} QuantityList;

/* Takes the next item, which need not be a number. A bare number gains the unit, unless it has an
 * exponent or is in range only without. */
bool quantity_list_take(QuantityList *list, Range range, NumberText *item, Error *error);

typedef struct {
    double from;
    double to;
    double step; /* as written, so of either sign or zero */
} QuantitySteps;

/* FROM:TO:STEP, with units as in a list. The step is by default one of TO's unit. */
bool quantity_steps_parse(const char *text, Range range, QuantitySteps *steps, Error *error);

/* Reads 55.03, 55.03N, 55°02'N, 55 02 30 N and the like. Longitudes come back in -180..180. */
bool coordinate_parse(const char *text, Axis axis, double *value_deg, Error *error);

/* Such as "-10 to 40 dB". */
void range_describe(Range range, Text *out);

/* The shortest decimal that reads back as exactly `value`. */
NumberText number_text(double value);

/* Scaled for reading, such as "6.24 Mbit/s", to `digits` significant digits. */
NumberText si_text(double value, int digits, const char *unit);

/* Such as "55.03N". */
NumberText coordinate_text(double value_deg, Axis axis);

#endif
