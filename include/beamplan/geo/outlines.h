/* The built-in coastlines, borders and countries: Natural Earth at 1:50 million, which is in the
 * public domain, thinned to about 2 km. src/data/outlines.py describes the file. */
#ifndef BEAMPLAN_GEO_OUTLINES_H
#define BEAMPLAN_GEO_OUTLINES_H

#include "beamplan/base/error.h"
#include "beamplan/radio/region.h"

typedef enum { OUTLINE_COAST, OUTLINE_BORDER } OutlineKind;

/* Longitudes are in -180..180, and each step goes the short way round. */
typedef struct {
    OutlineKind kind;
    const Place *points;
    int count;
} Outline;

typedef struct {
    const char *names; /* "name|other name|ISO code" */
    const unsigned char *rings;
} Country;

typedef struct {
    Outline *lines;
    int line_count;
    Country *countries;
    int country_count;
    Place *points; /* of all the lines */
} Outlines;

/* Free `outlines` whether or not this succeeds. */
bool outlines_load(Outlines *outlines, Error *error);
void outlines_free(Outlines *outlines);

/* Adds the country's polygons to `region`. */
void outlines_add_country(const Outlines *outlines, const Country *country, Region *region);

#endif
