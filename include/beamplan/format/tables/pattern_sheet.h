/* Reads a measured antenna pattern: one cut, as angles and gains. */
#ifndef BEAMPLAN_FORMAT_TABLES_PATTERN_SHEET_H
#define BEAMPLAN_FORMAT_TABLES_PATTERN_SHEET_H

#include "beamplan/format/csv/sheet.h"
#include "beamplan/network/scenario.h"

enum { MAX_PATTERN_POINTS = 100000 };

/* A stored point: from the axis, and relative to the peak. */
#define PATTERN_ANGLE_RANGE ((Range){UNIT_DEG, 0, 180})
#define PATTERN_GAIN_RANGE ((Range){UNIT_DB, -400, 0})

/* The axis must lie within the main lobe. */
#define PATTERN_AXIS_GAIN_RANGE ((Range){UNIT_DB, -3, 0})

extern const SheetLayout pattern_sheet_layout;

typedef struct {
    double peak_db;   /* in the table; taken off every gain */
    bool two_sided;   /* the cut was folded, keeping the higher side */
    double width_deg; /* between the half-power points */
} PatternSheetFacts;

/* Replaces the scenario's pattern, and selects it. */
bool pattern_sheet_import(const Sheet *sheet, Scenario *scenario, PatternSheetFacts *facts,
                          Error *error);

#endif
