/* Reads the table of beams. */
#ifndef BEAMPLAN_FORMAT_TABLES_BEAM_SHEET_H
#define BEAMPLAN_FORMAT_TABLES_BEAM_SHEET_H

#include "beamplan/format/csv/sheet_places.h"
#include "beamplan/network/scenario.h"

extern const SheetLayout beam_sheet_layout;

typedef struct {
    Swap swap;
    bool replace; /* the network becomes the table: its beams, in its order, with its fields */
} BeamSheetOptions;

typedef struct {
    int added;
    int updated;
    int unchanged;
    int removed;
} BeamSheetCounts;

/* Updates beams by name, keeping their channels, and adds the new. As with every table, a failure
 * may leave `scenario` half changed, so it should be a draft. */
bool beam_sheet_import(Sheet *sheet, BeamSheetOptions options, Scenario *scenario,
                       BeamSheetCounts *counts, Error *error);

#endif
