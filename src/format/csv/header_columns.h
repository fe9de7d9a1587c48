/* Where the columns of a layout stand in one table. */
#ifndef BEAMPLAN_FORMAT_CSV_HEADER_COLUMNS_H
#define BEAMPLAN_FORMAT_CSV_HEADER_COLUMNS_H

#include "column_match.h"

typedef struct {
    int field;             /* its place in a record, or -1 */
    int parts[PART_COUNT]; /* the same for the cells that complete it */
    bool given;            /* the user named its heading */
    unsigned traits;
    char name[32];
    char heading[HEADING_SIZE];
    HeadingUnit unit;
} HeaderColumn;

typedef struct {
    HeaderColumn *columns; /* those of the layout, then any numbered ones */
    int count;
    int width; /* in fields, wanted or not */
    int line;
    Text guessed;   /* the headings with words that were passed over, and what each was taken as */
    Text unread;    /* the headings of the other columns */
    Error misspelt; /* an unread heading that is near a missing column's name; or empty */
} SheetHeader;

#endif
