/* What a column's heading says: a name, in any spelling, and perhaps a unit or a remark. Lists of
 * `names` are written "lat|latitude". */
#ifndef BEAMPLAN_FORMAT_CSV_HEADING_H
#define BEAMPLAN_FORMAT_CSV_HEADING_H

#include "beamplan/base/quantity.h"

enum { HEADING_UNIT_SIZE = 32 };

/* Without its brackets; empty if there is none. */
typedef struct {
    char text[HEADING_UNIT_SIZE];
    bool doubtful; /* it only looks like a unit, or like a change of scale */
    bool remarked; /* words in brackets were passed over */
} HeadingUnit;

/* The cells that complete a column's own: 45, 54, 30, N; or 64, kbit/s. */
typedef enum { PART_MINUTES, PART_SECONDS, PART_SUFFIX, PART_COUNT, PART_NONE = PART_COUNT } Part;

/* True if `text` is the first `length` bytes of `name`, but for case, spaces and punctuation. */
bool heading_is(const char *text, const char *name, int length);
bool heading_among(const char *text, const char *names);

/* True if one of `names` is a word of the heading. */
bool heading_mentions(const char *heading, const char *names);

/* Which of `names` the heading is, with nothing after it but a unit and remarks; or -1. */
int heading_match(const char *heading, const char *names, HeadingUnit *unit);

/* The same among words that change no meaning, as in "Boresight latitude". */
bool heading_match_loosely(const char *heading, const char *names, HeadingUnit *unit);

/* True for any plain way of saying traffic, such as "Data rate required (kbps)". */
bool heading_is_rate(const char *heading, HeadingUnit *unit);

/* The known unit, if any, in a heading of unknown name. */
HeadingUnit heading_known_unit(const char *heading);

/* True if a cell holds only a unit, as in a row of them under the header. */
bool heading_unit_alone(const char *cell, HeadingUnit *unit);

/* The part of a coordinate that a heading such as "lat_min" or "Lat N/S" names. With `names` NULL,
 * that of a heading that is the part alone. A lone "s" is south, unless it is `after_minutes`. */
Part heading_part(const char *heading, const char *names, bool after_minutes);

/* What to put after a bare number so that it is read in the heading's unit; NULL if that is not
 * one that converts to `wanted`. */
const char *heading_suffix(const HeadingUnit *unit, Unit wanted);

#endif
