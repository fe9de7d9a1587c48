/* The layers that show how the beams stand to one channel, one beam or one carrier. */
#include "beamplan/format/layers/band.h"
#include "beamplan/model/interferers.h"
#include "beamplan/model/ring.h"
#include "painter.h"

bool paint_channel(Layer *layer, const LayerRequest *request)
{
    const Model *model = request->model;
    const int channel = request->channel;
    const int twin = channel_twin(&model->scenario.parameters, channel);
    const int holds = legend_add_exception(layer, tint_group(0), 'H', "holds");
    const int admissible = legend_add_exception(layer, tint_group(1), '+', "admissible");
    const int banned = legend_add_exception(layer, TINT_ALARM, 'x', "banned");
    const int cross_polar = legend_add_exception(layer, TINT_QUIET, 'h', "holds it cross-polar");
    legend_name_blank(layer, "blocked");
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        const bool held = model_holds(model, beam, channel);
        const Rule rule = held ? RULE_NONE : rules_admit(model, beam, channel).rule;
        if (held) {
            paint_beam(layer, beam, holds, 1);
        } else if (rule == RULE_NONE) {
            paint_beam(layer, beam, admissible, 2);
        } else if (rule == RULE_BAN) {
            paint_beam(layer, beam, banned, 3);
        } else if (twin >= 0 && model_holds(model, beam, twin)) {
            paint_beam(layer, beam, cross_polar, 0);
        }
        WRITE(layer->paints[beam].value, "%.1f dB", model_sinr_db(model, beam, channel));
    }
    WRITE(layer->title, "channel %d, %s", channel,
          band_channel_text(&model->scenario.parameters, channel).text);
    return true;
}

static void mark_subject(Layer *layer, const LayerRequest *request, Tint tint)
{
    char text[sizeof layer->legend[0].brief];
    WRITE(text, "beam %s", request->scenario->beams[request->beam].name);
    paint_beam(layer, request->beam, legend_add_exception(layer, tint, '@', text), 3);
}

bool paint_ring(Layer *layer, const LayerRequest *request)
{
    const Payload *payload = &request->model->payload;
    const Direction axis = payload->cells[request->beam].points[CELL_CENTRE];
    const double reach_rad = ring_reach_rad(payload, request->beam);
    const int inside = legend_add_exception(layer, tint_group(1), 'o', "in the ring");
    const int near = legend_add_exception(layer, tint_group(5), 'x', "too near");
    legend_name_blank(layer, "beyond");
    for (int beam = 0; beam < payload->cell_count; beam++) {
        const double angle_rad = angle_between_rad(axis, payload->cells[beam].points[CELL_CENTRE]);
        /* The other's reach is slow to find, and can only lower the coefficient. */
        if (ring_kvv(angle_rad, reach_rad, reach_rad) <= payload->parameters.ring.min) {
            continue;
        }
        const double kvv = ring_kvv(angle_rad, reach_rad, ring_reach_rad(payload, beam));
        if (ring_admits(&payload->parameters, kvv)) {
            paint_beam(layer, beam, inside, 1);
        } else if (kvv > payload->parameters.ring.min) {
            paint_beam(layer, beam, near, 2);
        }
        WRITE(layer->paints[beam].value, "KVV %.2f", kvv);
    }
    mark_subject(layer, request, tint_group(3));
    WRITE(layer->title, "coordination ring");
    return true;
}

bool paint_interferers(Layer *layer, const LayerRequest *request)
{
    enum { STEPS = 3, PER_STEP = 3 };
    static const char *const digits[STEPS] = {"1-3", "4-6", "7-9"};
    static const char *const ranks[STEPS] = {"the strongest", "the next", "weaker"};
    const Model *model = request->model;
    const int channel = request->channel;
    const int twin = channel_twin(&model->scenario.parameters, channel);
    const Interferers list = interferers_of(model, (Carrier){request->beam, channel});
    for (int step = 0; step < STEPS; step++) {
        legend_add(layer, tint_heat(STEPS - step, STEPS + 1), digits[step], "%s", ranks[step]);
    }
    WRITE(layer->legend[STEPS - 1].brief, "by strength");
    const int rest = legend_add_exception(layer, TINT_QUIET, 'o', "the rest");
    legend_name_blank(layer, "none");
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        if (model_holds(model, beam, channel) || (twin >= 0 && model_holds(model, beam, twin))) {
            paint_beam(layer, beam, rest, 0);
        }
    }
    for (int rank = int_min(list.count, STEPS * PER_STEP) - 1; rank >= 0; rank--) {
        const double share = list.strongest[rank].nsr / list.interference;
        Paint *paint = paint_beam(layer, list.strongest[rank].carrier.beam, rank / PER_STEP, share);
        paint->symbol = (char)('1' + rank);
        WRITE(paint->value, "%.1f %%", 100 * share);
    }
    mark_subject(layer, request, tint_group(5));
    WRITE(layer->title, "interferers on channel %d, %s", channel,
          band_channel_text(&model->scenario.parameters, channel).text);
    return true;
}
