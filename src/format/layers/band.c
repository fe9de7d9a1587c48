#include "beamplan/format/layers/band.h"

#include "beamplan/base/maths.h"

#include <stdio.h>

/* A step that gives more carriers than this, and over a third of all, has made another plan. */
enum { FEW_CARRIERS = 24 };

static const BitWord no_channels[MAX_CHANNEL_WORDS];

const char *band_use_name(BandUse use)
{
    static const char *const names[USE_COUNT] = {
        [USE_FREE] = "free",      [USE_SOME] = "some held",     [USE_MOST] = "most held",
        [USE_HELD] = "held",      [USE_BANNED] = "banned",      [USE_PINNED] = "pinned",
        [USE_LOST] = "just lost", [USE_GAINED] = "just gained",
    };
    return names[use];
}

Strip band_strip(const Scenario *scenario, const Scenario *baseline, int beam)
{
    const BitWord *held = scenario_marks(scenario, beam, MARK_HELD);
    const int earlier =
        baseline ? scenario_find_near(baseline, scenario->beams[beam].name, beam) : -1;
    return (Strip){held, scenario_marks(scenario, beam, MARK_PINNED),
                   scenario_marks(scenario, beam, MARK_BANNED),
                   !baseline     ? held
                   : earlier < 0 ? no_channels
                                 : scenario_marks(baseline, earlier, MARK_HELD)};
}

const Scenario *band_baseline(const Scenario *scenario, const Scenario *previous)
{
    if (previous->beam_count == 0 || !scenario_is_planned(previous) ||
        previous->parameters.band.channels != scenario->parameters.band.channels ||
        previous->parameters.band.polarisations != scenario->parameters.band.polarisations) {
        return NULL;
    }
    long held = 0;
    long gained = 0;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const Strip strip = band_strip(scenario, previous, beam);
        for (int word = 0; word < scenario->words; word++) {
            held += bits_size(&strip.held[word], 1);
            gained += bits_size(&(BitWord){strip.held[word] & ~strip.held_before[word]}, 1);
        }
    }
    return gained > FEW_CARRIERS && 3 * gained > held ? NULL : previous;
}

BandUse strip_holding(const Strip *strip, int first, int end)
{
    int count = 0;
    for (int channel = first; channel < end; channel++) {
        count += bits_has(strip->held, channel);
    }
    return count == 0                ? USE_FREE
           : count == end - first    ? USE_HELD
           : 2 * count < end - first ? USE_SOME
                                     : USE_MOST;
}

static BandUse mark_at(const Strip *strip, int channel)
{
    const bool held = bits_has(strip->held, channel);
    if (bits_has(strip->pinned, channel)) {
        return USE_PINNED;
    }
    if (bits_has(strip->banned, channel)) {
        return USE_BANNED;
    }
    return held == bits_has(strip->held_before, channel) ? USE_FREE : held ? USE_GAINED : USE_LOST;
}

BandUse strip_use(const Strip *strip, int first, int end)
{
    BandUse use = strip_holding(strip, first, end);
    for (int channel = first; channel < end; channel++) {
        const BandUse mark = mark_at(strip, channel);
        use = mark > use ? mark : use;
    }
    return use;
}

NumberText band_range_text(const Parameters *parameters, int first, int last)
{
    const int decimals =
        (int)fmin(fmax(ceil(-log10(parameters->band.spacing_hz / 1e6) - 1e-9), 0), 6);
    const LinkDirection direction = parameters->link.direction;
    NumberText text;
    snprintf(text.text, sizeof text.text, first == last ? "%.*f" : "%.*f-%.*f", decimals,
             channel_frequency_hz(parameters, direction, first) / 1e6, decimals,
             channel_frequency_hz(parameters, direction, last) / 1e6);
    return text;
}

NumberText band_channel_text(const Parameters *parameters, int channel)
{
    NumberText text;
    snprintf(text.text, sizeof text.text, "%.30s MHz%s",
             band_range_text(parameters, channel, channel).text,
             parameters->band.polarisations == 1   ? ""
             : channel < parameters->band.channels ? ", pol. 1"
                                                   : ", pol. 2");
    return text;
}
