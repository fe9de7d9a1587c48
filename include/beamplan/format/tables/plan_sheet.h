/* Reads a plan: a row for each carrier, or a list of channels or a colour for each beam. */
#ifndef BEAMPLAN_FORMAT_TABLES_PLAN_SHEET_H
#define BEAMPLAN_FORMAT_TABLES_PLAN_SHEET_H

#include "beamplan/format/csv/sheet.h"
#include "beamplan/network/scenario.h"

extern const SheetLayout plan_sheet_layout;

typedef struct {
    int carriers;
    int beams;
    int colours;     /* 0 for a table of channels */
    int frequencies; /* that the colours stand for, in a table with polarisations; or 0 */
    int trimmed;     /* beams */
    int kept_pins;   /* pinned carriers that the table lacks */
} PlanSheetCounts;

/* Replaces the trims and the carriers that are not pinned, valid or not, and marks the table's as
 * manual. `first_channel` is the number that the table gives to channel 0. */
bool plan_sheet_import(const Sheet *sheet, int first_channel, Scenario *scenario,
                       PlanSheetCounts *counts, Error *error);

#endif
