/* What the workstation shows, kept here so that commands can change it. */
#ifndef BEAMPLAN_SHELL_VIEW_H
#define BEAMPLAN_SHELL_VIEW_H

#include "beamplan/format/layers/layer.h"
#include "beamplan/model/measures.h"

/* Each list of choices is in the order of its enum. */
#define PANE_CHOICES "parameters|map|sinr|pattern|history|help|console|all"
#define PROJECTION_CHOICES "satellite|ground"
#define LISTING_CHOICES "beams|carriers|field|bans"
#define CHART_CHOICES "pattern|histogram|zone|result"

typedef enum {
    PANE_PARAMETERS,
    PANE_MAP,
    PANE_SINR,
    PANE_PATTERN,
    PANE_HISTORY,
    PANE_HELP,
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

/* Part of a name, or a comparison such as "margin<1". Zeroed, it passes every beam. */
typedef struct {
    char text[BEAM_NAME_SIZE];
    Measure measure;
    bool below;
    bool equal;
    bool above;
    double value;
} BeamFilter;

enum {
    WEAKEST_CHANNEL = -1, /* whichever is the selected beam's weakest carrier */
    MAX_MAP_ZOOM = 512,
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
    BeamFilter filter;
    Chart chart;
} View;

/* Returned by value, so that it can be an argument of printf. */
typedef struct {
    char text[16];
} ChoiceName;

void view_init(View *view);
ChoiceName view_choice(const char *choices, int index);

bool filter_parse(const char *text, BeamFilter *filter, Error *error);

/* `value` is the beam's figure for the filter's measure; NaN passes no comparison. */
bool filter_passes(const BeamFilter *filter, const char *name, double value);

#endif
