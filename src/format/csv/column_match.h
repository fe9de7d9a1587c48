/* Which field of one record heads each column of a layout. */
#ifndef BEAMPLAN_FORMAT_CSV_COLUMN_MATCH_H
#define BEAMPLAN_FORMAT_CSV_COLUMN_MATCH_H

#include "beamplan/format/csv/records.h"
#include "beamplan/format/csv/sheet.h"
#include "heading.h"

enum { MAX_LAYOUT_COLUMNS = 32, HEADING_SIZE = 64 };

/* A layout, with the headings that the user gave for its columns. */
typedef struct {
    const SheetLayout *layout;
    char headings[MAX_LAYOUT_COLUMNS][HEADING_SIZE]; /* empty where none was given */
} WantedColumns;

typedef struct {
    int field; /* or -1 */
    int rival; /* another field with as good a claim, or -1 */
    int synonym;
    HeadingUnit unit;
} ColumnClaim;

typedef struct {
    ColumnClaim claims[MAX_LAYOUT_COLUMNS];
    int found;     /* columns, with the numbered ones counted as one */
    int missing;   /* the first column that is required and not there, or -1 */
    bool complete; /* enough for the record to be the header */
} ColumnMatch;

/* `list` is SheetOptions.columns, and may be NULL. */
bool column_match_want(WantedColumns *wanted, const SheetLayout *layout, const char *list,
                       Error *error);

void column_match(ColumnMatch *match, const WantedColumns *wanted, const Records *record);

bool column_is_numbered(const SheetLayout *layout, const char *heading);

/* The length of a column's own name, which starts its `names`. */
int column_name_length(const SheetColumn *column);

#endif
