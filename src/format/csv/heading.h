/* What a column's heading says: a name, in any spelling, and perhaps a unit. */
#ifndef BEAMPLAN_FORMAT_CSV_HEADING_H
#define BEAMPLAN_FORMAT_CSV_HEADING_H

#include "beamplan/base/quantity.h"

enum { HEADING_UNIT_SIZE = 32 };

/* Without its brackets; empty if there is none. */
typedef struct {
    char text[HEADING_UNIT_SIZE];
} HeadingUnit;

/* True if `text` is the first `length` bytes of `name`, but for case, spaces and punctuation. */
bool heading_is(const char *text, const char *name, int length);

/* Which of `names`, written as "lat|latitude", the heading is, with nothing after it or else with
 * a unit; or -1. */
int heading_match(const char *heading, const char *names, HeadingUnit *unit);

/* The known unit, if any, that ends a heading of unknown name. */
HeadingUnit heading_last_unit(const char *heading);

/* True if a cell holds only a unit, as in a row of them under the header. */
bool heading_unit_alone(const char *cell, HeadingUnit *unit);

/* What to put after a bare number so that it is read in the heading's unit; NULL if that is not
 * one that converts to `wanted`. */
const char *heading_suffix(const HeadingUnit *unit, Unit wanted);

#endif
