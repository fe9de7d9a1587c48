#include "beamplan/base/memory.h"
#include "beamplan/commands/groups.h"
#include "beamplan/model/interferers.h"
#include "beamplan/model/ring.h"
#include "beamplan/radio/lobes.h"
#include "beamplan/shell/call.h"
#include "beamplan/shell/plots.h"

#include <stdlib.h>

static const Option pattern_options[] = {
    {"span",
     OPTION_NUMBER,
     {UNIT_DEG, 0.01, 90},
     .help = "How far from the axis to look. By default the plot shows four cell widths, and the "
             "side lobes are listed out to the edge of the Earth."},
    {"angle",
     OPTION_NUMBERS,
     {UNIT_DEG, 0, 180},
     .help = "List the gain at these angles east of the axis, in place of the side lobes."},
    {0},
};

static bool list_angles(const Call *call, const Pattern *pattern, double scale)
{
    static const Column columns[] = {{"angle_deg", DECIMALS_EXACT}, {"gain_db", 3}};
    double angles_deg[256];
    int count;
    if (!call_numbers(call, "angle", angles_deg, COUNT_OF(angles_deg), &count)) {
        return false;
    }
    table_columns(&call->result->table, columns, COUNT_OF(columns));
    for (int i = 0; i < count; i++) {
        table_real(&call->result->table, angles_deg[i]);
        table_real(&call->result->table,
                   to_db(pattern_cut(pattern, scale * to_rad(angles_deg[i]))));
    }
    return true;
}

static bool list_lobes(const Call *call, const Pattern *pattern, double scale)
{
    static const Column columns[] = {{"lobe", 0}, {"angle_deg", 3}, {"gain_db", 2}};
    const double span_deg =
        call_number(call, "span", to_deg(nadir_angle_rad(&call->scenario->parameters.orbit, 0)));
    Table *table = &call->result->table;
    Lobes lobes = {0};
    const bool ok =
        lobes_list(pattern, scale * to_rad(span_deg), &call->session->job, &lobes, call->error);
    double highest_db = NAN;
    table_columns(table, columns, COUNT_OF(columns));
    for (int i = 0; i < lobes.count; i++) {
        table_integer(table, i + 1);
        table_real(table, lobes.peaks[i].angle_deg / scale);
        table_real(table, lobes.peaks[i].gain_db);
        highest_db = fmax(highest_db, lobes.peaks[i].gain_db);
    }
    result_real(call->result, "sidelobe_db", highest_db);
    if (lobes.count > 0) {
        result_say(call->result, "Highest side lobe within %.3g deg, at any bearing: %.2f dB.",
                   span_deg, highest_db);
    }
    lobes_free(&lobes);
    return ok;
}

static bool run_pattern(Call *call)
{
    const Model *model = call_model(call);
    int beam = -1;
    if (!model || (call->count > 0 && !call_beam(call, 0, &beam))) {
        return false;
    }
    const Link *link = &model->payload.links[0];
    const double scale = beam < 0 ? 1 : model->payload.cells[beam].scale;
    const double cell_deg = call->scenario->parameters.beam_width_deg / scale;
    const double width_deg = 2 * to_deg(pattern_angle_at_rad(&link->pattern, 0.5)) / scale;
    const double edge_db = to_db(pattern_cut(&link->pattern, scale * to_rad(cell_deg / 2)));
    const double pointing_deg = call->scenario->parameters.antenna.pointing_deg;
    result_real(call->result, "width_deg", width_deg);
    result_real(call->result, "edge_db", edge_db);
    result_say(call->result,
               "Half-power width %.4g deg on the %slink; %.2f dB at the edge of a %g deg cell.",
               width_deg, link->direction == LINK_UP ? "up" : "down", edge_db, cell_deg);
    if (pointing_deg > 0) {
        const double mispointed_db =
            to_db(pattern_cut(&link->pattern, scale * to_rad(cell_deg / 2 + pointing_deg)));
        result_real(call->result, "mispointed_edge_db", mispointed_db);
        result_say(call->result,
                   "With antenna.pointing %g deg, the plan is made for %.2f dB there.",
                   pointing_deg, mispointed_db);
    }
    if (call_has(call, "span")) {
        plot_pattern_to(&call->result->plot, model, beam, call_number(call, "span", 0),
                        &call->session->job);
    } else {
        plot_pattern(&call->result->plot, model, beam);
    }
    return job_continue(&call->session->job, "pattern", 1, call->error) &&
           (call_has(call, "angle") ? list_angles : list_lobes)(call, &link->pattern, scale);
}

typedef struct {
    int beam;
    double pitches;
} Nearby;

static int compare_nearby(const void *a, const void *b)
{
    const Nearby *left = a;
    const Nearby *right = b;
    const double lead = round(100 * left->pitches) - round(100 * right->pitches);
    return lead < 0 ? -1 : lead > 0 ? 1 : left->beam - right->beam;
}

/* The other beams, nearest first; NULL on failure. */
static Nearby *list_nearby(const Call *call, const Model *model, int beam)
{
    Nearby *list = NEW_ARRAY(Nearby, model->scenario.beam_count);
    int count = 0;
    if (!list) {
        error_set(call->error, "out of memory");
        return NULL;
    }
    for (int other = 0; other < model->scenario.beam_count; other++) {
        if (other != beam) {
            list[count++] = (Nearby){other, payload_distance(&model->payload, beam, other)};
        }
    }
    qsort(list, (size_t)count, sizeof *list, compare_nearby);
    return list;
}

static bool run_ring(Call *call)
{
    static const Column columns[] = {{"beam", 0}, {"distance", 2}, {"kvv", 2}, {"shares", 0}};
    const Parameters *parameters = &call->scenario->parameters;
    const Model *model = call_model(call);
    int beam;
    Nearby *nearby = model && call_beam(call, 0, &beam) ? list_nearby(call, model, beam) : NULL;
    if (!nearby) {
        return false;
    }
    const Payload *payload = &model->payload;
    const double reach_rad = ring_reach_rad(payload, beam);
    const double reach_km =
        (parameters->orbit.radius_km - parameters->orbit.earth_radius_km) * tan(reach_rad);
    Table *table = &call->result->table;
    table_columns(table, columns, COUNT_OF(columns));
    for (int i = 0; i + 1 < payload->cell_count; i++) {
        const int other = nearby[i].beam;
        const double angle_rad = angle_between_rad(payload->cells[beam].points[CELL_CENTRE],
                                                   payload->cells[other].points[CELL_CENTRE]);
        const double kvv = ring_kvv(angle_rad, reach_rad, ring_reach_rad(payload, other));
        if (ring_admits(parameters, kvv)) {
            table_text(table, call->scenario->beams[other].name);
            table_real(table, nearby[i].pitches);
            table_real(table, kvv);
            table_flag(table, share_a_channel(call->scenario, beam, other));
        }
    }
    free(nearby);
    result_real(call->result, "reach_deg", to_deg(reach_rad));
    result_real(call->result, "reach_km", reach_km);
    result_say(
        call->result, "Beam %s reaches %.3f deg (%.0f km)%s; %d beam%s in its ring, %g < KVV < %g.",
        call->arguments[0], to_deg(reach_rad), reach_km, payload_fade_text(payload, beam).text,
        table_rows(table), plural(table_rows(table)), parameters->ring.min, parameters->ring.max);
    return true;
}

static bool run_zone(Call *call)
{
    static const Column columns[] = {{"beam", 0}, {"distance", 2}, {"sinr_db", 2}, {"shares", 0}};
    const Model *model = call_model(call);
    int beam;
    Nearby *nearby = model && call_beam(call, 0, &beam) ? list_nearby(call, model, beam) : NULL;
    if (!nearby) {
        return false;
    }
    const double alone_db = sinr_sharing_with_db(model, beam, beam);
    Table *table = &call->result->table;
    int excluded = 0;
    table_columns(table, columns, COUNT_OF(columns));
    for (int i = 0; i + 1 < model->scenario.beam_count; i++) {
        const double sinr_db = sinr_sharing_with_db(model, beam, nearby[i].beam);
        const bool under = sinr_db < call->scenario->parameters.link.protection_db;
        excluded += under;
        if (under || sinr_db < alone_db - 0.1) {
            table_text(table, call->scenario->beams[nearby[i].beam].name);
            table_real(table, nearby[i].pitches);
            table_real(table, sinr_db);
            table_flag(table, share_a_channel(call->scenario, beam, nearby[i].beam));
        }
    }
    free(nearby);
    plot_zone(&call->result->plot, model, beam);
    result_real(call->result, "snr_db", alone_db);
    result_integer(call->result, "excluded", excluded);
    result_say(
        call->result,
        "Alone on channel 0, beam %s has %.2f dB%s; %d beam%s could not share it even singly.",
        call->arguments[0], alone_db, payload_fade_text(&model->payload, beam).text, excluded,
        plural(excluded));
    return true;
}

const Command pattern_commands[] = {
    {
        .name = "ring",
        .run = run_ring,
        .arguments = {{"BEAM", .kind = ARGUMENT_BEAM}},
        .summary = "list a beam's coordination ring",
        .details = "Distances are in lattice pitches. 'shares' says whether the two beams have a "
                   "channel in common.",
        .example = "ring 19",
    },
    {
        .name = "zone",
        .run = run_zone,
        .arguments = {{"BEAM", .kind = ARGUMENT_BEAM}},
        .summary = "plot a beam's interference zone",
        .details = "Gives the beam's SINR if one other beam shared channel 0 with it, for each "
                   "beam that would cost it 0.1 dB or more.",
        .example = "zone 19",
    },
    {
        .name = "pattern",
        .run = run_pattern,
        .arguments = {{"BEAM", ARGUMENT_BEAM, .optional = true}},
        .options = pattern_options,
        .summary = "measure and plot the antenna pattern",
        .details = "For a beam, the pattern is stretched to its width and its co-channel "
                   "neighbours are marked. With both links planned, this is the uplink's.",
        .example = "pattern; pattern 19 angle=0.5,0.9,3",
    },
    {0},
};
