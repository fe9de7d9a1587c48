/* Finds a table's header, and with it the delimiter and the place of each wanted column. */
#ifndef BEAMPLAN_FORMAT_CSV_SHEET_HEADER_H
#define BEAMPLAN_FORMAT_CSV_SHEET_HEADER_H

#include "header_columns.h"

enum { MAX_TITLE_ROWS = 100 };

/* Leaves `records` at the first row. Free `header` whether or not this succeeds. An error is that
 * of `header->line`. */
bool sheet_header_find(SheetHeader *header, Records *records, const char *text,
                       const SheetLayout *layout, const SheetOptions *options, Error *error);
void sheet_header_free(SheetHeader *header);

#endif
