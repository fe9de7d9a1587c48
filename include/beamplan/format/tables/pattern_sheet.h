/* Reads a measured antenna pattern from a table of angles and gains. */
#ifndef BEAMPLAN_FORMAT_TABLES_PATTERN_SHEET_H
#define BEAMPLAN_FORMAT_TABLES_PATTERN_SHEET_H

#include "beamplan/format/csv/sheet.h"
#include "beamplan/format/tables/pattern_cuts.h"

extern const SheetLayout pattern_sheet_layout;

/* Replaces the scenario's pattern, and selects it. */
bool pattern_sheet_import(const Sheet *sheet, Scenario *scenario, PatternFacts *facts,
                          Error *error);

#endif
