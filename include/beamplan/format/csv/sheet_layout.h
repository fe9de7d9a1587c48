/* What a kind of table holds, and what the user says of one file. */
#ifndef BEAMPLAN_FORMAT_CSV_SHEET_LAYOUT_H
#define BEAMPLAN_FORMAT_CSV_SHEET_LAYOUT_H

#include "beamplan/base/job.h"
#include "beamplan/base/quantity.h"
#include "beamplan/format/csv/numeral.h"

enum { MAX_SHEET_ROWS = 20000000 };

/* These combine as bits. A column holds numbers unless they say otherwise. */
typedef enum {
    COLUMN_REQUIRED = 1 << 0,
    COLUMN_WATCHED = 1 << 1, /* if it is missing, another that looks like it is refused */
    COLUMN_TEXT = 1 << 2,    /* no evidence of the decimal mark */
    COLUMN_LATITUDE = 1 << 3,
    COLUMN_LONGITUDE = 1 << 4,
    COLUMN_EITHER = 1 << 5, /* the import needs it, or another in its place */
    COLUMN_COORDINATE = COLUMN_LATITUDE | COLUMN_LONGITUDE,
    COLUMN_NEEDED = COLUMN_REQUIRED | COLUMN_EITHER | COLUMN_COORDINATE,
} ColumnTrait;

typedef struct {
    /* The column's own name, then its synonyms in order of preference: "lat|latitude". Case,
     * spaces and punctuation do not count, and a unit or a remark may follow. */
    const char *names;
    unsigned traits;
    Unit unit;
    const char *cells; /* words that give a watched column away under any heading; or NULL */
} SheetColumn;

typedef struct {
    const SheetColumn *columns;
    int count;
    int max_rows;
    bool numbered; /* columns headed by a number are read too, and follow the others */
    bool literal;  /* its names differ in just the words that others' headings may add */
    /* Headings of our own results, or NULL. In a table with two or more, they are passed over. */
    const char *derived;
} SheetLayout;

/* What settles an ambiguous file. Zeroed means "work it out, or refuse". A heading may be given by
 * its place, as "@3". */
typedef struct {
    const char *encoding;
    DecimalMark decimal;
    const char *columns; /* which heading a column has: "lat:Breite,power:none" */
    const char *ignore;  /* headings to pass over: "capacity,@7" */
    const char *header;  /* for a file that has none: "beam,lat,lon" */
    const Job *job;      /* may be NULL */
} SheetOptions;

#endif
