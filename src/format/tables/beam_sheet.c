#include "beamplan/format/tables/beam_sheet.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/format/tables/beam_index.h"
#include "beamplan/network/change.h"

#include <string.h>

enum { NAME = PLACE_COLUMN_COUNT, X, Y, DERIVED_DEMAND, FIELDS };

/* Heights and roll-offs abound in tables, and seldom mean these fields. */
#define FIELD_TRAITS(id) ((id) == BEAM_OFF ? COLUMN_TEXT : (id) == BEAM_HEIGHT ? 0 : COLUMN_WATCHED)
#define FIELD_COLUMN(id, name, own_unit, least, most, step, otherwise, bearing, headings, help)    \
    [FIELDS + (id)] = {name headings, FIELD_TRAITS(id), .unit = (own_unit)},

static const SheetColumn columns[] = {
    PLACE_COLUMNS(COLUMN_WATCHED),
    [NAME] = {BEAM_HEADINGS, .traits = COLUMN_REQUIRED | COLUMN_TEXT},
    [X] = {"x_km", COLUMN_EITHER, .unit = UNIT_KM},
    [Y] = {"y_km", COLUMN_EITHER, .unit = UNIT_KM},
    [DERIVED_DEMAND] = {.names = "derived_demand"},
    BEAM_FIELDS(FIELD_COLUMN)};

/* One more row, for totals. */
const SheetLayout beam_sheet_layout = {columns, COUNT_OF(columns), MAX_BEAMS + 1,
                                       .derived = RESULT_HEADINGS};

typedef struct {
    Sheet *sheet;
    BeamSheetOptions options;
    Scenario before;
    Scenario *scenario;
    BeamIndex beams; /* of `before` */
    BeamIndex rows;
    Text name;
    bool warned;
    BeamSheetCounts counts;
    Error *error;
} BeamImport;

/* In sight, and for a known beam not far from where it was. */
static bool is_likely_place(void *context, int row, Place place)
{
    BeamImport *import = context;
    const Orbit *orbit = &import->before.parameters.orbit;
    const int known = beam_index_find(&import->beams, sheet_text(import->sheet, row, NAME));
    return look_from(orbit, place).elevation_deg >= 0 &&
           (known < 0 ||
            angle_between_rad(direction_to_place(orbit, place),
                              direction_to_place(orbit, import->before.beams[known].place)) <
                to_rad(scenario_beam_width_deg(&import->before, known)));
}

static bool has_either(const Sheet *sheet, int row, int first, int second)
{
    return *sheet_text(sheet, row, first) || *sheet_text(sheet, row, second);
}

static bool read_point(const Sheet *sheet, int row, PlanePoint *point, Error *error)
{
    const Range range = {UNIT_KM, -1e6, 1e6};
    return sheet_number(sheet, row, X, range, &point->x_km, error) &&
           sheet_number(sheet, row, Y, range, &point->y_km, error);
}

/* Someone who edits x_km in an exported table must hear that it did nothing. */
static void compare_places(BeamImport *import, int row, Place place)
{
    const Orbit *orbit = &import->before.parameters.orbit;
    const PlanePoint own = plane_point(orbit, direction_to_place(orbit, place));
    PlanePoint point;
    Error unused;
    if (!import->warned && read_point(import->sheet, row, &point, &unused) &&
        hypot(point.x_km - own.x_km, point.y_km - own.y_km) > 2) {
        sheet_warn(import->sheet, row, "x_km and y_km are not at lat and lon, which count");
        import->warned = true;
    }
}

static bool read_place(BeamImport *import, int row, bool known, Place *place)
{
    const Sheet *sheet = import->sheet;
    const Orbit *orbit = &import->before.parameters.orbit;
    PlanePoint point;
    if (has_either(sheet, row, PLACE_LAT, PLACE_LON)) {
        if (!sheet_place(sheet, row, import->options.swap, place, import->error)) {
            return false;
        }
        compare_places(import, row, *place);
        return true;
    }
    if (!has_either(sheet, row, X, Y)) {
        return known ||
               FAIL(import->error, "the new beam '%.100s' needs lat and lon, or x_km and y_km%s",
                    text_string(&import->name),
                    sheet_has(sheet, PLACE_LAT) || sheet_has(sheet, X)
                        ? ""
                        : "; for other headings, say columns=lat:HEADING,lon:HEADING");
    }
    return read_point(sheet, row, &point, import->error) &&
           (ground_place(orbit, direction_to_plane(orbit, point), place) ||
            FAIL(import->error, "x_km %g, y_km %g is off the Earth's disc", point.x_km,
                 point.y_km));
}

static bool read_field(const Sheet *sheet, int row, BeamField field, Beam *beam, Error *error)
{
    const int column = FIELDS + (int)field;
    char plain[NUMERAL_SIZE];
    bool off;
    if (!*sheet_text(sheet, row, column)) {
        beam->fields[field] = NAN;
        return true;
    }
    if (field == BEAM_OFF && sheet_flag(sheet, row, column, &off, error)) {
        beam->fields[field] = off == beam_is_off(beam) ? beam->fields[field]
                              : off                    ? 1
                                                       : (double)NAN;
        return true;
    }
    if (!sheet_numeral(sheet, row, column, beam_field_spec(field)->range.unit, plain, error) ||
        !beam_parse_field(beam, field, plain, error)) {
        if (!error->located && !strpbrk(sheet_text(sheet, row, column), "0123456789")) {
            error_append(error, "; if the column means something else, say columns=%s:none",
                         beam_field_name(field));
        }
        return false;
    }
    beam_set_trim(beam, beam_value(beam, BEAM_TRIM));
    return true;
}

/* An empty cell clears its field, and a missing column leaves it. A table that states demand in
 * any way replaces the other ways too, or one of them might overrule it unseen. */
static bool read_fields(const Sheet *sheet, int row, Beam *beam, Error *error)
{
    if (sheet_has(sheet, FIELDS + BEAM_DEMAND) || sheet_has(sheet, FIELDS + BEAM_USERS) ||
        sheet_has(sheet, FIELDS + BEAM_MBPS)) {
        beam_set_demand(beam, BEAM_DEMAND, NAN);
    }
    for (BeamField field = 0; field < BEAM_FIELD_COUNT; field++) {
        if (sheet_has(sheet, FIELDS + (int)field) && !read_field(sheet, row, field, beam, error)) {
            return false;
        }
    }
    double derived = NAN;
    if (*sheet_text(sheet, row, DERIVED_DEMAND) &&
        !sheet_number(sheet, row, DERIVED_DEMAND, (Range){UNIT_NONE, 0, MAX_BEAM_DEMAND}, &derived,
                      error)) {
        return false;
    }
    if (derived == beam->fields[BEAM_DEMAND] &&
        (beam_has(beam, BEAM_USERS) || beam_has(beam, BEAM_MBPS))) {
        beam->fields[BEAM_DEMAND] = NAN;
    }
    return true;
}

static bool put_beam(BeamImport *import, const Beam *beam, const Beam *old, int known)
{
    Scenario *scenario = import->scenario;
    const int at = known < 0 || import->options.replace ? scenario->beam_count : known;
    if (at == scenario->beam_count && !scenario_insert_beam(scenario, at, beam, import->error)) {
        return false;
    }
    if (!old) {
        import->counts.added++;
        return true;
    }
    scenario->beams[at] = *beam;
    memcpy(scenario_marks(scenario, at, MARK_HELD),
           scenario_marks(&import->before, known, MARK_HELD),
           MARK_COUNT * (size_t)scenario->words * sizeof(BitWord));
    if (beam_is_off(beam) != beam_is_off(old)) {
        change_outage(scenario, at, beam_is_off(beam));
    }
    if (beam_equal(beam, old)) {
        import->counts.unchanged++;
    } else {
        import->counts.updated++;
    }
    return true;
}

static bool import_row(BeamImport *import, int row)
{
    const Sheet *sheet = import->sheet;
    Error *error = import->error;
    beam_name_compose(sheet_text(sheet, row, NAME), &import->name);
    const char *name = text_string(&import->name);
    const int known = beam_index_find(&import->beams, name);
    const int twin = beam_index_find(&import->rows, name);
    if (import->name.failed || import->beams.key.failed || import->rows.key.failed) {
        return FAIL_MEMORY(error);
    }
    if (*name == '\0') {
        return FAIL(error, "the beam has no name");
    }
    if (twin >= 0) {
        return FAIL(error, "there is already a beam '%.100s', on line %d; names must differ", name,
                    sheet_line(sheet, twin));
    }
    const Beam *old = known < 0 ? NULL : &import->before.beams[known];
    Beam beam;
    if (!beam_init(&beam, old ? old->name : name, old ? old->place : (Place){0}, error)) {
        return false;
    }
    if (old && !import->options.replace) {
        beam = *old;
    } else if (old) {
        beam.fields[BEAM_TRIM] = old->fields[BEAM_TRIM]; /* it goes with the carriers */
    }
    return read_place(import, row, old != NULL, &beam.place) &&
           read_fields(sheet, row, &beam, error) &&
           scenario_check_beam(import->scenario, &beam, error) &&
           put_beam(import, &beam, old, known) && beam_index_add(&import->rows, name, row, error);
}

static bool check_pair(const Sheet *sheet, int first, int second, Error *error)
{
    const int missing = sheet_has(sheet, first) ? second : first;
    return sheet_has(sheet, first) == sheet_has(sheet, second) ||
           sheet_require(sheet, missing, missing, error);
}

bool beam_sheet_import(Sheet *sheet, BeamSheetOptions options, Scenario *scenario,
                       BeamSheetCounts *counts, Error *error)
{
    BeamImport import = {.sheet = sheet, .options = options, .scenario = scenario, .error = error};
    bool ok = check_pair(sheet, PLACE_LAT, PLACE_LON, error) && check_pair(sheet, X, Y, error) &&
              scenario_copy(&import.before, scenario, error) &&
              beam_index_fill(&import.beams, scenario, error) &&
              sheet_places_check(sheet, options.swap, is_likely_place, &import,
                                 scenario->beam_count ? "fit the network" : "are in sight", error);
    while (ok && options.replace && scenario->beam_count > 0) {
        scenario_remove_beam(scenario, scenario->beam_count - 1);
    }
    for (int row = 0; ok && row < sheet_rows(sheet); row++) {
        ok = import_row(&import, row);
        if (!ok) {
            sheet_locate(sheet, row, error);
        }
    }
    *counts = import.counts;
    counts->removed = import.before.beam_count + counts->added - scenario->beam_count;
    scenario_free(&import.before);
    beam_index_free(&import.beams);
    beam_index_free(&import.rows);
    text_free(&import.name);
    return ok;
}
