/* KML, as Google Earth and QGIS save it: areas in. */
#ifndef BEAMPLAN_FORMAT_GIS_KML_H
#define BEAMPLAN_FORMAT_GIS_KML_H

#include "beamplan/format/gis/geojson.h"

/* True for any XML, so that kml_read may say what else it is. */
bool kml_recognise(const char *text);

/* As geojson_read, for every Polygon at any depth. Links to other files are not followed. */
bool kml_read(const char *name, const char *text, GeoJsonReading *reading, Region *region,
              Error *error);

#endif
