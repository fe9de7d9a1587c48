/* What the commands of groups/geography.c run, and how they read their levels. */
#ifndef BEAMPLAN_COMMANDS_FILES_GEOGRAPHY_H
#define BEAMPLAN_COMMANDS_FILES_GEOGRAPHY_H

#include "beamplan/geo/footprint.h"
#include "beamplan/shell/call.h"

enum { MAX_LEVELS = 12 };

typedef struct {
    Contour items[MAX_LEVELS];
    int count;
    LinkDirection direction; /* LINK_UP or LINK_DOWN */
} Contours;

/* By the options level= and link=; `usual_db` stand in for level=. Warns of those levels that the
 * main lobe alone does not describe. */
bool call_contours(const Call *call, const double *usual_db, int usual_count, Contours *contours);

bool geography_footprint(Call *call);
bool geography_export_geojson(Call *call);
bool geography_export_gxt(Call *call);
bool geography_export_svg(Call *call);
bool geography_import_gxt(Call *call);

#endif
