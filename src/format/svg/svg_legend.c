#include "beamplan/format/svg/svg_legend.h"

#include "beamplan/base/memory.h"
#include "beamplan/format/svg/svg.h"
#include "beamplan/network/demand.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EMPTY = MAX_LEGEND_COLOURS, LIST_WIDTH = 22, LOAD_CLASSES = 5 };

/* Okabe and Ito's seven, which colour-blind readers tell apart, then five of Paul Tol's. */
static const char *const colours[MAX_LEGEND_COLOURS] = {
    "#e69f00", "#56b4e9", "#009e73", "#f0e442", "#0072b2", "#d55e00",
    "#cc79a7", "#999933", "#882255", "#44aa99", "#332288", "#ddcc77",
};

/* Steps of viridis, which grows steadily lighter. */
static const char *const ramp[] = {"#46327e", "#365c8d", "#277f8e", "#1fa187",
                                   "#4ac16d", "#a0da39", "#fde725"};

typedef BitWord ChannelSet[MAX_CHANNEL_WORDS];

static const char *ramp_colour(int step, int steps)
{
    return ramp[steps > 1 ? step * (COUNT_OF(ramp) - 1) / (steps - 1) : COUNT_OF(ramp) - 1];
}

static int lowest_channel(const Scenario *scenario, int beam)
{
    return bits_next(scenario_marks(scenario, beam, MARK_HELD), scenario->words, 0);
}

/* A list too long for the legend ends in dots. */
static bool describe_channels(LegendClass *class, const BitWord *set, int words, Error *error)
{
    Text list = {0};
    channels_format(set, words, &list);
    const char *text = text_string(&list);
    const char *comma = list.length > LIST_WIDTH ? memrchr(text, ',', LIST_WIDTH) : NULL;
    snprintf(class->text, sizeof class->text, "%.*s%s", comma ? (int)(comma - text) : LIST_WIDTH,
             text, comma ? ",\u2026" : "");
    const bool ok = !list.failed || FAIL_MEMORY(error);
    text_free(&list);
    return ok;
}

/* A group is the beams with the same lowest channel. If no two groups share any channel, they are
 * the colours of a reuse pattern, and get letters. */
static bool shade_groups(Legend *legend, const Scenario *scenario, Error *error)
{
    const int words = scenario->words;
    ChannelSet lowest = {0};
    ChannelSet lowest_of[MAX_LEGEND_COLOURS] = {0};
    ChannelSet held_by[MAX_LEGEND_COLOURS] = {0};
    ChannelSet held = {0};
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        if (lowest_channel(scenario, beam) >= 0) {
            bits_put(lowest, lowest_channel(scenario, beam), true);
        }
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const int first = lowest_channel(scenario, beam);
        int rank = 0;
        FOR_EACH_BIT (channel, lowest, words) {
            rank += channel < first;
        }
        const int index = rank % MAX_LEGEND_COLOURS;
        FOR_EACH_CARRIER (channel, scenario, beam) {
            legend->beams[beam].class_index = index;
            bits_put(lowest_of[index], first, true);
            bits_put(held_by[index], channel, true);
            bits_put(held, channel, true);
        }
    }
    int counted = 0;
    for (int i = 0; i < MAX_LEGEND_COLOURS; i++) {
        counted += bits_size(held_by[i], words);
    }
    const bool reuse =
        bits_size(lowest, words) <= MAX_LEGEND_COLOURS && counted == bits_size(held, words);
    snprintf(legend->heading, LEGEND_TEXT_SIZE, "%s", reuse ? "Channels" : "Lowest channel");
    for (int i = 0; i < MAX_LEGEND_COLOURS; i++) {
        legend->classes[i].fill = colours[i];
        legend->classes[i].letter[0] = (char)(reuse ? 'A' + i : '\0');
        if (!describe_channels(&legend->classes[i], reuse ? held_by[i] : lowest_of[i], words,
                               error)) {
            return false;
        }
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        LegendBeam *entry = &legend->beams[beam];
        if (entry->class_index != EMPTY && reuse) {
            entry->note[0] = legend->classes[entry->class_index].letter[0];
        } else if (entry->class_index != EMPTY) {
            snprintf(entry->note, LEGEND_NOTE_SIZE, "ch %d", lowest_channel(scenario, beam));
        }
    }
    return true;
}

static void shade_channel(Legend *legend, const Scenario *scenario, int channel)
{
    enum { HOLDS, CROSS_POLAR, BANNED };
    const int twin = channel_twin(&scenario->parameters, channel);
    snprintf(legend->heading, LEGEND_TEXT_SIZE, "Channel %d", channel);
    legend->classes[HOLDS] = (LegendClass){colours[0], "H", "held", 0};
    legend->classes[CROSS_POLAR] = (LegendClass){colours[1], "X", "held cross-polar", 0};
    legend->classes[BANNED] = (LegendClass){colours[6], "B", "banned", 0};
    snprintf(legend->classes[EMPTY].text, LEGEND_TEXT_SIZE, "not held");
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        LegendBeam *entry = &legend->beams[beam];
        entry->class_index = scenario_marked(scenario, beam, MARK_HELD, channel) ? HOLDS
                             : twin >= 0 && scenario_marked(scenario, beam, MARK_HELD, twin)
                                 ? CROSS_POLAR
                             : scenario_marked(scenario, beam, MARK_BANNED, channel) ? BANNED
                                                                                     : EMPTY;
        entry->note[0] = legend->classes[entry->class_index].letter[0];
    }
}

/* NaN with no carriers. */
static double worst_sinr_db(const Model *model, int beam)
{
    const int channel = model_worst_channel(model, beam);
    return channel < 0 ? NAN : fmax(model_sinr_db(model, beam, channel), -999);
}

static void shade_sinr(Legend *legend, const Model *model)
{
    double low_db = INFINITY;
    double high_db = -INFINITY;
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        low_db = fmin(low_db, worst_sinr_db(model, beam));
        high_db = fmax(high_db, worst_sinr_db(model, beam));
    }
    snprintf(legend->heading, LEGEND_TEXT_SIZE, "Worst SINR, dB");
    if (low_db > high_db) {
        return;
    }
    const double step_db = plot_round_step(fmax((high_db - low_db) / (COUNT_OF(ramp) - 1), 0.1));
    const double first = floor(low_db / step_db);
    const int steps = (int)(floor(high_db / step_db) - first) + 1;
    for (int i = 0; i < steps; i++) {
        legend->classes[i].fill = ramp_colour(i, steps);
        snprintf(legend->classes[i].text, LEGEND_TEXT_SIZE, "%g to %g", (first + i) * step_db,
                 (first + i + 1) * step_db);
    }
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        const double sinr_db = worst_sinr_db(model, beam);
        if (!isnan(sinr_db)) {
            legend->beams[beam].class_index = (int)(floor(sinr_db / step_db) - first);
            snprintf(legend->beams[beam].note, LEGEND_NOTE_SIZE, "%.1f", sinr_db);
        }
    }
}

static void shade_load(Legend *legend, const Scenario *scenario)
{
    static const char *const names[LOAD_CLASSES] = {"under 25 %", "25 to 50 %", "50 to 75 %",
                                                    "75 % or more", "all"};
    const double carrier_rate_bps = demand_carrier_rate_bps(scenario);
    snprintf(legend->heading, LEGEND_TEXT_SIZE, "Demand served");
    snprintf(legend->classes[EMPTY].text, LEGEND_TEXT_SIZE, "no demand");
    for (int i = 0; i < LOAD_CLASSES; i++) {
        legend->classes[i].fill = ramp_colour(i, LOAD_CLASSES);
        snprintf(legend->classes[i].text, LEGEND_TEXT_SIZE, "%s", names[i]);
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const int held = scenario_carriers(scenario, beam);
        const int demand = demand_carriers(scenario, beam, carrier_rate_bps);
        if (demand > 0) {
            legend->beams[beam].class_index = int_min(held, demand) * (LOAD_CLASSES - 1) / demand;
            snprintf(legend->beams[beam].note, LEGEND_NOTE_SIZE, "%d/%d", held, demand);
        }
    }
}

bool legend_init(Legend *legend, const Scenario *scenario, const Model *model, Shading shading,
                 int channel, Error *error)
{
    const int beams = scenario->beam_count;
    *legend = (Legend){.classes[EMPTY] = {.fill = "#ffffff", .text = "no carrier"},
                       .beams = NEW_ARRAY(LegendBeam, beams)};
    if (!legend->beams) {
        return FAIL_MEMORY(error);
    }
    for (int beam = 0; beam < beams; beam++) {
        legend->beams[beam].class_index = EMPTY;
    }
    if (shading == SHADE_CHANNEL) {
        shade_channel(legend, scenario, channel);
    } else if (shading == SHADE_SINR && model) {
        shade_sinr(legend, model);
    } else if (shading == SHADE_LOAD) {
        shade_load(legend, scenario);
    } else if (!shade_groups(legend, scenario, error)) {
        return false;
    }
    for (int beam = 0; beam < beams; beam++) {
        legend->classes[legend->beams[beam].class_index].beams++;
    }
    return true;
}

void legend_free(Legend *legend)
{
    free(legend->beams);
    legend->beams = NULL;
}
