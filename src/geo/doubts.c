#include "beamplan/geo/doubts.h"

#include "beamplan/geo/gaps.h"
#include "beamplan/model/fade.h"
#include "beamplan/network/antenna.h"
#include "beamplan/network/derived.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* A cell may be this many times wider or narrower than the half-power beam, which puts its corners
 * between 1.5 and 6 dB down. Designs use 3 to 4.5 dB. */
static const double width_tolerance = M_SQRT2;

/* Dishes reach 50 to 80 %. Under this, a gain has most likely been left behind by a change of size.
 */
static const double least_efficiency = 0.25;

/* Over the ideal gain: rounding for a dish, and more where the ideal is itself an estimate. */
static const double dish_gain_slack_db = 0.05;
static const double other_gain_slack_db = 1;

static void add_doubt(Doubts *doubts, DoubtKind kind, double size, const char *fix,
                      const char *format, ...) PRINTF_LIKE(5);

static void add_doubt(Doubts *doubts, DoubtKind kind, double size, const char *fix,
                      const char *format, ...)
{
    Doubt *doubt = kind == DOUBT_SYMBOL_RATE
                       ? &doubts->contradictions[doubts->contradiction_count++]
                       : &doubts->items[doubts->count++];
    *doubt = (Doubt){.kind = kind, .size = size};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(doubt->text, sizeof doubt->text, format, arguments);
    va_end(arguments);
    snprintf(doubt->fix, sizeof doubt->fix, "%s", fix);
    const size_t length = strlen(doubt->text);
    if (*fix) {
        snprintf(doubt->text + length, sizeof doubt->text - length, "; '%s' would mend it", fix);
    }
}

static void check_symbol_rate(Doubts *doubts, const Parameters *parameters)
{
    if (!parameters_contradict(parameters)) {
        return;
    }
    const double rate_hz = parameters->carrier.symbol_rate_hz;
    const double spacing_hz = parameters->band.spacing_hz;
    const double noise_hz = parameters->carrier.noise_bandwidth_hz;
    const bool too_wide = rate_hz > spacing_hz * (1 + 1e-12);
    const bool noise_follows = parameters->is_auto[AUTO_NOISE_BANDWIDTH] ||
                               noise_hz >= spacing_hz / (1 + parameters->carrier.rolloff);
    const char *fix = !too_wide ? "set carrier.noise_bandwidth auto"
                      : noise_follows
                          ? "set carrier.symbol_rate auto"
                          : "set carrier.symbol_rate auto; set carrier.noise_bandwidth auto";
    add_doubt(doubts, DOUBT_SYMBOL_RATE, rate_hz / fmin(spacing_hz, noise_hz), fix,
              "carrier.symbol_rate %s is above %s %s, so no plan is valid",
              si_text(rate_hz, 12, "Hz").text,
              too_wide ? "band.spacing" : "carrier.noise_bandwidth",
              si_text(too_wide ? spacing_hz : noise_hz, 12, "Hz").text);
}

/* The parameter that sets the antenna's size. */
static const char *size_parameter(AntennaType type)
{
    static const char *const names[] = {
        [ANTENNA_RING] = "antenna.rings",         [ANTENNA_PLANAR] = "antenna.elements",
        [ANTENNA_APERTURE] = "antenna.diameter",  [ANTENNA_S672] = "beam.width",
        [ANTENNA_TABLE] = "the imported pattern",
    };
    return names[type];
}

static void check_cell_edge(Doubts *doubts, const Parameters *parameters,
                            const AntennaFigures *antenna)
{
    const double ratio = parameters->beam_width_deg / antenna->width_deg;
    const double size = fmax(ratio, 1 / ratio);
    if (size <= width_tolerance) {
        return;
    }
    /* No cell can be as wide or as narrow as some antennas, but a mask fits any cell. */
    const Range range = beam_field_spec(BEAM_WIDTH)->range;
    const bool can_follow = antenna->width_deg >= range.min && antenna->width_deg <= range.max;
    add_doubt(doubts, DOUBT_CELL_EDGE, size,
              can_follow ? "set beam.width auto" : "set antenna.type s672",
              "beam.width %g deg puts a cell's edge %.1f dB down, since %s gives a beam %.3g deg "
              "wide at half power",
              parameters->beam_width_deg, -antenna->edge_db,
              size_parameter(parameters->antenna.type), antenna->width_deg);
}

static void check_gain(Doubts *doubts, const Parameters *parameters, LinkDirection direction,
                       const AntennaFigures *antenna)
{
    const bool up = direction == LINK_UP;
    const bool dish = parameters->antenna.type == ANTENNA_APERTURE;
    const double gain_dbi = up ? parameters->satellite.gain_dbi : transmit_gain_dbi(parameters);
    const double excess_db = gain_dbi - antenna->ideal_gain_dbi;
    const bool too_high = excess_db > (dish ? dish_gain_slack_db : other_gain_slack_db);
    const bool too_low = dish && excess_db < to_db(least_efficiency);
    if (parameters->is_auto[up ? AUTO_RECEIVE_GAIN : AUTO_TRANSMIT_GAIN] ||
        !(too_high || too_low)) {
        return;
    }
    add_doubt(doubts, up ? DOUBT_RECEIVE_GAIN : DOUBT_TRANSMIT_GAIN, fabs(excess_db),
              up ? "set satellite.gain auto" : "set satellite.transmit_gain auto",
              "%s %.4g dBi%s is %s: %s allows %.1f dBi at %s, so the efficiency would be %.0f %%",
              up ? "satellite.gain" : "satellite.transmit_gain", gain_dbi,
              !up && isnan(parameters->transmit_gain_dbi) ? ", the same as satellite.gain," : "",
              too_high ? "more than the antenna can have" : "far under the antenna's",
              size_parameter(parameters->antenna.type), antenna->ideal_gain_dbi,
              up ? "band.up" : "band.down", 100 * from_db(excess_db));
}

static bool check_antenna(Doubts *doubts, const Scenario *scenario, Error *error)
{
    const Parameters *parameters = &scenario->parameters;
    for (LinkDirection direction = LINK_UP; direction <= LINK_DOWN; direction++) {
        AntennaFigures antenna;
        if (!link_is_planned(parameters, direction)) {
            continue;
        }
        if (!antenna_measure(parameters, scenario->pattern, direction, &antenna, error)) {
            return false;
        }
        if (direction == antenna_narrower_link(parameters)) {
            check_cell_edge(doubts, parameters, &antenna);
        }
        check_gain(doubts, parameters, direction, &antenna);
    }
    return true;
}

/* Those under the protection ratio are violations already. */
static void check_modcods(Doubts *doubts, const Model *model)
{
    const Scenario *scenario = &model->scenario;
    const double protection_db = scenario->parameters.link.protection_db;
    const double least_db = model->ladder.steps[0].esn0_db;
    const double closing_nsr = from_db(-least_db);
    int idle = 0;
    for (int beam = 0; protection_db < least_db && beam < scenario->beam_count; beam++) {
        FOR_EACH_CARRIER (channel, scenario, beam) {
            const double nsr = model_nsr(model, beam, channel);
            idle += nsr > closing_nsr && nsr <= model->nsr_limit;
        }
    }
    if (idle > 0) {
        char fix[sizeof doubts->items[0].fix];
        snprintf(fix, sizeof fix, "set link.protection %s", number_text(least_db).text);
        add_doubt(doubts, DOUBT_NO_MODCOD, idle, fix,
                  "%d carrier%s no modcod and carr%s nothing: link.protection %g dB is under the "
                  "%g dB that the most robust of carrier.modcods needs",
                  idle, idle == 1 ? " closes" : "s close", idle == 1 ? "ies" : "y", protection_db,
                  least_db);
    }
}

/* Where the whole lattice has come apart, the cells are widened again, by the dish if they follow
 * it. `fix` stays empty if that would not close most of the gaps. */
static bool widen_cells(const Scenario *scenario, const Uncovered *gaps, Text *fix, Error *error)
{
    const Parameters *parameters = &scenario->parameters;
    const double stretch = gaps->stretch_sum / gaps->count;
    Scenario wider = *scenario; /* borrows all but the parameters */
    const bool by_dish =
        parameters->is_auto[AUTO_BEAM_WIDTH] && parameters->antenna.type == ANTENNA_APERTURE;
    const Parameter *parameter = parameter_find(by_dish ? "antenna.diameter" : "beam.width", error);
    const double number =
        parameter_number(parameter, parameters) * (by_dish ? 1 / stretch : stretch);
    NumberText value;
    snprintf(value.text, sizeof value.text, "%.3g",
             fmax(parameter->range.min, fmin(number, parameter->range.max)));
    Uncovered left = {0};
    const bool ok = parameter_parse(parameter, value.text, &wider.parameters, error) &&
                    parameters_derive(&wider.parameters, wider.pattern, error) &&
                    uncovered_add_gaps(&left, &wider, error);
    if (ok && 2 * left.count < gaps->count) {
        text_format(fix, "set %s %s%s", parameter->name, value.text,
                    left.count ? "; grid fill" : "");
    }
    uncovered_free(&left);
    return ok && (!fix->failed || FAIL_MEMORY(error));
}

static bool check_gaps(Doubts *doubts, const Scenario *scenario, Error *error)
{
    Uncovered gaps = {0};
    Text fix = {0};
    const bool ok =
        uncovered_add_gaps(&gaps, scenario, error) &&
        (2 * gaps.count <= scenario->beam_count || widen_cells(scenario, &gaps, &fix, error));
    if (ok && fix.length > 0) {
        add_doubt(
            doubts, DOUBT_GAPS, gaps.count, text_string(&fix),
            "until the grid is laid again with replace=yes, beam.width %.3g deg leaves %d gaps "
            "between cells, which no figure counts",
            scenario->parameters.beam_width_deg, gaps.count);
    } else if (ok && gaps.count > 0) {
        add_doubt(doubts, DOUBT_GAPS, gaps.count, "grid fill",
                  "the beams' places and widths leave %d gap%s between cells, %s %s %s", gaps.count,
                  plural(gaps.count), gaps.count == 1 ? "at" : "one at",
                  coordinate_text(gaps.places[0].lat_deg, AXIS_LATITUDE).text,
                  coordinate_text(gaps.places[0].lon_deg, AXIS_LONGITUDE).text);
    }
    uncovered_free(&gaps);
    text_free(&fix);
    return ok;
}

static bool check_terminals(Doubts *doubts, const Scenario *scenario, const Job *job, Error *error)
{
    Uncovered outside = {0};
    const bool ok = uncovered_add_terminals(&outside, scenario, job, error);
    if (ok && outside.count > 0) {
        add_doubt(doubts, DOUBT_TERMINALS, outside.count, "grid fill",
                  "the beams' places and widths leave %d of %d terminals in no cell, %s %s %s",
                  outside.count, shared_count(scenario->terminals),
                  outside.count == 1 ? "at" : "one at",
                  coordinate_text(outside.places[0].lat_deg, AXIS_LATITUDE).text,
                  coordinate_text(outside.places[0].lon_deg, AXIS_LONGITUDE).text);
    }
    uncovered_free(&outside);
    return ok;
}

/* True if both have the same cells over the same terminals. */
static bool same_ground(const Scenario *a, const Scenario *b)
{
    const Parameters *left = &a->parameters;
    const Parameters *right = &b->parameters;
    bool same = a->beam_count == b->beam_count && shared_equal(a->terminals, b->terminals) &&
                left->orbit.longitude_deg == right->orbit.longitude_deg &&
                left->orbit.radius_km == right->orbit.radius_km &&
                left->orbit.earth_radius_km == right->orbit.earth_radius_km &&
                left->min_elevation_deg == right->min_elevation_deg &&
                left->beam_width_deg == right->beam_width_deg &&
                left->is_auto[AUTO_BEAM_WIDTH] == right->is_auto[AUTO_BEAM_WIDTH];
    for (int i = 0; same && i < a->beam_count; i++) {
        same = a->beams[i].place.lat_deg == b->beams[i].place.lat_deg &&
               a->beams[i].place.lon_deg == b->beams[i].place.lon_deg &&
               scenario_beam_width_deg(a, i) == scenario_beam_width_deg(b, i);
    }
    return same;
}

/* True if the same beams stand in the same rain, and the plan heeds it in both or in neither. */
static bool same_weather(const Scenario *a, const Scenario *b)
{
    bool same = a->beam_count == b->beam_count && climate_equal(&a->climate, &b->climate) &&
                !isnan(a->parameters.link.availability_percent) ==
                    !isnan(b->parameters.link.availability_percent);
    for (int i = 0; same && a->climate.sites && i < a->beam_count; i++) {
        const Beam *left = &a->beams[i];
        const Beam *right = &b->beams[i];
        same = left->place.lat_deg == right->place.lat_deg &&
               left->place.lon_deg == right->place.lon_deg && strcmp(left->name, right->name) == 0;
        for (ClimateQuantity quantity = 0; quantity < CLIMATE_QUANTITY_COUNT; quantity++) {
            same &=
                beam_has(left, climate_field(quantity)) == beam_has(right, climate_field(quantity));
        }
    }
    return same;
}

static void carry_over(Doubts *doubts, const Doubts *earlier, DoubtKind kind)
{
    const Doubt *known = doubts_of_kind(earlier, kind);
    if (known) {
        doubts->items[doubts->count++] = *known;
    }
}

static bool check_ground(Doubts *doubts, const DoubtSubject *subject, const Job *job, Error *error)
{
    if (subject->earlier && same_ground(subject->earlier, subject->scenario)) {
        carry_over(doubts, subject->earlier_doubts, DOUBT_GAPS);
        carry_over(doubts, subject->earlier_doubts, DOUBT_TERMINALS);
        return true;
    }
    return check_gaps(doubts, subject->scenario, error) &&
           check_terminals(doubts, subject->scenario, job, error);
}

static bool check_climate(Doubts *doubts, const DoubtSubject *subject, Error *error)
{
    if (subject->earlier && same_weather(subject->earlier, subject->scenario)) {
        carry_over(doubts, subject->earlier_doubts, DOUBT_CLIMATE);
        return true;
    }
    Text text = {0};
    if (fade_doubt(subject->scenario, &text)) {
        add_doubt(doubts, DOUBT_CLIMATE, 1, "", "%.*s", (int)text.length - 1,
                  text_string(&text)); /* its full stop apart */
    }
    const bool ok = !text.failed || FAIL_MEMORY(error);
    text_free(&text);
    return ok;
}

bool doubts_find(Doubts *doubts, const DoubtSubject *subject, const Job *job, Error *error)
{
    doubts->contradiction_count = doubts->count = 0;
    check_symbol_rate(doubts, &subject->scenario->parameters);
    if (!check_antenna(doubts, subject->scenario, error)) {
        return false;
    }
    if (subject->model) {
        check_modcods(doubts, subject->model);
    }
    return check_ground(doubts, subject, job, error) && check_climate(doubts, subject, error);
}

const Doubt *doubts_of_kind(const Doubts *doubts, DoubtKind kind)
{
    if (kind == DOUBT_SYMBOL_RATE) {
        return doubts->contradiction_count > 0 ? &doubts->contradictions[0] : NULL;
    }
    for (int i = 0; i < doubts->count; i++) {
        if (doubts->items[i].kind == kind) {
            return &doubts->items[i];
        }
    }
    return NULL;
}

bool doubt_is_brought(const Doubt *doubt, const Doubts *before)
{
    const Doubt *earlier = doubts_of_kind(before, doubt->kind);
    return !earlier || doubt->size > earlier->size;
}
