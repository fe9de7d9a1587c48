/* Finds a table's header, and with it the delimiter and the place of each wanted column. */
#ifndef BEAMPLAN_FORMAT_CSV_SHEET_HEADER_H
#define BEAMPLAN_FORMAT_CSV_SHEET_HEADER_H

#include "column_match.h"

enum { MAX_TITLE_ROWS = 100 };

typedef struct {
    int field; /* its place in a record, or -1 */
    char name[HEADING_SIZE];
    char heading[HEADING_SIZE];
    HeadingUnit unit;
} HeaderColumn;

typedef struct {
    HeaderColumn *columns; /* those of the layout, then any numbered ones */
    int count;
    int width; /* in fields, wanted or not */
    int line;
    Text unread;    /* the headings of the other columns */
    Error misspelt; /* an unread heading that is near a missing column's name; or empty */
} SheetHeader;

/* Leaves `records` at the first row. Free `header` whether or not this succeeds. An error is that
 * of `header->line`. */
bool sheet_header_find(SheetHeader *header, Records *records, const char *text,
                       const SheetLayout *layout, const SheetOptions *options, Error *error);
void sheet_header_free(SheetHeader *header);

#endif
