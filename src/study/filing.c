#include "beamplan/study/filing.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/radio/link.h"
#include "beamplan/radio/station_pattern.h"

#include <stdlib.h>
#include <string.h>

void filings_free(FilingList *list)
{
    for (int i = 0; i < list->count; i++) {
        shared_release(list->items[i].service);
    }
    free(list->items);
    *list = (FilingList){0};
}

static bool append(FilingList *list, const Filing *filing, Error *error)
{
    Filing *items = array_grow(list->items, &list->capacity, list->count + 1, sizeof *items);
    if (!items) {
        return FAIL_MEMORY(error);
    }
    list->items = items;
    items[list->count] = *filing;
    items[list->count++].service = shared_retain(filing->service);
    return true;
}

bool filings_add(FilingList *list, const Filing *filing, Error *error)
{
    Direction unused;
    if (list->count == MAX_FILINGS) {
        return FAIL(error, "there are more than %d networks, which is the most", MAX_FILINGS);
    }
    for (int i = 0; i < list->count; i++) {
        if (strcmp(list->items[i].name, filing->name) == 0) {
            return FAIL(error, "there is already a network '%s'; give each its own name",
                        filing->name);
        }
    }
    return filing_direction(filing, "the station", filing->station.place, &unused, error) &&
           append(list, filing, error);
}

bool filings_copy(FilingList *copy, const FilingList *list, Error *error)
{
    for (int i = 0; i < list->count; i++) {
        if (!append(copy, &list->items[i], error)) {
            return false;
        }
    }
    return true;
}

bool filing_direction(const Filing *filing, const char *role, Place place, Direction *direction,
                      Error *error)
{
    *direction = direction_to_place(&filing->orbit, place);
    return look_from(&filing->orbit, place).elevation_deg >= 0 ||
           FAIL(error, "%s at %s %s is out of sight of its satellite at %s", role,
                coordinate_text(place.lat_deg, AXIS_LATITUDE).text,
                coordinate_text(place.lon_deg, AXIS_LONGITUDE).text,
                coordinate_text(filing->orbit.longitude_deg, AXIS_LONGITUDE).text);
}

double filing_transmit_gain_dbi(const Filing *filing)
{
    const FiledLink *down = &filing->links[LINK_DOWN];
    return down->station_dbi < STATION_MIN_GAIN_DBI
               ? down->station_dbi
               : down->station_dbi +
                     2 * to_db(filing->links[LINK_UP].frequency_hz / down->frequency_hz);
}

static void file_links(Filing *filing, const Scenario *scenario)
{
    const Parameters *parameters = &scenario->parameters;
    const double bandwidth_hz = parameters->band.channels * parameters->band.spacing_hz;
    const double middle_hz = (bandwidth_hz - parameters->band.spacing_hz) / 2;
    const double carrier_db_hz = to_db(parameters->carrier.noise_bandwidth_hz);
    /* The most that any beam adds. */
    double gain_db = -INFINITY;
    double up_db = -INFINITY;
    double down_db = -INFINITY;
    for (int i = 0; i < scenario->beam_count; i++) {
        const Beam *beam = &scenario->beams[i];
        const double narrow_db =
            2 * to_db(parameters->beam_width_deg / scenario_beam_width_deg(scenario, i));
        gain_db = fmax(gain_db, narrow_db);
        up_db = fmax(up_db, beam_value(beam, BEAM_POWER));
        down_db =
            fmax(down_db, narrow_db + beam_value(beam, BEAM_POWER) + beam_value(beam, BEAM_TRIM));
    }
    const double peak_dbi = ellipse_gain_dbi(&filing->coverage);
    FiledLink *up = &filing->links[LINK_UP];
    filing->links[LINK_DOWN] = (FiledLink){
        .frequency_hz = parameters->band.down_hz + middle_hz,
        .bandwidth_hz = bandwidth_hz,
        .density_dbw_hz = parameters->satellite.eirp_dbw + down_db - peak_dbi - carrier_db_hz,
        .peak_dbi = peak_dbi,
        .station_dbi = parameters->terminal.gain_dbi,
        .noise_k = parameters->terminal.noise_k,
    };
    *up = (FiledLink){.frequency_hz = parameters->band.up_hz + middle_hz,
                      .bandwidth_hz = bandwidth_hz,
                      .peak_dbi = parameters->satellite.gain_dbi + gain_db,
                      .noise_k = parameters->satellite.noise_k};
    up->station_dbi = filing_transmit_gain_dbi(filing);
    up->density_dbw_hz = parameters->terminal.eirp_dbw + up_db - up->station_dbi - carrier_db_hz;
    filing->gamma_db = NAN;
}

bool filing_from_scenario(Filing *filing, const Scenario *scenario, int beam, Error *error)
{
    const Orbit *orbit = &scenario->parameters.orbit;
    Direction *corners = NEW_ARRAY(Direction, scenario->beam_count * CELL_CORNERS);
    if (!corners) {
        return FAIL_MEMORY(error);
    }
    for (int i = 0; i < scenario->beam_count; i++) {
        const Direction axis = direction_to_place(orbit, scenario->beams[i].place);
        const double width_deg = scenario_beam_width_deg(scenario, i);
        for (int corner = 0; corner < CELL_CORNERS; corner++) {
            corners[i * CELL_CORNERS + corner] = cell_corner(axis, to_rad(width_deg / 2), corner);
        }
    }
    const bool ok =
        ellipse_round(corners, scenario->beam_count * CELL_CORNERS, 0, &filing->coverage, error);
    free(corners);
    if (ok) {
        filing->orbit = *orbit;
        filing->station.place = scenario->beams[beam].place;
        file_links(filing, scenario);
    }
    return ok;
}

double filing_gain_dbi(const Filing *filing, LinkDirection link, const EllipseFrame *frame,
                       double sidelobe_db, Direction point)
{
    /* With a width of 2, the angle is in half widths. */
    return s672_gain_dbi(filing->links[link].peak_dbi, 2, sidelobe_db,
                         ellipse_radius(frame, point));
}

/* The budget is the same whichever end sends. */
double filing_cn_db(const Filing *filing, LinkDirection link, double sidelobe_db)
{
    if (!filing_has(filing, link)) {
        return NAN;
    }
    const FiledLink *own = &filing->links[link];
    const EllipseFrame frame = ellipse_frame(&filing->coverage);
    const Direction station = direction_to_place(&filing->orbit, filing->station.place);
    return link_snr_db(&(LinkBudget){
        .eirp_dbw =
            own->density_dbw_hz + filing_gain_dbi(filing, link, &frame, sidelobe_db, station),
        .gain_dbi = own->station_dbi,
        .range_km = look_from(&filing->orbit, filing->station.place).range_km,
        .frequency_hz = own->frequency_hz,
        .noise_k = own->noise_k,
        .bandwidth_hz = 1,
    });
}
