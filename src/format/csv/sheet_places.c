#include "beamplan/format/csv/sheet_places.h"

#include "beamplan/base/text.h"

enum { SAMPLE_ROWS = 1000 };

bool sheet_place(const Sheet *sheet, int row, Swap swap, Place *place, Error *error)
{
    const bool swapped = swap == SWAP_YES;
    if (!sheet_coordinate(sheet, row, swapped ? PLACE_LON : PLACE_LAT, AXIS_LATITUDE,
                          &place->lat_deg, error) ||
        !sheet_coordinate(sheet, row, swapped ? PLACE_LAT : PLACE_LON, AXIS_LONGITUDE,
                          &place->lon_deg, error)) {
        return false;
    }
    place->lon_deg += 0.0; /* a negative zero would not be saved as it is */
    return true;
}

static bool passes(const Sheet *sheet, int row, Swap swap, PlaceTest *test, void *context)
{
    Place place;
    Error unused;
    return sheet_place(sheet, row, swap, &place, &unused) && test(context, row, place);
}

bool sheet_places_check(const Sheet *sheet, Swap swap, PlaceTest *test, void *context,
                        const char *passing, Error *error)
{
    int tried = 0;
    int straight = 0;
    int swapped = 0;
    const int step = 1 + sheet_rows(sheet) / SAMPLE_ROWS;
    for (int row = 0; swap == SWAP_UNKNOWN && row < sheet_rows(sheet); row += step, tried++) {
        straight += passes(sheet, row, SWAP_NO, test, context);
        swapped += passes(sheet, row, SWAP_YES, test, context);
    }
    /* A list of the whole world has a few rows that pass either way, by chance. */
    const bool far_more = swapped == tried || (swapped > 2 * straight && 4 * swapped > tried);
    return swapped <= straight || !far_more ||
           FAIL_ROW(error, sheet, SHEET_HEADER,
                    "latitude and longitude seem to be swapped: of %d row%s tried, %d %s as "
                    "written and %d the other way round; say swap=yes or swap=no",
                    tried, plural(tried), straight, passing, swapped);
}
