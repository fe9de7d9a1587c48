/* What the user may settle of how a GXT file is read. */
#ifndef BEAMPLAN_FORMAT_GIS_GXT_CHOICES_H
#define BEAMPLAN_FORMAT_GIS_GXT_CHOICES_H

#include <stdbool.h>

/* Whether contours are in the unit of their boresight's gain, or in dB under the peak. */
typedef enum { LEVELS_AUTO, LEVELS_RELATIVE, LEVELS_ABSOLUTE } GxtLevels;

#define GXT_LEVEL_CHOICES "auto|relative|absolute"

/* How many beams a diagram with several boresights gives. */
typedef enum { SPOTS_AUTO, SPOTS_ONE, SPOTS_EACH } GxtSplitting;

#define GXT_SPOT_CHOICES "auto|one|each"

typedef struct {
    bool replace;     /* the beams that the file lacks go */
    bool cross_polar; /* the diagrams so marked count, and not the others */
    GxtLevels levels;
    GxtSplitting spots;
} GxtChoices;

#endif
