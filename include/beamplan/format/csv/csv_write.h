/* Tables as CSV (RFC 4180, with "\n" line ends), safe to open in a spreadsheet. */
#ifndef BEAMPLAN_FORMAT_CSV_CSV_WRITE_H
#define BEAMPLAN_FORMAT_CSV_CSV_WRITE_H

#include "beamplan/base/table.h"
#include "beamplan/base/text.h"

/* Appends the header and the rows. Sets `failed` in `out` if the table ran out of memory. */
void csv_add_table(const Table *table, Text *out);

/* Appends one cell of text, guarded and quoted as need be. */
void csv_add_text(Text *out, const char *text);

#endif
