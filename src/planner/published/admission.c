#include "admission.h"

#include "beamplan/base/memory.h"

#include <assert.h>
#include <stdlib.h>

/* A source is faint if it adds under this share of the limit to a victim. Any value gives the same
 * plans; it only sets how much work is saved. */
static const double faint_share = 1.0 / 128;

/* Covers the rounding of a threat to single precision. */
static const double threat_margin = 1e-6;

enum { SOURCES_BETWEEN_POLLS = 64 };

static BitWord *row_of(const Admission *admission, BitWord *matrix, int beam)
{
    return &matrix[beam * admission->model->scenario.words];
}

static bool is_clear(const Admission *admission, int beam, int channel)
{
    return bits_has(row_of(admission, admission->clear, beam), channel);
}

static void close_channel(Admission *admission, int beam, int channel)
{
    admission->open_counts[beam] -= bits_has(admission_open(admission, beam), channel);
    bits_put(row_of(admission, admission->open, beam), channel, false);
    bits_put(row_of(admission, admission->clear, beam), channel, false);
}

static void close_if_unaffordable(Admission *admission, int beam)
{
    const size_t bytes = (size_t)admission->model->scenario.words * sizeof(BitWord);
    if (rules_budget(admission->model, beam, 1) != RULE_NONE) {
        memset(row_of(admission, admission->open, beam), 0, bytes);
        memset(row_of(admission, admission->clear, beam), 0, bytes);
        admission->open_counts[beam] = 0;
    }
}

/* Opens the clear channels that plan.blocks allows: all, or else those beside a carrier. */
static void open_clear(Admission *admission, int beam)
{
    const Scenario *scenario = &admission->model->scenario;
    const int most = scenario->parameters.plan.blocks;
    const bool any = most == 0 || rules_count_blocks(scenario, beam) < most;
    const BitWord *held = scenario_marks(scenario, beam, MARK_HELD);
    BitWord *open = row_of(admission, admission->open, beam);
    for (int word = 0; word < scenario->words; word++) {
        const BitWord beside = held[word] << 1 | held[word] >> 1 |
                               (word > 0 ? held[word - 1] >> (WORD_BITS - 1) : 0) |
                               (word + 1 < scenario->words ? held[word + 1] << (WORD_BITS - 1) : 0);
        open[word] = row_of(admission, admission->clear, beam)[word] & (any ? ~(BitWord)0 : beside);
    }
    /* Where the polarisations meet, a bit beside another is no channel beside it. */
    const int second = scenario->parameters.band.channels;
    for (int channel = second - 1; !any && channel <= second; channel++) {
        if (channel < admission->model->field.channels && bits_has(open, channel)) {
            bits_put(open, channel, rules_blocks_allow(scenario, beam, channel));
        }
    }
    admission->open_counts[beam] = bits_size(open, scenario->words);
}

static void close_near(Admission *admission, int beam, int channel, int separation)
{
    const ChannelRange range =
        channels_within(&admission->model->scenario.parameters, channel, separation);
    for (int near = range.first; near <= range.last; near++) {
        close_channel(admission, beam, near);
    }
}

static float *threats_to(const Admission *admission, Carrier victim)
{
    const Model *model = admission->model;
    const size_t cell =
        (size_t)victim.channel * (size_t)model->scenario.beam_count + (size_t)victim.beam;
    return &admission->threats[cell * (size_t)model->field.layers];
}

/* Closes the channel to each beam that would add more than `room`, and notes the worst left. */
static void screen(Admission *admission, Carrier victim, int channel, const double room[MAX_LAYERS],
                   bool roomy)
{
    const Model *model = admission->model;
    const int layers = model->field.layers;
    const int beams = model->scenario.beam_count;
    const int words = bit_words(beams);
    const BitWord *loud = &admission->loud[victim.beam * words];
    float *threats = threats_to(admission, victim);
    for (int beam = roomy ? bits_next(loud, words, 0) : 0; beam >= 0 && beam < beams;
         beam = roomy ? bits_next(loud, words, beam + 1) : beam + 1) {
        if (!is_clear(admission, beam, channel)) {
            continue;
        }
        double added[MAX_LAYERS];
        bool harms = false;
        for (int layer = 0; layer < layers; layer++) {
            added[layer] = rules_coupling(model, victim, (Carrier){beam, channel}, layer);
            harms |= added[layer] > room[layer];
        }
        if (harms) {
            close_channel(admission, beam, channel);
            continue;
        }
        for (int layer = 0; layer < layers; layer++) {
            const float threat = (float)(added[layer] * (1 + threat_margin));
            threats[layer] = threat > threats[layer] ? threat : threats[layer];
        }
    }
}

static void protect(Admission *admission, Carrier victim, bool is_new)
{
    const Model *model = admission->model;
    float *threats = threats_to(admission, victim);
    double room[MAX_LAYERS] = {0};
    bool threatened = is_new;
    bool roomy = true;
    for (int layer = 0; layer < model->field.layers; layer++) {
        const double spare =
            model_safe_nsr(model) - model_layer_nsr(model, victim.beam, victim.channel, layer);
        room[layer] = spare > 0 ? spare : 0;
        threatened |= threats[layer] > room[layer];
        roomy &= room[layer] >= admission->faint;
    }
    if (!threatened || rules_is_lost(model, victim)) {
        return;
    }
    for (int layer = 0; layer < model->field.layers; layer++) {
        threats[layer] = roomy ? admission->faint : 0;
    }
    const int twin = channel_twin(&model->scenario.parameters, victim.channel);
    screen(admission, victim, victim.channel, room, roomy);
    if (twin >= 0) {
        screen(admission, victim, twin, room, roomy);
    }
}

static bool find_loud(const Admission *admission, const Job *job, Error *error)
{
    const Model *model = admission->model;
    const int beams = model->scenario.beam_count;
    const int layers = model->field.layers;
    const int words = bit_words(beams);
    for (int source = 0; source < beams; source++) {
        if (source % SOURCES_BETWEEN_POLLS == 0 && !job_continue(job, "planning", 0, error)) {
            return false;
        }
        bits_put(&admission->loud[source * words], source, true); /* across polarisations */
        for (int victim = 0; victim < beams; victim++) {
            for (int layer = 0; layer < layers; layer++) {
                if (coupling_between(&model->coupling, victim, source, layer) > admission->faint) {
                    bits_put(&admission->loud[victim * words], source, true);
                }
            }
        }
    }
    return true;
}

bool admission_init(Admission *admission, Model *model, const Job *job, Error *error)
{
    const Scenario *scenario = &model->scenario;
    const int beams = scenario->beam_count;
    *admission = (Admission){
        .model = model,
        .open = NEW_ARRAY(BitWord, beams * scenario->words),
        .open_counts = NEW_ARRAY(int, beams),
        .clear = NEW_ARRAY(BitWord, beams * scenario->words),
        .threats = NEW_ARRAY(float, (long)model->field.channels *beams * model->field.layers),
        .loud = NEW_ARRAY(BitWord, beams * bit_words(beams)),
        .faint = (float)(model->nsr_limit * faint_share),
    };
    if (!admission->open || !admission->open_counts || !admission->clear || !admission->threats ||
        !admission->loud) {
        return FAIL_MEMORY(error);
    }
    if (!find_loud(admission, job, error)) {
        return false;
    }
    for (int channel = 0; channel < model->field.channels; channel++) {
        for (int beam = 0; beam < beams; beam++) {
            if (!model_holds(model, beam, channel) && !beam_is_off(&scenario->beams[beam]) &&
                model_nsr(model, beam, channel) <= model_safe_nsr(model) &&
                rules_clash(model, beam, channel).rule == RULE_NONE) {
                bits_put(row_of(admission, admission->clear, beam), channel, true);
            }
        }
    }
    for (int beam = 0; beam < beams; beam++) {
        open_clear(admission, beam);
        close_if_unaffordable(admission, beam);
    }
    for (int beam = 0; beam < beams; beam++) {
        FOR_EACH_CARRIER (channel, scenario, beam) {
            protect(admission, (Carrier){beam, channel}, true);
        }
    }
    return true;
}

void admission_free(Admission *admission)
{
    free(admission->open);
    free(admission->open_counts);
    free(admission->clear);
    free(admission->threats);
    free(admission->loud);
    *admission = (Admission){0};
}

/* After `beam` has gained a carrier. */
static void keep_payload_rules(Admission *admission, int beam)
{
    const Scenario *scenario = &admission->model->scenario;
    if (scenario->parameters.plan.blocks > 0) {
        open_clear(admission, beam);
    }
    close_if_unaffordable(admission, beam);
    for (int other = 0;
         !isnan(scenario->parameters.payload.power_w) && other < scenario->beam_count; other++) {
        if (admission->open_counts[other] > 0) {
            close_if_unaffordable(admission, other);
        }
    }
}

void admission_add(Admission *admission, int beam, int channel)
{
    Model *model = admission->model;
    const NeighbourList *list = &model->neighbours.lists[beam];
    const int reached[] = {channel, channel_twin(&model->scenario.parameters, channel)};
    assert(bits_has(admission_open(admission, beam), channel));
    model_add(model, beam, channel);
    keep_payload_rules(admission, beam);
    close_near(admission, beam, channel, model->scenario.parameters.plan.guard);
    for (int i = 0; i < list->count; i++) {
        close_near(admission, list->items[i].beam, channel, list->items[i].separation);
    }
    for (int side = 0; !coupling_is_silent(&model->coupling) && side < 2 && reached[side] >= 0;
         side++) {
        for (int other = 0; other < model->scenario.beam_count; other++) {
            if (is_clear(admission, other, reached[side]) &&
                model_nsr(model, other, reached[side]) > model_safe_nsr(model)) {
                close_channel(admission, other, reached[side]);
            }
        }
        for (int i = 0; i < model->field.holder_counts[reached[side]]; i++) {
            const Carrier victim = {field_holders(&model->field, reached[side])[i], reached[side]};
            protect(admission, victim, side == 0 && victim.beam == beam);
        }
    }
}
