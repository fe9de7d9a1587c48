#include "beamplan/planner/window/window.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/vectors.h"
#include "beamplan/model/rules.h"
#include "work.h"

#include <assert.h>
#include <stdlib.h>

enum { LINE_FLOATS = 16 }; /* in a line of the cache */

bool window_init(Window *window, const WindowContext *context, Error *error)
{
    const Model *model = context->model;
    const int beams = model->scenario.beam_count;
    /* An odd number of cache lines, so that the slots of one beam spread over the cache. */
    const int row =
        ((beams * model->field.layers + 2 * FLOAT_LANES) / LINE_FLOATS | 1) * LINE_FLOATS;
    *window = (Window){
        .context = context,
        .holders = NEW_ARRAY(BitWord, WINDOW_SLOTS * bit_words(beams)),
        .nsrs = array_new_large(WINDOW_SLOTS * (size_t)row, sizeof(float)),
        .needy = NEW_ARRAY(int, beams),
        .listed = NEW_ARRAY(bool, beams),
        .beam_words = bit_words(beams),
        .row = row,
        .layers = model->field.layers,
        .dual = model->scenario.parameters.band.polarisations == 2,
    };
    return (window->holders && window->nsrs && window->needy && window->listed) ||
           FAIL_MEMORY(error);
}

void window_free(Window *window)
{
    free(window->holders);
    free(window->nsrs);
    free(window->needy);
    free(window->listed);
    *window = (Window){0};
}

static bool holds_outside(const Model *model, int beam, int channel, int separation,
                          ChannelRange run)
{
    const ChannelRange range = channels_within(&model->scenario.parameters, channel, separation);
    for (int near = range.first; near <= range.last; near++) {
        if ((near < run.first || near > run.last) && model_holds(model, beam, near)) {
            return true;
        }
    }
    return false;
}

static bool clashes_outside(const WindowContext *context, int beam, int channel, ChannelRange run)
{
    const Model *model = context->model;
    if (int_min(channel - run.first, run.last - channel) >= context->split.frozen) {
        return false;
    }
    FOR_EACH_CONFLICT (conflict, context->conflicts, beam) {
        if (conflict->separation > 1 &&
            holds_outside(model, conflict->beam, channel, conflict->separation, run)) {
            return true;
        }
    }
    return holds_outside(model, beam, channel, model->scenario.parameters.plan.guard, run);
}

static ChannelRange run_around(const WindowLayout *layout, int slot)
{
    int first = slot;
    int last = slot;
    while (first > 0 && layout->channels[first - 1] >= 0) {
        first--;
    }
    while (last + 1 < WINDOW_SLOTS && layout->channels[last + 1] >= 0) {
        last++;
    }
    return (ChannelRange){layout->channels[first], layout->channels[last]};
}

static void load_slot(Window *window, const WindowLayout *layout, int slot)
{
    const WindowContext *context = window->context;
    const Model *model = context->model;
    const int channel = layout->channels[slot];
    const ChannelRange run = run_around(layout, slot);
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        BeamSlots *own = &window->beams[beam];
        const bool movable = !context->movable || context->movable[beam];
        bool quiet = true;
        for (int layer = 0; layer < window->layers; layer++) {
            window_nsrs(window, beam, slot)[layer] =
                (float)model_layer_nsr(model, beam, channel, layer);
            quiet &= model_layer_noise(model, beam, channel, layer) <= context->limit;
        }
        if (model_holds(model, beam, channel)) {
            const bool locked = !movable || model_pinned(model, beam, channel);
            own->held |= slot_bit(slot);
            own->locked |= locked ? slot_bit(slot) : 0;
            bits_put(&window->holders[slot * window->beam_words], beam,
                     !locked || !rules_is_lost(model, (Carrier){beam, channel}));
        }
        if (movable && quiet && !scenario_marked(&model->scenario, beam, MARK_BANNED, channel) &&
            (context->split.frozen == 0 || !clashes_outside(context, beam, channel, run))) {
            own->allowed |= slot_bit(slot);
        }
    }
}

static void load_joins(const Window *window, const WindowLayout *layout, int slot)
{
    const Model *model = window->context->model;
    const int channel = layout->channels[slot];
    const ChannelRange run = run_around(layout, slot);
    const ChannelRange beside = channels_within(&model->scenario.parameters, channel, 2);
    assert(run.last - run.first < WINDOW_SLOTS && run.first <= channel && channel <= run.last);
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        if (beside.first < run.first && model_holds(model, beam, beside.first)) {
            window->blocks[beam].joined_below |= slot_bit(slot);
        }
        if (beside.last > run.last && model_holds(model, beam, beside.last)) {
            window->blocks[beam].joined_above |= slot_bit(slot);
        }
    }
}

static void note_need(Window *window, int beam)
{
    if (window->beams[beam].spare > 0 && window->beams[beam].allowed && !window->listed[beam]) {
        window->listed[beam] = true;
        window->needy[window->needy_count++] = beam;
    }
}

void window_load(Window *window, const WindowLayout *layout, WindowShare share)
{
    window->beams = share.beams;
    window->blocks = share.blocks;
    window->spare_w = share.spare_w;
    window->needy_count = 0;
    window->work = 0;
    memset(window->holders, 0, WINDOW_SLOTS * (size_t)window->beam_words * sizeof(BitWord));
    for (int slot = 0; slot < WINDOW_SLOTS; slot++) {
        if (layout->channels[slot] >= 0) {
            load_slot(window, layout, slot);
            if (window->blocks) {
                load_joins(window, layout, slot);
            }
        }
    }
    for (int beam = 0; beam < window->context->model->scenario.beam_count; beam++) {
        if (window->blocks) {
            window->blocks[beam].most +=
                window_blocks(&window->blocks[beam], window->beams[beam].held);
        }
        window->listed[beam] = false;
        note_need(window, beam);
    }
}

/* Whole vectors, then the ragged end of each run with its spare lanes scaled by zero. */
static ALWAYS_INLINE int add_runs(float *nsrs, const float *row, const Vicinity *vicinity,
                                  int layers, float factor)
{
    static const float ramp[2 * FLOAT_LANES] = {1, 1, 1, 1, 1, 1, 1, 1};
    int vectors = 0;
    for (int i = 0; i < vicinity->run_count; i++) {
        int at = vicinity->runs[i].first * layers;
        const int end = at + vicinity->runs[i].count * layers;
        for (; at + FLOAT_LANES < end; at += FLOAT_LANES, vectors++) {
            *(Floats *)&nsrs[at] += factor * *(const Floats *)&row[at];
        }
        *(Floats *)&nsrs[at] +=
            factor * *(const Floats *)&ramp[FLOAT_LANES - (end - at)] * *(const Floats *)&row[at];
    }
    return vectors + WORK_RUN * vicinity->run_count;
}

static WITH_AVX2 int add_runs_avx2(float *nsrs, const float *row, const Vicinity *vicinity,
                                   int layers, float factor)
{
    return add_runs(nsrs, row, vicinity, layers, factor);
}

static void radiate(Window *window, int beam, int slot, float factor)
{
    const WindowContext *context = window->context;
    const float *row = coupling_row(&context->rows, beam);
    const Vicinity *vicinity = &context->vicinities.beams[beam];
    float *nsrs = window_nsrs(window, 0, slot);
    window->work += context->vectors ? add_runs_avx2(nsrs, row, vicinity, window->layers, factor)
                                     : add_runs(nsrs, row, vicinity, window->layers, factor);
}

void window_flip(Window *window, int beam, int slot)
{
    const Model *model = window->context->model;
    BeamSlots *own = &window->beams[beam];
    const int sign = own->held & slot_bit(slot) ? -1 : 1;
    assert(sign > 0 ? own->allowed & slot_bit(slot) : !(own->locked & slot_bit(slot)));
    own->held ^= slot_bit(slot);
    if (isfinite(window->spare_w)) {
        window->spare_w -= sign * model_carrier_w(model, beam);
    }
    own->spare -= sign;
    own->surplus += sign;
    bits_put(&window->holders[slot * window->beam_words], beam, sign > 0);
    note_need(window, beam);
    radiate(window, beam, slot, (float)sign);
    if (window->dual) {
        const float factor = (float)(sign * model->cross_polar);
        radiate(window, beam, slot ^ TWIN_SLOTS, factor);
        for (int layer = 0; layer < window->layers; layer++) {
            window_nsrs(window, beam, slot ^ TWIN_SLOTS)[layer] +=
                factor * (float)coupling_across(&model->coupling, beam, beam, layer);
        }
    }
}
