#include "beamplan/geo/split.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"

#include <stdio.h>

/* Centres are kept to a tenth of a metre, as those of a grid are. */
static const double steps_per_deg = 1e6;

/* The centre cell has a quarter of the area. Half of each outer one lies inside: an eighth. */
static double share_up_to(int parts)
{
    return parts == 0 ? 0 : (parts + 1) / 8.0;
}

static void share_demand(const Beam *whole, int part, Beam *piece)
{
    static const BeamField kinds[] = {BEAM_DEMAND, BEAM_USERS, BEAM_MBPS};
    for (int i = 0; i < COUNT_OF(kinds); i++) {
        const double before = whole->fields[kinds[i]] * share_up_to(part);
        const double after = whole->fields[kinds[i]] * share_up_to(part + 1);
        piece->fields[kinds[i]] =
            beam_field_spec(kinds[i])->step == 1
                ? ceil(after) - ceil(before)
                : whole->fields[kinds[i]] * (share_up_to(part + 1) - share_up_to(part));
    }
}

static bool make_piece(const Scenario *scenario, const Beam *whole, double width_deg, int part,
                       Beam *piece, Error *error)
{
    const Orbit *orbit = &scenario->parameters.orbit;
    const double pitch_km = lattice_pitch_km(orbit, width_deg);
    const double bearing_rad = (part - 1) * M_PI / 3;
    const PlanePoint centre = plane_point(orbit, direction_to_place(orbit, whole->place));
    const PlanePoint point = {centre.x_km + pitch_km * cos(bearing_rad),
                              centre.y_km + pitch_km * sin(bearing_rad)};
    Place place = whole->place;
    char name[BEAM_NAME_SIZE + 16];
    if (part > 0) {
        if (!ground_place(orbit, direction_to_plane(orbit, point), &place)) {
            return FAIL(error, "beam %s reaches off the Earth, so it cannot be split", whole->name);
        }
        place = (Place){round(place.lat_deg * steps_per_deg) / steps_per_deg + 0.0, /* not -0 */
                        round(place.lon_deg * steps_per_deg) / steps_per_deg + 0.0};
    }
    snprintf(name, sizeof name, "%s.%d", whole->name, part);
    if (scenario_find(scenario, name) >= 0) {
        return FAIL(error, "there is already a beam '%s'; names must differ", name);
    }
    if (!beam_init(piece, name, place, error)) {
        return false;
    }
    memcpy(piece->fields, whole->fields, sizeof piece->fields);
    beam_set_trim(piece, 0);
    share_demand(whole, part, piece);
    return beam_parse_field(piece, BEAM_WIDTH, number_text(width_deg).text, error);
}

bool split_beam(Scenario *scenario, int beam, Error *error)
{
    const Beam whole = scenario->beams[beam];
    const double width_deg = scenario_beam_width_deg(scenario, beam) / 2;
    if (scenario_has_pin(scenario, beam) ||
        bits_next(scenario_marks(scenario, beam, MARK_SHELVED), scenario->words, 0) >= 0) {
        return FAIL(error, "beam %s has a pin; unpin it first", whole.name);
    }
    for (int part = 0; part < SPLIT_PARTS; part++) {
        Beam piece;
        if (!make_piece(scenario, &whole, width_deg, part, &piece, error) ||
            !scenario_insert_beam(scenario, beam + 1 + part, &piece, error)) {
            return false;
        }
        memcpy(scenario_marks(scenario, beam + 1 + part, MARK_BANNED),
               scenario_marks(scenario, beam, MARK_BANNED),
               (size_t)scenario->words * sizeof(BitWord));
    }
    scenario_remove_beam(scenario, beam);
    return true;
}
