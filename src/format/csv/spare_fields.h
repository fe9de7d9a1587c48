/* The fields that no heading claims. Those that complete a column (minutes, a hemisphere, a unit)
 * join it. One that looks as if it would change the result is refused. The rest are listed. */
#ifndef BEAMPLAN_FORMAT_CSV_SPARE_FIELDS_H
#define BEAMPLAN_FORMAT_CSV_SPARE_FIELDS_H

#include "header_columns.h"

/* `units` is the row under `headings`, or NULL. `rows` is at the first row, and is left there. */
bool spare_fields_settle(SheetHeader *header, const WantedColumns *wanted, const ColumnMatch *match,
                         const Records *headings, const Records *units, Records *rows,
                         Error *error);

#endif
