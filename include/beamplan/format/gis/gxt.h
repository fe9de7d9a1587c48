/* The .gxt files of the ITU's Graphical Interference Management System, GIMS: gain contours and
 * service areas on the ground. */
#ifndef BEAMPLAN_FORMAT_GIS_GXT_H
#define BEAMPLAN_FORMAT_GIS_GXT_H

#include "beamplan/base/job.h"
#include "beamplan/geo/footprint.h"
#include "beamplan/radio/region.h"

typedef enum { GXT_BORESIGHT, GXT_CONTOUR, GXT_REGION, GXT_KIND_COUNT } GxtKind;

typedef struct {
    GxtKind kind;
    double gain_db; /* as written; NaN for a region */
    bool discrete;  /* a region of separate points */
    int first;      /* among the file's points */
    int count;      /* at least 1 */
    long line;
} GxtCurve;

typedef struct {
    char beam[BEAM_NAME_SIZE];
    bool service_area; /* its curves are regions; otherwise boresights and contours */
    bool receives;
    bool cross_polar;
    int first; /* among the file's curves */
    int count;
    long line;
} GxtDiagram;

/* Starts zeroed, and is freed whether or not it was read. */
typedef struct {
    const char *name; /* of the file */
    double longitude_deg;
    GxtDiagram *diagrams;
    int diagram_count;
    int diagram_capacity;
    GxtCurve *curves;
    int curve_count;
    int curve_capacity;
    Place *points;
    int point_count;
    int point_capacity;
    int skipped; /* sections of other kinds, such as the gain towards the orbit */
} Gxt;

/* True if the text starts with a [Section], as no JSON does. */
bool gxt_recognise(const char *text);

/* `name` is for errors, and must outlive `gxt`. A file that is cut short is refused. */
bool gxt_read(Gxt *gxt, const char *name, const char *text, Error *error);
void gxt_free(Gxt *gxt);

/* Adds the service areas to `region`; fails if there is none. */
bool gxt_add_areas(const Gxt *gxt, Region *region, Error *error);

/* The longest names that the ITU's tables hold. */
enum { GXT_SATELLITE_LENGTH = 20, GXT_ADMINISTRATION_LENGTH = 3 };

typedef struct {
    const char *satellite;
    const char *administration;
    LinkDirection direction;
    const Contour *contours;
    int contour_count;
} GxtHeading;

/* A diagram for each beam. Contours that meet the horizon end there, open. `*bare` counts the beams
 * so wide that they have none on the Earth. */
bool gxt_write(const Scenario *scenario, const GxtHeading *heading, const Job *job, Text *out,
               int *bare, Error *error);

#endif
