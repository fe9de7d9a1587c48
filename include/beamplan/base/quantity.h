/* Numbers as people write them: with units, prefixes, hemispheres and minutes. */
#ifndef BEAMPLAN_BASE_QUANTITY_H
#define BEAMPLAN_BASE_QUANTITY_H

#include "beamplan/base/text.h"

typedef enum {
    UNIT_NONE,
    UNIT_DEG,
    UNIT_KM,
    UNIT_M,
    UNIT_HZ,
    UNIT_HZ_OR_GHZ, /* as UNIT_HZ, but a bare number up to 300 is in GHz */
    UNIT_MBPS,
    UNIT_DB,
    UNIT_DBI,
    UNIT_DBW,
    UNIT_KELVIN,
    UNIT_PERCENT,
    UNIT_W,
    UNIT_MM_H,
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

/* A finite decimal number with an optional unit, converted to the range's unit and checked. */
bool quantity_parse(const char *text, Range range, double *value, Error *error);
bool integer_parse(const char *text, int min, int max, int *value, Error *error);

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
