#include "beamplan/network/antenna.h"

#include "beamplan/base/maths.h"

/* A table is searched in steps that follow from this and not from beam.width, so that a width that
 * is derived does not depend on the one before it. */
static const double table_detail_deg = 0.1;

PatternSpec antenna_pattern_spec(const Parameters *parameters, SharedArray *table,
                                 LinkDirection direction)
{
    return (PatternSpec){
        .type = parameters->antenna.type,
        .envelope = parameters->antenna.envelope == SWITCH_ON,
        .wavelength_m = LIGHT_SPEED_M_S / channel_frequency_hz(parameters, direction, 0),
        .rings = parameters->antenna.rings,
        .elements = parameters->antenna.elements,
        .pitch_m = parameters->antenna.pitch_m,
        .diameter_m = parameters->antenna.diameter_m,
        .taper_db = parameters->antenna.taper_db,
        .width_deg = parameters->beam_width_deg,
        .sidelobe_db = parameters->antenna.sidelobe_db,
        .peak_dbi = parameters->satellite.gain_dbi,
        .table = table,
    };
}

bool antenna_measure(const Parameters *parameters, SharedArray *table, LinkDirection direction,
                     AntennaFigures *figures, Error *error)
{
    PatternSpec spec = antenna_pattern_spec(parameters, table, direction);
    spec.width_deg = spec.type == ANTENNA_TABLE ? table_detail_deg : spec.width_deg;
    Pattern pattern;
    const bool ok = pattern_init_bare(&pattern, &spec, false, error);
    if (ok) {
        *figures = (AntennaFigures){
            .width_deg = spec.type == ANTENNA_S672
                             ? spec.width_deg
                             : 2 * to_deg(pattern_angle_at_rad(&pattern, 0.5)),
            .ideal_gain_dbi = pattern_ideal_gain_dbi(&pattern),
            .edge_db = to_db(pattern_cut(&pattern, to_rad(parameters->beam_width_deg / 2))),
        };
    }
    pattern_free(&pattern);
    return ok;
}

LinkDirection antenna_narrower_link(const Parameters *parameters)
{
    if (parameters->link.direction != LINK_BOTH) {
        return parameters->link.direction;
    }
    return parameters->band.up_hz >= parameters->band.down_hz ? LINK_UP : LINK_DOWN;
}
