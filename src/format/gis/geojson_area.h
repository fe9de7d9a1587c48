/* The areas of a GeoJSON object in memory, which another format may have built. */
#ifndef BEAMPLAN_FORMAT_GIS_GEOJSON_AREA_H
#define BEAMPLAN_FORMAT_GIS_GEOJSON_AREA_H

#include "beamplan/format/gis/geojson.h"

#include <jansson.h>

bool geojson_add_areas(const char *name, const json_t *root, GeoJsonReading *reading,
                       Region *region, Error *error);

#endif
