/* The tables of a network as CSV. What describes the network has every digit, so that it imports
 * again unchanged; what follows from it is rounded. */
#ifndef BEAMPLAN_FORMAT_TABLES_SHEET_EXPORT_H
#define BEAMPLAN_FORMAT_TABLES_SHEET_EXPORT_H

#include "beamplan/model/model.h"

typedef struct {
    const Scenario *scenario;
    const Model *model; /* of the scenario; may be NULL for users, the pattern and modcods */
    const Job *job;
    Text text;
    int rows;
} Export;

/* Each appends to `text` and counts the rows under the header. */
typedef bool Exporter(Export *export, Error *error);

Exporter export_beams;
Exporter export_plan;
Exporter export_field;
Exporter export_bans;
Exporter export_users;

/* The imported table if it is in use, or else a cut of the antenna that is. */
Exporter export_pattern;

/* The imported table if it is in use, or else those of the standard set that are worth using. */
Exporter export_modcods;

#endif
