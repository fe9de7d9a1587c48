/* Reads the table of terminals. */
#ifndef BEAMPLAN_FORMAT_TABLES_USER_SHEET_H
#define BEAMPLAN_FORMAT_TABLES_USER_SHEET_H

#include "beamplan/format/csv/sheet_places.h"
#include "beamplan/network/scenario.h"

/* With MAX_TERMINALS in one beam, the sum is still a valid demand. */
#define TERMINAL_MBPS_RANGE ((Range){UNIT_MBPS, 0, 1e5})

extern const SheetLayout user_sheet_layout;

typedef struct {
    int covered;
    int uncovered;
    int too_low; /* those of the uncovered that are under terminal.min_elevation */
    int first_uncovered_line;
    int empty_beams;
    double covered_mbps;
    double uncovered_mbps;
} UserSheetCounts;

/* Replaces the terminals, and the demand of every beam by that of those it covers. */
bool user_sheet_import(Sheet *sheet, Swap swap, Scenario *scenario, UserSheetCounts *counts,
                       Error *error);

#endif
