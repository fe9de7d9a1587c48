#include "beamplan/study/filing.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/radio/link.h"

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

bool filing_from_scenario(Filing *filing, const Scenario *scenario, int beam, Error *error)
{
    const Parameters *parameters = &scenario->parameters;
    Direction *corners = NEW_ARRAY(Direction, scenario->beam_count * CELL_CORNERS);
    if (!corners) {
        return FAIL_MEMORY(error);
    }
    double boost_db = -INFINITY;
    for (int i = 0; i < scenario->beam_count; i++) {
        const Beam *cell = &scenario->beams[i];
        const Direction axis = direction_to_place(&parameters->orbit, cell->place);
        const double width_deg = scenario_beam_width_deg(scenario, i);
        for (int corner = 0; corner < CELL_CORNERS; corner++) {
            corners[i * CELL_CORNERS + corner] = cell_corner(axis, to_rad(width_deg / 2), corner);
        }
        boost_db = fmax(boost_db, to_db(square(parameters->beam_width_deg / width_deg)) +
                                      (beam_has(cell, BEAM_POWER) ? cell->fields[BEAM_POWER] : 0));
    }
    const bool ok =
        ellipse_round(corners, scenario->beam_count * CELL_CORNERS, 0, &filing->coverage, error);
    free(corners);
    if (!ok) {
        return false;
    }
    filing->orbit = parameters->orbit;
    filing->bandwidth_hz = parameters->band.channels * parameters->band.spacing_hz;
    filing->frequency_hz =
        parameters->band.down_hz + (filing->bandwidth_hz - parameters->band.spacing_hz) / 2;
    filing->peak_dbi = ellipse_gain_dbi(&filing->coverage);
    filing->density_dbw_hz = parameters->satellite.eirp_dbw + boost_db - filing->peak_dbi -
                             to_db(parameters->carrier.noise_bandwidth_hz);
    filing->station.place = scenario->beams[beam].place;
    filing->station.gain_dbi = parameters->terminal.gain_dbi;
    filing->station.noise_k = parameters->terminal.noise_k;
    return true;
}

double filing_gain_dbi(const Filing *filing, const EllipseFrame *frame, double sidelobe_db,
                       Direction point)
{
    /* With a width of 2, the angle is in half widths. */
    return s672_gain_dbi(filing->peak_dbi, 2, sidelobe_db, ellipse_radius(frame, point));
}

double filing_cn_db(const Filing *filing, double sidelobe_db)
{
    const EllipseFrame frame = ellipse_frame(&filing->coverage);
    const Direction station = direction_to_place(&filing->orbit, filing->station.place);
    return link_snr_db(&(LinkBudget){
        .eirp_dbw = filing->density_dbw_hz + filing_gain_dbi(filing, &frame, sidelobe_db, station),
        .gain_dbi = filing->station.gain_dbi,
        .range_km = look_from(&filing->orbit, filing->station.place).range_km,
        .frequency_hz = filing->frequency_hz,
        .noise_k = filing->station.noise_k,
        .bandwidth_hz = 1,
    });
}
