/* Makes beams of the gain diagrams of a GXT file. */
#ifndef BEAMPLAN_FORMAT_GIS_GXT_IMPORT_H
#define BEAMPLAN_FORMAT_GIS_GXT_IMPORT_H

#include "beamplan/base/table.h"
#include "beamplan/format/gis/gxt.h"

typedef struct {
    int added;
    int updated;
    int unchanged;
    int removed;
    int service_areas;
    int passed_over;  /* cross-polar diagrams, and further ones of the same beam */
    int absolute;     /* diagrams whose contours are in dBi, not under the peak */
    int unsized;      /* beams with no contour that gives a width */
    int shaped;       /* beams that are far from round, or peak far from their middle */
    int first_shaped; /* a diagram */
} GxtCounts;

/* A row for each contour and region: its centre and radius as the file's satellite sees it. */
void gxt_describe(const Gxt *gxt, const Orbit *orbit, Table *table);

/* Each beam points at its highest boresight. Its width is that with which the scenario's antenna
 * gives a contour as large as the file's nearest to 3 dB. A beam of the same name is updated; with
 * `replace`, those that the file lacks go. The satellite moves to the file's longitude, unless
 * other beams remain, which is an error. Service areas alone change nothing. */
bool gxt_import(const Gxt *gxt, bool replace, Scenario *scenario, GxtCounts *counts, const Job *job,
                Error *error);

#endif
