/* Countries and continents by name. */
#ifndef BEAMPLAN_GEO_TERRITORY_H
#define BEAMPLAN_GEO_TERRITORY_H

#include "beamplan/base/text.h"
#include "beamplan/geo/outlines.h"

/* Adds the polygons of a continent, or of a country by any of its names. Letter case, spaces, "_"
 * and "-" make no difference. */
bool territory_add(const Outlines *outlines, const char *name, Region *region, Error *error);

/* The usual name of each, as one word: "Africa|...|Sri_Lanka|...". */
void territory_names(Text *out);

#endif
