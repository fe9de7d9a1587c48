/* The beams that one gain diagram holds, and the gain that the contours of each count from. */
#ifndef BEAMPLAN_FORMAT_GIS_GXT_SPOTS_H
#define BEAMPLAN_FORMAT_GIS_GXT_SPOTS_H

#include "beamplan/format/gis/gxt.h"
#include "beamplan/format/gis/gxt_choices.h"

typedef struct {
    const GxtCurve *boresight; /* or NULL */
    bool absolute;
    double peak_db; /* NaN if the file does not say */
} GxtSpot;

typedef struct {
    GxtSpot *items;
    int count;
    int boresights;
    int *owners; /* [curve of the diagram]: the spot that it is a contour of, or -1 */
} GxtSpots;

/* The whole diagram as one beam, at its highest boresight. */
GxtSpot gxt_whole_spot(const Gxt *gxt, const GxtDiagram *diagram, GxtLevels levels);

/* `spots` is freed whether or not this succeeds. */
bool gxt_find_spots(GxtSpots *spots, const Gxt *gxt, const GxtDiagram *diagram, const Orbit *orbit,
                    const GxtChoices *choices, const Job *job, Error *error);
void gxt_spots_free(GxtSpots *spots);

#endif
