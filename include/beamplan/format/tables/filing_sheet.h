/* The table of networks that `coordinate` reads. */
#ifndef BEAMPLAN_FORMAT_TABLES_FILING_SHEET_H
#define BEAMPLAN_FORMAT_TABLES_FILING_SHEET_H

#include "beamplan/format/csv/sheet.h"
#include "beamplan/study/filing.h"

// clang-format off
#define FILING_BANDWIDTH_RANGE {UNIT_HZ, 1e3, 1e11}
// clang-format on

extern const SheetLayout filing_layout;

/* Appends a network for each row. `usual` gives the orbit's radii, and the bandwidth and the rain
 * of a row that has none. */
bool filing_sheet_read(const Sheet *sheet, const Filing *usual, FilingList *list, Error *error);

#endif
