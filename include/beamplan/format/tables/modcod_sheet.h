/* Reads a user's own modulation and coding schemes. */
#ifndef BEAMPLAN_FORMAT_TABLES_MODCOD_SHEET_H
#define BEAMPLAN_FORMAT_TABLES_MODCOD_SHEET_H

#include "beamplan/format/csv/sheet.h"
#include "beamplan/network/scenario.h"

#define MODCOD_ESN0_RANGE ((Range){UNIT_DB, -40, 60})
#define MODCOD_BITS_RANGE ((Range){UNIT_NONE, 0.0001, 20})

extern const SheetLayout modcod_sheet_layout;

/* Appends one scheme, whose figures are in range, to the scenario's table. */
bool modcod_table_add(Scenario *scenario, const char *name, double esn0_db, double bits_per_symbol,
                      Error *error);

/* Replaces the scenario's table, and selects it. */
bool modcod_sheet_import(Sheet *sheet, Scenario *scenario, Error *error);

#endif
