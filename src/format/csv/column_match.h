/* Which field of one record heads each column of a layout. */
#ifndef BEAMPLAN_FORMAT_CSV_COLUMN_MATCH_H
#define BEAMPLAN_FORMAT_CSV_COLUMN_MATCH_H

#include "beamplan/format/csv/records.h"
#include "beamplan/format/csv/sheet_layout.h"
#include "heading.h"

enum { MAX_LAYOUT_COLUMNS = 48, HEADING_SIZE = 128 };

/* A layout, with the headings that the user gave for its columns. */
typedef struct {
    const SheetLayout *layout;
    const SheetOptions *options;
    char headings[MAX_LAYOUT_COLUMNS][HEADING_SIZE]; /* empty where none was given */
    bool no_hemispheres;
} WantedColumns;

typedef struct {
    int field;    /* or -1 */
    int rival;    /* another field with as good a claim, or -1 */
    int rank;     /* the lower the better */
    bool guessed; /* the heading has words that were passed over */
    HeadingUnit unit;
} ColumnClaim;

typedef struct {
    ColumnClaim claims[MAX_LAYOUT_COLUMNS];
    int found;     /* columns, with the numbered ones counted as one */
    int missing;   /* the first column that is required and not there, or -1 */
    bool complete; /* enough for the record to be the header */
    bool ours;     /* it has headings of our own results */
} ColumnMatch;

bool column_match_want(WantedColumns *wanted, const SheetLayout *layout,
                       const SheetOptions *options, Error *error);

void column_match(ColumnMatch *match, const WantedColumns *wanted, const Records *record);

/* True if the user or the layout says that this field is to be passed over. */
bool column_is_dismissed(const WantedColumns *wanted, const ColumnMatch *match, const char *heading,
                         int field);

bool column_is_numbered(const SheetLayout *layout, const char *heading);

/* The length of a column's own name, which starts its `names`. */
int column_name_length(const SheetColumn *column);

/* Append to an error the option that reads a field as a column, or passes it over. Each repeats
 * what the user has given already, so that it works as it stands. */
void advise_reading(const SheetOptions *options, const char *name, int field, Error *error);
void advise_ignoring(const SheetOptions *options, int field, Error *error);

#endif
