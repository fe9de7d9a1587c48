#include "beamplan/base/memory.h"
#include "beamplan/command/call.h"
#include "beamplan/command/groups.h"
#include "beamplan/store/sheet.h"

enum { NAME, LAT, LON, X, Y, FIELDS };

static const SheetColumn columns[] = {
    {"beam|name", true}, {"lat", false},   {"lon", false},  {"x_km", false},  {"y_km", false},
    {"demand", false},   {"users", false}, {"mbps", false}, {"width", false}, {"power", false},
};

static bool read_place(const Sheet *sheet, int row, const Orbit *orbit, Place *place, Error *error)
{
    const Range range = {UNIT_KM, -1e5, 1e5};
    PlanePoint point;
    if (sheet_has(sheet, LAT)) {
        return sheet_coordinate(sheet, row, LAT, AXIS_LATITUDE, &place->lat_deg, error) &&
               sheet_coordinate(sheet, row, LON, AXIS_LONGITUDE, &place->lon_deg, error);
    }
    return sheet_number(sheet, row, X, range, &point.x_km, error) &&
           sheet_number(sheet, row, Y, range, &point.y_km, error) &&
           (ground_place(orbit, direction_to_plane(orbit, point), place) ||
            FAIL(error, "that point is off the Earth"));
}

static bool run_beams(Call *call)
{
    char path[PATH_MAX];
    Error *error = call->error;
    Sheet *sheet = call_path(call, call->arguments[0], path)
                       ? sheet_read(path, &(SheetOptions){0}, columns, COUNT_OF(columns), error)
                       : NULL;
    bool ok = sheet != NULL;
    for (int row = 0; ok && row < sheet_rows(sheet); row++) {
        Place place;
        Beam beam;
        ok = read_place(sheet, row, &call->draft->parameters.orbit, &place, error) &&
             beam_init(&beam, sheet_text(sheet, row, NAME), place, error);
        for (BeamField field = 0; ok && field < BEAM_FIELD_COUNT; field++) {
            const char *text = sheet_text(sheet, row, FIELDS + (int)field);
            ok = !*text || beam_parse_field(&beam, field, text, error);
        }
        ok = ok && scenario_add_beam(call->draft, &beam, error);
        if (!ok) {
            sheet_locate(sheet, row, error);
        }
    }
    sheet_free(sheet);
    return ok;
}

const Command import_commands[] = {
    {
        .name = "import beams",
        .kind = COMMAND_EDIT,
        .run = run_beams,
        .arguments = {{"FILE", .kind = ARGUMENT_FILE}},
        .summary = "read beams from a CSV table",
    },
    {0},
};
