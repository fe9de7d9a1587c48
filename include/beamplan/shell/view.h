/* What the workstation shows, kept here so that commands can change it. */
#ifndef BEAMPLAN_SHELL_VIEW_H
#define BEAMPLAN_SHELL_VIEW_H

#include "beamplan/format/layers/layer.h"
#include "beamplan/geo/selection.h"
#include "beamplan/model/measures.h"

/* Each list of choices is in the order of its enum. */
#define PANE_CHOICES "parameters|map|sinr|pattern|history|help|spectrum|console|all"
#define PROJECTION_CHOICES "satellite|ground"
#define LISTING_CHOICES "beams|carriers|field|bans"
#define CHART_CHOICES "pattern|histogram|zone|result"
#define SORT_CHOICES MEASURE_CHOICES "|auto"

/* The neediest first: by what is short where demand is in Mbit/s, and otherwise by SINR. */
#define SORT_AUTO MEASURE_COUNT

typedef enum {
    PANE_PARAMETERS,
    PANE_MAP,
    PANE_SINR,
    PANE_PATTERN,
    PANE_HISTORY,
    PANE_HELP,
    PANE_SPECTRUM,
    PANE_CONSOLE,
    PANE_COUNT,
    PANE_ALL = PANE_COUNT, /* the first four, with the console */
} Pane;

typedef enum { PROJECTION_SATELLITE, PROJECTION_GROUND, PROJECTION_COUNT } MapProjection;
typedef enum {
    LISTING_BEAMS,
    LISTING_CARRIERS,
    LISTING_FIELD,
    LISTING_BANS,
    LISTING_COUNT
} Listing;
typedef enum { CHART_PATTERN, CHART_HISTOGRAM, CHART_ZONE, CHART_RESULT, CHART_COUNT } Chart;

enum {
    WEAKEST_CHANNEL = -1, /* whichever is the selected beam's weakest carrier */
    MAX_MAP_ZOOM = 512,
    FILTER_SIZE = 512,
};

typedef struct {
    char selected[BEAM_NAME_SIZE];
    int channel;
    Pane shown;
    MapLayer layer;
    MapProjection projection;
    double zoom;  /* columns from one beam to the next; 0 fits the whole network */
    Place centre; /* of a zoomed map; NaN for the selected beam */
    Listing listing;
    Measure sort;
    bool descending;
    char filter[FILTER_SIZE]; /* see filter_apply */
    int band_span; /* channels of each polarisation across the spectrum view; 0 for all */
    Chart chart;
} View;

/* Returned by value, so that it can be an argument of printf. */
typedef struct {
    char text[16];
} ChoiceName;

void view_init(View *view);
ChoiceName view_choice(const char *choices, int index);

/* Fills a zeroed selection with the beams with `filter` in their name or, if there are none, those
 * that it selects; perhaps none. `model` is as for selection_add. */
bool filter_apply(const char *filter, const Scenario *scenario, const Model *model,
                  Selection *selection, Error *error);

#endif
