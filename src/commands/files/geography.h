/* What the commands of geography.c run, and how they read their levels. */
#ifndef BEAMPLAN_COMMANDS_FILES_GEOGRAPHY_H
#define BEAMPLAN_COMMANDS_FILES_GEOGRAPHY_H

#include "beamplan/geo/footprint.h"
#include "beamplan/shell/call.h"

// clang-format off
#define CONTOUR_OPTIONS(level_help)                                                                \
    {"level", OPTION_NUMBERS, {UNIT_DB, -80, 80}, .help = (level_help)},                           \
    {"link", OPTION_CHOICE, .choices = "up|down",                                                  \
     .help = "Whose frequency sets the pattern. By default link.direction, and up for both."}
// clang-format on

enum { MAX_LEVELS = 12 };

typedef struct {
    Contour items[MAX_LEVELS];
    int count;
    LinkDirection direction; /* LINK_UP or LINK_DOWN */
} Contours;

/* By the options level= and link=; `usual_db` stand in for level=. Warns of those levels that the
 * main lobe alone does not describe. */
bool call_contours(const Call *call, const double *usual_db, int usual_count, Contours *contours);

/* The cell, or the footprints of level=, which are at 3 dB unless it says otherwise. */
bool call_shapes(const Call *call, bool cell_is_usual, Contours *contours);

/* An unplanned network needs no model, which on a large one costs far more than the export. */
bool call_model_if_planned(const Call *call, const Model **model);

/* Writes `text` to the first argument if it was `made`, says that it holds `what`, and frees it. */
bool geography_deliver(const Call *call, bool made, Text *text, const char *what);

bool geography_footprint(Call *call);
bool geography_export_geojson(Call *call);
bool geography_export_gxt(Call *call);
bool geography_import_gxt(Call *call);

#endif
