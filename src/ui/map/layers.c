#include "beamplan/ui/map/layers.h"

#include "beamplan/base/memory.h"
#include "beamplan/model/interferers.h"
#include "beamplan/model/ring.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_LIST = 14 }; /* of a group's channels in the legend; it is cut at a comma */

static const Paint blank = {INK_FAINT, '.', "", -1e3F};

static void add_legend(Layer *layer, Role role, const char *symbols, const char *format, ...)
    PRINTF_LIKE(4);

static void add_legend(Layer *layer, Role role, const char *symbols, const char *format, ...)
{
    if (layer->legend_count < MAX_LEGEND_ENTRIES) {
        LegendEntry *entry = &layer->legend[layer->legend_count++];
        va_list arguments;
        va_start(arguments, format);
        entry->role = role;
        snprintf(entry->symbols, sizeof entry->symbols, "%s", symbols);
        vsnprintf(entry->text, sizeof entry->text, format, arguments);
        va_end(arguments);
    }
}

static void note_held(Paint *paint, const Scene *scene, int beam)
{
    const Model *model = scene->model;
    snprintf(paint->value, sizeof paint->value,
             beam_is_open(&model->scenario.beams[beam]) ? "%d" : "%d/%d",
             scene->figures[beam].carriers, model->demand[beam]);
}

/* Of one channel. */
typedef struct {
    int leader; /* whose paint a beam takes if this is its lowest channel */
    bool leads;
    Paint paint;
} Group;

/* The beam's carrier of lowest frequency, or -1. Neighbours share no channel, so they differ. */
static int leading_channel(const Scene *scene, int beam)
{
    const int lowest = scene->figures[beam].lowest_channel;
    return lowest < 0 || model_holds(scene->model, beam, lowest)
               ? lowest
               : channel_twin(&scene->scenario->parameters, lowest);
}

/* In a regular plan a beam stays in its group when an edit takes its lowest channel: each channel
 * belongs with the one that leads most of its holders (Boyer and Moore's majority vote). */
static int group_leader(const Scene *scene, int channel)
{
    const Field *field = &scene->model->field;
    int leader = channel;
    for (int i = 0, votes = 0; i < field->holder_counts[channel]; i++) {
        const int vote = leading_channel(scene, field_holders(field, channel)[i]);
        leader = votes == 0 ? vote : leader;
        votes += vote == leader ? 1 : -1;
    }
    return leader;
}

static void describe_group(Layer *layer, const Scenario *scenario, const Group *groups, int leader)
{
    const Paint paint = groups[leader].paint;
    BitWord members[MAX_CHANNEL_WORDS] = {0};
    Text channels = {0};
    for (int channel = 0; channel < channel_count(&scenario->parameters); channel++) {
        bits_put(members, channel, groups[channel].leader == leader);
    }
    channels_format(members, scenario->words, &channels);
    const char *list = text_string(&channels);
    const char *cut = channels.length > LONGEST_LIST ? strchr(list, ',') : NULL;
    for (const char *next;
         cut && (next = strchr(cut + 1, ',')) && next - list < LONGEST_LIST - 3;) {
        cut = next;
    }
    add_legend(layer, paint.role, (char[]){paint.symbol, '\0'}, "%.*s%s",
               cut ? (int)(cut - list) : (int)channels.length, list, cut ? ",..." : "");
    text_free(&channels);
}

/* A letter is a frequency, and it is small on the second polarisation. */
static void name_groups(Layer *layer, const Scene *scene, Group *groups)
{
    const Parameters *parameters = &scene->scenario->parameters;
    const int frequencies = parameters->band.channels;
    for (int frequency = 0, letter = 0, count = 0; frequency < frequencies; frequency++) {
        const int before = count;
        for (int channel = frequency; channel < channel_count(parameters); channel += frequencies) {
            Group *group = &groups[channel];
            group->paint = (Paint){.role = theme_group(count),
                                   (char)((channel == frequency ? 'A' : 'a') + letter % 26)};
            if (group->leads && count++ < MAX_LEGEND_ENTRIES) {
                describe_group(layer, scene->scenario, groups, channel);
            }
        }
        letter += count > before;
    }
}

static void paint_groups(Layer *layer, const Scene *scene)
{
    if (!scene->model) {
        layer->title[0] = '\0';
        return;
    }
    const Scenario *scenario = scene->scenario;
    const int channels = channel_count(&scenario->parameters);
    const bool regular = strcmp(scenario->method, "regular") == 0;
    Group *groups = NEW_ARRAY(Group, channels);
    if (!groups) {
        return;
    }
    for (int channel = 0; channel < channels; channel++) {
        groups[channel].leader = regular ? group_leader(scene, channel) : channel;
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const int channel = leading_channel(scene, beam);
        if (channel >= 0) {
            groups[groups[channel].leader].leads = true;
        }
    }
    name_groups(layer, scene, groups);
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const int channel = leading_channel(scene, beam);
        layer->paints[beam] = channel < 0 ? blank : groups[groups[channel].leader].paint;
        note_held(&layer->paints[beam], scene, beam);
    }
    free(groups);
    if (scene->totals.starved > 0) {
        add_legend(layer, blank.role, ".", "no carrier");
    }
    snprintf(layer->title, sizeof layer->title, "%s%s",
             regular ? "channel groups" : "lowest channel",
             scenario->parameters.band.polarisations == 2 ? ", A/a by polarisation" : "");
}

static void paint_channel(Layer *layer, const Scene *scene)
{
    const Model *model = scene->model;
    const int channel = scene->channel;
    const int twin = channel_twin(&model->scenario.parameters, channel);
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        Paint *paint = &layer->paints[beam];
        const Rule rule = model_holds(model, beam, channel)
                              ? RULE_DEMAND
                              : rules_admit(model, beam, channel).rule;
        *paint = rule == RULE_DEMAND                           ? (Paint){theme_group(0), 'H', "", 1}
                 : rule == RULE_NONE                           ? (Paint){theme_group(1), '+', "", 2}
                 : rule == RULE_BAN                            ? (Paint){FILL_ALARM, 'x', "", 3}
                 : twin >= 0 && model_holds(model, beam, twin) ? (Paint){FILL_QUIET, 'h', "", 0}
                                                               : blank;
        snprintf(paint->value, sizeof paint->value, "%.1f dB", model_sinr_db(model, beam, channel));
    }
    add_legend(layer, theme_group(0), "H", "holds");
    add_legend(layer, theme_group(1), "+", "admissible");
    add_legend(layer, FILL_ALARM, "x", "banned");
    add_legend(layer, blank.role, ".", "blocked");
    if (twin >= 0) {
        add_legend(layer, FILL_QUIET, "h", "holds %d, cross-polar", twin);
    }
    snprintf(layer->title, sizeof layer->title, "channel %d", channel);
}

static void paint_margin(Layer *layer, const Scene *scene)
{
    static const int levels[] = {0, 1, 2, 2, 3, 3, 4, 4, 4, 4};
    static const char *const ranges[HEAT_FILLS] = {"0", "1", "2-3", "4-5", "6-9"};
    for (int beam = 0; beam < scene->scenario->beam_count; beam++) {
        const double margin_db = scene_measure(scene, beam, MEASURE_MARGIN);
        Paint *paint = &layer->paints[beam];
        if (!isnan(margin_db)) {
            const int digit = (int)fmin(fmax(margin_db, 0), 9);
            *paint = margin_db < 0
                         ? (Paint){.role = FILL_ALARM, '-'}
                         : (Paint){.role = theme_heat(levels[digit]), (char)('0' + digit)};
            paint->importance = (float)-margin_db;
            snprintf(paint->value, sizeof paint->value, "%+.2f dB", margin_db);
        }
    }
    add_legend(layer, FILL_ALARM, "-", "under");
    for (int level = 0; level < HEAT_FILLS; level++) {
        add_legend(layer, theme_heat(level), ranges[level], "%s",
                   level == HEAT_FILLS - 1 ? "whole dB to spare" : "");
    }
    snprintf(layer->title, sizeof layer->title, "SINR margin");
}

/* What a beam asks for or, if it states no demand, what it has. */
static int load_of(const Scene *scene, int beam)
{
    return scene->figures[beam].carriers + (int)scene_measure(scene, beam, MEASURE_UNMET);
}

static void paint_load(Layer *layer, const Scene *scene)
{
    const int beams = scene->scenario->beam_count;
    int most = 1;
    for (int beam = 0; beam < beams; beam++) {
        most = int_max(most, load_of(scene, beam));
    }
    const int step = (most + HEAT_FILLS - 1) / HEAT_FILLS;
    for (int beam = 0; beam < beams; beam++) {
        const int load = load_of(scene, beam);
        const int level = (load - 1) / step;
        const bool short_of_demand = load > scene->figures[beam].carriers;
        if (load > 0) {
            layer->paints[beam] =
                (Paint){theme_heat(level), (char)(short_of_demand ? 'A' + level : 'a' + level), "",
                        (float)load};
        }
        note_held(&layer->paints[beam], scene, beam);
    }
    for (int level = 0; level * step < most; level++) {
        add_legend(layer, theme_heat(level), (char[]){(char)('a' + level), '\0'},
                   step == 1 ? "%d" : "%d-%d", level * step + 1, (level + 1) * step);
    }

    snprintf(layer->title, sizeof layer->title, "load in carriers, capital if unmet");
}

static void paint_ring(Layer *layer, const Scene *scene)
{
    const Payload *payload = &scene->model->payload;
    const Direction axis = payload->cells[scene->selected].points[CELL_CENTRE];
    const double reach_rad = ring_reach_rad(payload, scene->selected);
    for (int beam = 0; beam < payload->cell_count; beam++) {
        const double angle_rad = angle_between_rad(axis, payload->cells[beam].points[CELL_CENTRE]);
        /* The other's reach is slow to find, and can only lower the coefficient. */
        if (ring_kvv(angle_rad, reach_rad, reach_rad) <= payload->parameters.ring.min) {
            continue;
        }
        const double kvv = ring_kvv(angle_rad, reach_rad, ring_reach_rad(payload, beam));
        Paint *paint = &layer->paints[beam];
        *paint = ring_admits(&payload->parameters, kvv) ? (Paint){theme_group(1), 'o', "", 1}
                 : kvv > payload->parameters.ring.min   ? (Paint){theme_group(5), 'x', "", 2}
                                                        : blank;
        snprintf(paint->value, sizeof paint->value, "KVV %.2f", kvv);
    }
    layer->paints[scene->selected] = (Paint){theme_group(3), '@', "", 3};
    add_legend(layer, theme_group(1), "o", "in the ring");
    add_legend(layer, theme_group(5), "x", "too near");
    add_legend(layer, blank.role, ".", "beyond");
    snprintf(layer->title, sizeof layer->title, "coordination ring");
}

static void paint_interferers(Layer *layer, const Scene *scene)
{
    const Model *model = scene->model;
    const int twin = channel_twin(&model->scenario.parameters, scene->channel);
    const Interferers list = interferers_of(model, (Carrier){scene->selected, scene->channel});
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        if (model_holds(model, beam, scene->channel) ||
            (twin >= 0 && model_holds(model, beam, twin))) {
            layer->paints[beam] = (Paint){FILL_QUIET, 'o', "", 0};
        }
    }
    for (int rank = int_min(list.count, 9) - 1; rank >= 0; rank--) {
        const double share = list.strongest[rank].nsr / list.interference;
        Paint *paint = &layer->paints[list.strongest[rank].carrier.beam];
        *paint =
            (Paint){theme_heat(HEAT_FILLS - 1 - rank / 3), (char)('1' + rank), "", (float)share};
        snprintf(paint->value, sizeof paint->value, "%.1f%%", 100 * share);
    }
    layer->paints[scene->selected] = (Paint){theme_group(5), '@', "", 3};
    add_legend(layer, theme_heat(HEAT_FILLS - 1), "1-3", "%s", "");
    add_legend(layer, theme_heat(HEAT_FILLS - 2), "4-6", "%s", "");
    add_legend(layer, theme_heat(HEAT_FILLS - 3), "7-9", "by strength");
    add_legend(layer, FILL_QUIET, "o", "the rest");
    snprintf(layer->title, sizeof layer->title, "interferers on channel %d", scene->channel);
}

/* Lowest channels make no pattern, and hundreds of them are only confetti. */
MapLayer layer_in_use(const Scene *scene, const View *view)
{
    enum { MOST_BEAMS_FOR_LETTERS = 200 };
    const Scenario *scenario = scene->scenario;
    if (view->layer != LAYER_AUTO) {
        return view->layer;
    }
    return strcmp(scenario->method, "regular") == 0 ||
                   scenario->beam_count <= MOST_BEAMS_FOR_LETTERS
               ? LAYER_GROUPS
               : LAYER_LOAD;
}

bool layer_update(Layer *layer, const Scene *scene, MapLayer kind)
{
    static const struct {
        void (*paint)(Layer *layer, const Scene *scene);
        bool by_beam;
        bool by_channel;
    } painters[LAYER_COUNT] = {
        [LAYER_GROUPS] = {paint_groups, false, false},
        [LAYER_CHANNEL] = {paint_channel, false, true},
        [LAYER_MARGIN] = {paint_margin, false, false},
        [LAYER_LOAD] = {paint_load, false, false},
        [LAYER_RING] = {paint_ring, true, false},
        [LAYER_INTERFERERS] = {paint_interferers, true, true},
    };
    const int beams = scene->scenario->beam_count;
    if (stamp_renew(&layer->stamp, scene->version, (int)kind,
                    painters[kind].by_beam ? scene->selected : 0,
                    painters[kind].by_channel ? scene->channel : 0)) {
        free(layer->paints);
        layer->paints = NEW_ARRAY(Paint, beams);
        layer->legend_count = 0;
        for (int beam = 0; layer->paints && beam < beams; beam++) {
            layer->paints[beam] = blank;
        }
        if (layer->paints) {
            painters[kind].paint(layer, scene);
        }
    }
    return layer->paints != NULL;
}

void layer_free(Layer *layer)
{
    free(layer->paints);
    *layer = (Layer){0};
}
