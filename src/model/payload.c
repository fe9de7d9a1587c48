#include "beamplan/model/payload.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/network/antenna.h"
#include "beamplan/radio/lobes.h"

#include <stdio.h>
#include <stdlib.h>

PatternSpec payload_pattern_spec(const Scenario *scenario, LinkDirection direction)
{
    return antenna_pattern_spec(&scenario->parameters, scenario->pattern, direction);
}

/* It depends on no beam, so that a gain is the same whatever edits came before. */
static double table_span_rad(const Parameters *parameters, const Pattern *pattern)
{
    const double disc_rad =
        2 * nadir_angle_rad(&parameters->orbit, 0) + to_rad(parameters->beam_width_deg);
    if (parameters->interference.model == INTERFERENCE_NONE) {
        return 0;
    }
    if (pattern_is_round(pattern)) {
        return 2 * disc_rad; /* room for beams half as wide; narrower ones use the formula */
    }
    return parameters->interference.model == INTERFERENCE_PUBLISHED ? disc_rad : 0;
}

static bool add_link(Payload *payload, const Scenario *scenario, LinkDirection direction,
                     PayloadKind kind, const Job *job, Error *error)
{
    const Parameters *parameters = &payload->parameters;
    const bool by_corner =
        direction == LINK_DOWN && parameters->interference.model == INTERFERENCE_PHYSICAL;
    const PatternSpec spec = payload_pattern_spec(scenario, direction);
    Link *link = &payload->links[payload->link_count++];
    *link = (Link){.direction = direction,
                   .first_layer = payload->layers,
                   .layers = by_corner ? CELL_CORNERS : 1};
    payload->layers += link->layers;
    if (!pattern_build(&link->pattern, &spec, job, error)) {
        return false;
    }
    const double span_rad =
        kind == PAYLOAD_TABULATED ? table_span_rad(parameters, &link->pattern) : 0;
    return gain_table_build(&link->table, &link->pattern, span_rad, job, error);
}

bool payload_init(Payload *payload, const Scenario *scenario, PayloadKind kind, const Job *job,
                  Error *error)
{
    const LinkDirection direction = scenario->parameters.link.direction;
    *payload = (Payload){.parameters = scenario->parameters};
    if ((direction != LINK_DOWN && !add_link(payload, scenario, LINK_UP, kind, job, error)) ||
        (direction != LINK_UP && !add_link(payload, scenario, LINK_DOWN, kind, job, error))) {
        return false;
    }
    payload->cells = array_grow(NULL, &payload->cell_capacity, scenario->beam_count, sizeof(Cell));
    if (!payload->cells) {
        return FAIL_MEMORY(error);
    }
    payload->cell_count = scenario->beam_count;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        payload_place_cell(payload, scenario, beam);
    }
    return true;
}

void payload_free(Payload *payload)
{
    for (int i = 0; i < payload->link_count; i++) {
        gain_table_free(&payload->links[i].table);
        pattern_free(&payload->links[i].pattern);
    }
    free(payload->cells);
    *payload = (Payload){0};
}

LinkBudget payload_budget(const Payload *payload, int beam, LinkDirection direction, int channel)
{
    const Parameters *parameters = &payload->parameters;
    const Cell *cell = &payload->cells[beam];
    const bool up = direction == LINK_UP;
    return (LinkBudget){
        .eirp_dbw = up ? parameters->terminal.eirp_dbw + to_db(cell->power)
                       : parameters->satellite.eirp_dbw + to_db(cell_eirp(cell)),
        .gain_dbi = up ? parameters->satellite.gain_dbi + to_db(square(cell->scale))
                       : parameters->terminal.gain_dbi,
        .loss_db = parameters->link.loss_db,
        .range_km = cell->range_km,
        .frequency_hz = channel_frequency_hz(parameters, direction, channel),
        .noise_k = up ? parameters->satellite.noise_k : parameters->terminal.noise_k,
        .bandwidth_hz = parameters->carrier.noise_bandwidth_hz,
    };
}

static double carrier_w(const Parameters *parameters, const Cell *cell)
{
    const double gain_dbi = transmit_gain_dbi(parameters);
    return parameters->link.direction == LINK_UP
               ? 0
               : from_db(parameters->satellite.eirp_dbw - gain_dbi) * cell->power * cell->trim;
}

void payload_tune_cell(Payload *payload, const Scenario *scenario, int beam)
{
    Cell *cell = &payload->cells[beam];
    cell->power = from_db(beam_value(&scenario->beams[beam], BEAM_POWER));
    cell->trim = from_db(beam_value(&scenario->beams[beam], BEAM_TRIM));
    cell->carrier_w = carrier_w(&payload->parameters, cell);
    for (int i = 0; i < payload->link_count; i++) {
        const Link *link = &payload->links[i];
        const LinkBudget budget = payload_budget(payload, beam, link->direction, 0);
        const double snr = from_db(link_snr_db(&budget));
        const Fade fade = fade_of_beam(scenario, beam, link->direction);
        const double sent = cell->power * (link->direction == LINK_DOWN ? cell->trim : 1);
        cell->fades[link->direction] = fade;
        for (int layer = link->first_layer; layer < link->first_layer + link->layers; layer++) {
            cell->noise[layer] = fade.noise / (snr * cell->edge_gain[layer]);
            cell->levels.sent[layer] = sent;
            cell->levels.sensitivity[layer] = fade.interference / sent;
        }
    }
}

static void find_edge_gains(const Payload *payload, const Link *link, Cell *cell)
{
    double *edge = &cell->edge_gain[link->first_layer];
    if (payload->parameters.interference.model == INTERFERENCE_PUBLISHED) {
        edge[0] =
            fmax(pattern_cut(&link->pattern, cell->scale * cell->edge_rad), LEAST_WANTED_GAIN);
        return;
    }
    for (int corner = 0; corner < CELL_CORNERS; corner++) {
        const double gain = fmax(pattern_gain(&link->pattern, cell->points[CELL_CENTRE],
                                              cell->points[corner], cell->scale),
                                 LEAST_WANTED_GAIN);
        if (corner < link->layers) {
            edge[corner] = gain;
        } else {
            edge[0] = fmin(edge[0], gain);
        }
    }
}

void cell_aim(Cell *cell, const Orbit *orbit, Direction axis)
{
    cell->points[CELL_CENTRE] = axis;
    cell->plane = plane_point(orbit, axis);
    for (int corner = 0; corner < CELL_CORNERS; corner++) {
        cell->points[corner] = cell_corner(axis, cell->edge_rad, corner);
    }
}

void payload_place_cell(Payload *payload, const Scenario *scenario, int beam)
{
    const Orbit *orbit = &payload->parameters.orbit;
    const Beam *source = &scenario->beams[beam];
    const double width_deg = scenario_beam_width_deg(scenario, beam);
    Cell *cell = &payload->cells[beam];
    *cell = (Cell){
        .range_km = look_from(orbit, source->place).range_km,
        .radius_rad = to_rad(width_deg / 2),
        .edge_rad = to_rad(width_deg / 2 + payload->parameters.antenna.pointing_deg),
        .scale = payload->parameters.beam_width_deg / width_deg,
    };
    cell_aim(cell, orbit, direction_to_place(orbit, source->place));
    for (int i = 0; i < payload->link_count; i++) {
        find_edge_gains(payload, &payload->links[i], cell);
    }
    payload_tune_cell(payload, scenario, beam);
}

double payload_fade_db(const Payload *payload, int beam)
{
    const Fade *fades = payload->cells[beam].fades;
    return fmax(fades[LINK_UP].depth_db, fades[LINK_DOWN].depth_db);
}

NumberText payload_fade_text(const Payload *payload, int beam)
{
    NumberText phrase = {0};
    if (!isnan(payload->parameters.link.availability_percent)) {
        snprintf(phrase.text, sizeof phrase.text, " in its %.1f dB fade",
                 payload_fade_db(payload, beam));
    }
    return phrase;
}

double payload_pointing_loss_db(const Payload *payload, const Link *link, int beam, int layer)
{
    const Cell *cell = &payload->cells[beam];
    Cell aligned = *cell;
    aligned.edge_rad = cell->radius_rad;
    cell_aim(&aligned, &payload->parameters.orbit, cell->points[CELL_CENTRE]);
    find_edge_gains(payload, link, &aligned);
    return to_db(aligned.edge_gain[layer] / cell->edge_gain[layer]);
}

double payload_tilt(const Payload *payload, int layer, int channel)
{
    const LinkDirection direction =
        payload->links[layer < payload->links[0].layers ? 0 : 1].direction;
    return square(channel_frequency_hz(&payload->parameters, direction, channel) /
                  channel_frequency_hz(&payload->parameters, direction, 0));
}

double uplink_coupling(const Payload *payload, const Cell *victim, const Cell *source,
                       const double gains[CELL_POINTS])
{
    double sum = 0;
    double worst = gains[CELL_CENTRE];
    for (int corner = 0; corner < CELL_CORNERS; corner++) {
        sum += gains[corner];
        worst = gains[corner] > worst ? gains[corner] : worst;
    }
    /* These weights average a quadratic exactly over a hexagon. */
    const double mean = 7 / 12.0 * gains[CELL_CENTRE] + 5 / 72.0 * sum;
    const double gain =
        payload->parameters.interference.terminals == TERMINALS_WORST ? worst : mean;
    return gain * square(victim->range_km) / (square(source->range_km) * victim->edge_gain[0]);
}

/* The convention of the thesis's own program, recovered from its tables: the worst of 13 points
 * on the victim's east-west diameter, 50 km apart in its 322 km cell, against the peak gain. */
static double published_coupling(const Payload *payload, const Link *link, const Cell *victim,
                                 const Cell *source)
{
    const Orbit *orbit = &payload->parameters.orbit;
    const double altitude_km = orbit->radius_km - orbit->earth_radius_km;
    const double radius_km = altitude_km * tan(victim->edge_rad);
    const bool up = link->direction == LINK_UP;
    double worst = 0;
    for (int m = 0; m <= 12; m++) {
        const double east_km =
            victim->plane.x_km - source->plane.x_km + radius_km * (1 - 50.0 * m / 322);
        const double offset_km =
            sqrt(square(east_km) + square(victim->plane.y_km - source->plane.y_km));
        worst = fmax(worst, gain_table_cut(&link->table, (up ? victim : source)->scale *
                                                             atan(offset_km / altitude_km)));
    }
    return up ? worst : worst * (cell_gain(source) / cell_gain(victim));
}

static void couple_link(const Payload *payload, const Link *link, const Cell *victim,
                        const Cell *source, double *coupling)
{
    if (payload->parameters.interference.model == INTERFERENCE_NONE) {
        coupling[0] = 0;
    } else if (payload->parameters.interference.model == INTERFERENCE_PUBLISHED) {
        coupling[0] = published_coupling(payload, link, victim, source);
    } else if (link->direction == LINK_UP) {
        double gains[CELL_POINTS];
        for (int point = 0; point < CELL_POINTS; point++) {
            gains[point] = gain_table_gain(&link->table, victim->points[CELL_CENTRE],
                                           source->points[point], victim->scale);
        }
        coupling[0] = uplink_coupling(payload, victim, source, gains);
    } else {
        for (int corner = 0; corner < CELL_CORNERS; corner++) {
            const double gain = gain_table_gain(&link->table, source->points[CELL_CENTRE],
                                                victim->points[corner], source->scale);
            coupling[corner] =
                gain * cell_gain(source) * downlink_weight(victim, link->first_layer + corner);
        }
    }
}

void payload_gain_ratios(const Payload *payload, const Cell *victim, const Cell *source,
                         double ratios[MAX_LAYERS])
{
    for (int i = 0; i < payload->link_count; i++) {
        const Link *link = &payload->links[i];
        couple_link(payload, link, victim, source, &ratios[link->first_layer]);
    }
}

void payload_couple_cells(const Payload *payload, const Cell *victim, const Cell *source,
                          double coupling[MAX_LAYERS])
{
    payload_gain_ratios(payload, victim, source, coupling);
    for (int layer = 0; layer < payload->layers; layer++) {
        coupling[layer] *= source->levels.sent[layer] * victim->levels.sensitivity[layer];
    }
}

void payload_coupling(const Payload *payload, int victim, int source, double coupling[MAX_LAYERS])
{
    payload_couple_cells(payload, &payload->cells[victim], &payload->cells[source], coupling);
}

static double pitch_rad(const Cell *a, const Cell *b)
{
    return SQRT_3 * (a->radius_rad + b->radius_rad) / 2;
}

double payload_distance(const Payload *payload, int a, int b)
{
    const Cell *first = &payload->cells[a];
    const Cell *second = &payload->cells[b];
    return angle_between_rad(first->points[CELL_CENTRE], second->points[CELL_CENTRE]) /
           pitch_rad(first, second);
}

int payload_separation(const Payload *payload, int a, int b)
{
    const SpacingRules *rules = &payload->parameters.plan.spacing;
    const Direction from = payload->cells[a].points[CELL_CENTRE];
    const Direction to = payload->cells[b].points[CELL_CENTRE];
    /* A cheap floor on the angle settles nearly every pair. */
    const double floor_rad2 = square(from.u - to.u) + square(from.v - to.v);
    const double pitch = pitch_rad(&payload->cells[a], &payload->cells[b]);
    int separation = 0;
    for (int i = 0; i < rules->count; i++) {
        const SpacingRule rule = rules->items[i];
        if (floor_rad2 < square(rule.distance_pitches * pitch) &&
            payload_distance(payload, a, b) < rule.distance_pitches) {
            separation = int_max(separation, rule.channels);
        }
    }
    return separation;
}
