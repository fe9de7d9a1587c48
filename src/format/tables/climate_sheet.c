#include "beamplan/format/tables/climate_file.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"

enum { VALUES = PLACE_COLUMN_COUNT, ISOTHERM = VALUES + CLIMATE_QUANTITY_COUNT };

static const SheetColumn columns[] = {
    PLACE_COLUMNS(COLUMN_REQUIRED),
    [VALUES +
        CLIMATE_R001] = {"r001|rain_rate|rp|rain_intensity", COLUMN_WATCHED, .unit = UNIT_MM_H},
    [VALUES + CLIMATE_RAIN_HEIGHT] = {"rain_height|hr", COLUMN_WATCHED, .unit = UNIT_KM},
    [VALUES +
        CLIMATE_HEIGHT] = {"height|hs|altitude|ground_height", COLUMN_WATCHED, .unit = UNIT_KM},
    [ISOTHERM] = {"isotherm|h0|isotherm_height", .unit = UNIT_KM},
};

const SheetLayout climate_sheet_layout = {columns, COUNT_OF(columns),
                                          .max_rows = MAX_CLIMATE_SITES};

enum { MAX_BEAMS_TRIED = 200 };

static bool is_under_a_beam(void *context, int row, Place place)
{
    const Scenario *scenario = *(const Scenario **)context;
    const Orbit *orbit = &scenario->parameters.orbit;
    const Direction towards = direction_to_place(orbit, place);
    const int step = 1 + scenario->beam_count / MAX_BEAMS_TRIED;
    (void)row;
    for (int beam = 0; beam < scenario->beam_count && look_from(orbit, place).elevation_deg >= 0;
         beam += step) {
        if (angle_between_rad(towards, direction_to_place(orbit, scenario->beams[beam].place)) <
            to_rad(scenario_beam_width_deg(scenario, beam))) {
            return true;
        }
    }
    return false;
}

static bool read_values(const Sheet *sheet, int row, ClimateSite *site, Error *error)
{
    for (ClimateQuantity quantity = 0; quantity < CLIMATE_QUANTITY_COUNT; quantity++) {
        const int own = VALUES + (int)quantity;
        const bool by_isotherm = quantity == CLIMATE_RAIN_HEIGHT && !*sheet_text(sheet, row, own);
        const int column = by_isotherm ? ISOTHERM : own;
        const double offset = by_isotherm ? climate_map_shape(quantity)->offset : 0;
        Range range = beam_field_spec(climate_field(quantity))->range;
        double value = NAN;
        range.max -= offset;
        if (*sheet_text(sheet, row, column) &&
            !sheet_number(sheet, row, column, range, &value, error)) {
            return false;
        }
        site->values[quantity] = by_isotherm ? round((value + offset) * 1e9) / 1e9 : value;
    }
    return true;
}

bool climate_sheet_read(const Sheet *sheet, Swap swap, const Scenario *scenario,
                        SharedArray **sites, int counts[CLIMATE_QUANTITY_COUNT], Error *error)
{
    const int before = shared_count(*sites);
    if (!sheet_places_check(sheet, swap, is_under_a_beam, &scenario, "are near a beam", error)) {
        return false;
    }
    for (int row = 0; row < sheet_rows(sheet); row++) {
        ClimateSite site;
        bool has_value = false;
        if (!sheet_place(sheet, row, swap, &site.place, error) ||
            !read_values(sheet, row, &site, error) || !sheet_continue(sheet, row, error)) {
            return false;
        }
        for (int quantity = 0; quantity < CLIMATE_QUANTITY_COUNT; quantity++) {
            counts[quantity] += !isnan(site.values[quantity]);
            has_value |= !isnan(site.values[quantity]);
        }
        if (has_value && !shared_append(sites, &site, 1, sizeof site, error)) {
            return false;
        }
    }
    return shared_count(*sites) > before ||
           FAIL_ROW(error, sheet, SHEET_HEADER,
                    "the table gives no r001, rain_height or height; for another heading, say "
                    "columns=r001:HEADING");
}
