#include "beamplan/shell/plots.h"

#include "beamplan/model/interferers.h"
#include "beamplan/radio/lobes.h"

enum { CURVE_POINTS = 600, ZONE_POINTS = 200, MAX_BINS = 60 };

static const double floor_db = -50;
static const double zone_pitches = 5.5;

bool share_a_channel(const Scenario *scenario, int a, int b)
{
    BitWord common = 0;
    for (int word = 0; word < scenario->words; word++) {
        common |= scenario_marks(scenario, a, MARK_HELD)[word] &
                  scenario_marks(scenario, b, MARK_HELD)[word];
    }
    return a != b && common != 0;
}

static void add_cut(Plot *plot, const char *name, const Pattern *pattern, double scale,
                    double span_deg)
{
    plot_series(plot, SERIES_LINE, "%s", name);
    for (int i = 0; i <= CURVE_POINTS; i++) {
        const double angle_deg = span_deg * i / CURVE_POINTS;
        plot_point(plot, angle_deg,
                   fmax(to_db(pattern_cut(pattern, scale * to_rad(angle_deg))), floor_db));
    }
}

static void add_envelope(Plot *plot, const Pattern *pattern, double scale, double span_deg,
                         const Job *job)
{
    Pattern smooth = *pattern; /* borrows all but the envelope */
    Error error;
    if (pattern->envelope.count > 0) {
        add_cut(plot, "envelope", pattern, scale, span_deg);
        return;
    }
    const double span_rad = scale * to_rad(span_deg) + 2 * pattern_lobe_rad(pattern);
    plot->failed |= !lobes_smooth(pattern, span_rad, job, &smooth.envelope, &error);
    if (smooth.envelope.count > 0) {
        add_cut(plot, "envelope", &smooth, scale, span_deg);
    }
    curve_free(&smooth.envelope);
}

static void add_sharers(Plot *plot, const Model *model, int beam, double span_deg)
{
    const Cell *cells = model->payload.cells;
    const Direction axis = cells[beam].points[CELL_CENTRE];
    bool started = false;
    for (int other = 0; other < model->scenario.beam_count; other++) {
        const Direction towards = cells[other].points[CELL_CENTRE];
        const double angle_deg = to_deg(angle_between_rad(axis, towards));
        if (angle_deg > span_deg || !share_a_channel(&model->scenario, beam, other)) {
            continue;
        }
        if (!started) {
            plot_series(plot, SERIES_POINTS, "co-channel beams");
            started = true;
        }
        plot_point(plot, angle_deg,
                   fmax(to_db(pattern_gain(&model->payload.links[0].pattern, axis, towards,
                                           cells[beam].scale)),
                        floor_db));
    }
}

static void add_edge(Plot *plot, const char *name, double angle_deg)
{
    plot_series(plot, SERIES_LINE, "%s", name);
    plot_point(plot, angle_deg, floor_db);
    plot_point(plot, angle_deg, 0);
}

void plot_pattern_to(Plot *plot, const Model *model, int beam, double span_deg, const Job *job)
{
    static const char *const names[] = {"ring array", "planar array", "aperture", "S.672", "table"};
    const Pattern *pattern = &model->payload.links[0].pattern;
    const double scale = beam < 0 ? 1 : model->payload.cells[beam].scale;
    const double edge_deg = model->scenario.parameters.beam_width_deg / scale / 2;
    const double pointing_deg = model->scenario.parameters.antenna.pointing_deg;
    Pattern bare = *pattern;
    bare.envelope = (Curve){0};
    plot_begin(plot, "off axis, deg", "gain, dB", "%s, %.3g deg wide", names[pattern->spec.type],
               2 * to_deg(pattern_angle_at_rad(pattern, 0.5)) / scale);
    plot->x.max = span_deg;
    plot->y.min = floor_db;
    add_cut(plot, "pattern", &bare, scale, span_deg);
    add_envelope(plot, pattern, scale, span_deg, job);
    add_edge(plot, "cell edge", edge_deg);
    if (pointing_deg > 0) {
        add_edge(plot, "with pointing error", edge_deg + pointing_deg);
    }
    if (beam >= 0) {
        add_sharers(plot, model, beam, span_deg);
    }
}

void plot_pattern(Plot *plot, const Model *model, int beam)
{
    const double width_deg = beam < 0 ? model->scenario.parameters.beam_width_deg
                                      : scenario_beam_width_deg(&model->scenario, beam);
    plot_pattern_to(plot, model, beam, 4 * width_deg, &(Job){0});
}

void plot_histogram(Plot *plot, const Model *model)
{
    const Scenario *scenario = &model->scenario;
    double low_db = scenario->parameters.link.protection_db;
    double high_db = low_db + 1;
    int counts[MAX_BINS + 2] = {0};
    int tallest = 1;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        FOR_EACH_CARRIER (channel, scenario, beam) {
            low_db = fmin(low_db, model_sinr_db(model, beam, channel));
            high_db = fmax(high_db, model_sinr_db(model, beam, channel));
        }
    }
    const double step_db = 0.125 * exp2(fmax(ceil(log2((high_db - low_db) / (0.125 * 32))), 0));
    low_db = floor(low_db / step_db) * step_db;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        FOR_EACH_CARRIER (channel, scenario, beam) {
            const int bin = (int)fmin(
                fmax((model_sinr_db(model, beam, channel) - low_db) / step_db, 0), MAX_BINS);
            tallest = int_max(tallest, ++counts[bin]);
        }
    }
    const int bins = (int)fmin((high_db - low_db) / step_db, MAX_BINS) + 1;
    plot_begin(plot, "SINR, dB", "carriers", "SINR of the carriers");
    plot->x.min = low_db - step_db;
    plot->x.max = low_db + (bins + 1) * step_db;
    plot_series(plot, SERIES_BARS, "carriers");
    for (int bin = 0; bin < bins; bin++) {
        plot_point(plot, low_db + (bin + 0.5) * step_db, counts[bin]);
    }
    plot_series(plot, SERIES_LINE, "protection");
    plot_point(plot, scenario->parameters.link.protection_db, 0);
    plot_point(plot, scenario->parameters.link.protection_db, tallest);
}

void plot_zone(Plot *plot, const Model *model, int beam)
{
    const double protection_db = model->scenario.parameters.link.protection_db;
    plot_begin(plot, "distance, pitches", "SINR, dB", "Interference zone of beam %s",
               model->scenario.beams[beam].name);
    plot_series(plot, SERIES_LINE, "a like beam due east");
    for (int i = 0; i <= ZONE_POINTS; i++) {
        const double pitches = zone_pitches * i / ZONE_POINTS;
        plot_point(plot, pitches, sinr_sharing_at_db(model, beam, pitches));
    }
    plot_series(plot, SERIES_LINE, "protection");
    plot_point(plot, 0, protection_db);
    plot_point(plot, zone_pitches, protection_db);
    plot_series(plot, SERIES_POINTS, "the other beams");
    for (int other = 0; other < model->scenario.beam_count; other++) {
        const double pitches = payload_distance(&model->payload, beam, other);
        if (other != beam && pitches <= zone_pitches) {
            plot_point(plot, pitches, sinr_sharing_with_db(model, beam, other));
        }
    }
}
