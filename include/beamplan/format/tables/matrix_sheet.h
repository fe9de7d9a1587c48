/* Reads the tables that have a row for each beam and a column for each channel. */
#ifndef BEAMPLAN_FORMAT_TABLES_MATRIX_SHEET_H
#define BEAMPLAN_FORMAT_TABLES_MATRIX_SHEET_H

#include "beamplan/format/csv/sheet.h"
#include "beamplan/model/rules.h"

extern const SheetLayout matrix_sheet_layout;

/* Sets the user's bans in the cells that the table has, and counts those that are bans. The other
 * entries of a ban matrix follow from the plan. */
bool ban_sheet_import(const Sheet *sheet, Scenario *scenario, int *bans, Error *error);

typedef struct {
    int cells;
    Carrier worst;   /* where the table is furthest from the model */
    double table_db; /* there */
    double model_db;
} FieldComparison;

/* The field matrix follows from the plan, so a table of it can only be checked. */
bool field_sheet_compare(const Sheet *sheet, const Model *model, FieldComparison *comparison,
                         Error *error);

#endif
