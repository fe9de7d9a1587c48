/* The latitudes and longitudes of a table, with a check that they are the right way round. */
#ifndef BEAMPLAN_FORMAT_CSV_SHEET_PLACES_H
#define BEAMPLAN_FORMAT_CSV_SHEET_PLACES_H

#include "beamplan/format/csv/sheet.h"
#include "beamplan/radio/geometry.h"

/* A layout that holds places starts with these columns. */
enum { PLACE_LAT, PLACE_LON, PLACE_COLUMN_COUNT };

#define PLACE_COLUMNS(need)                                                                        \
    [PLACE_LAT] = {"lat|latitude|centre_lat|center_lat|centre_latitude|center_latitude|beam_lat",  \
                   COLUMN_LATITUDE | (need), .unit = UNIT_DEG},                                    \
    [PLACE_LON] = {"lon|longitude|long|lng|centre_lon|center_lon|centre_longitude|"                \
                   "center_longitude|beam_lon",                                                    \
                   COLUMN_LONGITUDE | (need), .unit = UNIT_DEG}

typedef enum { SWAP_UNKNOWN, SWAP_NO, SWAP_YES } Swap;

#define SWAP_CHOICES "auto|no|yes"

/* True if the row might well mean this place. */
typedef bool PlaceTest(void *context, int row, Place place);

/* Call first. With SWAP_UNKNOWN, fails if far more rows pass the test with the columns swapped;
 * `passing` says what those that pass do, such as "are in sight". */
bool sheet_places_check(const Sheet *sheet, Swap swap, PlaceTest *test, void *context,
                        const char *passing, Error *error);

bool sheet_place(const Sheet *sheet, int row, Swap swap, Place *place, Error *error);

#endif
