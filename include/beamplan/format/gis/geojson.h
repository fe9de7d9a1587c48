/* GeoJSON, RFC 7946: areas in, footprints out. */
#ifndef BEAMPLAN_FORMAT_GIS_GEOJSON_H
#define BEAMPLAN_FORMAT_GIS_GEOJSON_H

#include "beamplan/geo/footprint.h"
#include "beamplan/model/model.h"
#include "beamplan/radio/region.h"

typedef struct {
    /* Set by the caller: an edge across more than 180 degrees of longitude is taken as written,
     * as the RFC has it, rather than the short way round, as its author usually meant. */
    bool straight;
    int long_edges; /* of that kind; those from -180 to 180 are always taken as written */
    int skipped;    /* points and lines */
} GeoJsonReading;

/* Adds every Polygon and MultiPolygon of `text` to `region`; `name` is for errors. */
bool geojson_read(const char *name, const char *text, GeoJsonReading *reading, Region *region,
                  Error *error);

/* A feature for each beam and contour, with the figures of the beam. `model` may be NULL if there
 * are no carriers. */
bool geojson_write(const Scenario *scenario, const Model *model, const Contour *contours,
                   int contour_count, const Job *job, Text *out, Error *error);

#endif
