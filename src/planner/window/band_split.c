#include "beamplan/planner/window/band_split.h"

#include "beamplan/base/maths.h"

/* A band is cut into about this many runs, unless they would be under four times what is frozen
 * between them. One too narrow for that many is left whole. */
enum { USUAL_RUNS = 8, LEAST_RUN_PER_FROZEN = 4 };

BandSplit band_split(const Parameters *parameters, ChannelRange range, int widest_separation,
                     bool whole)
{
    widest_separation = int_max(widest_separation, parameters->plan.blocks > 0 ? 2 : 1);
    const int frequencies = range.last - range.first + 1;
    const bool dual = parameters->band.polarisations == 2;
    const int slots = dual ? TWIN_SLOTS : WINDOW_SLOTS;
    BandSplit split = {
        .first = range.first,
        .frequencies = frequencies,
        .run = frequencies,
        .frozen = int_min(widest_separation, frequencies) - 1,
        .gap = int_min(widest_separation, frequencies) - 1,
        .windows = 1,
        .polarisations = parameters->band.polarisations,
        .twin_offset = parameters->band.channels,
    };
    if ((whole || frequencies < USUAL_RUNS * widest_separation) &&
        frequencies + (dual ? split.gap : 0) <= slots) {
        return split;
    }
    /* Two runs to a window at least, so that carriers can leap across the band. */
    const int longest = int_max(slots / 2 - split.frozen, slots / 4);
    split.run = split.frozen == 0 ? 1
                                  : int_min(longest, int_max(frequencies / USUAL_RUNS,
                                                             LEAST_RUN_PER_FROZEN * split.frozen));
    split.gap = int_min(split.frozen, split.run - 1);
    const int most_runs = frequencies / (split.run + split.frozen) + (split.frozen > 0 ? 2 : 0);
    const int per_pair = 2 * (slots / (split.run + split.gap));
    split.windows = 2 * ((most_runs + per_pair - 1) / per_pair); /* even, to keep two cores busy */
    return split;
}

static void place_run(const BandSplit *split, WindowLayout *layout, int first_slot, int start)
{
    for (int i = int_max(-start, 0); i < split->run && start + i < split->frequencies; i++) {
        for (int side = 0; side < split->polarisations; side++) {
            layout->channels[side * TWIN_SLOTS + first_slot + i] =
                side * split->twin_offset + split->first + start + i;
        }
    }
}

void band_split_deal(const BandSplit *split, Random *random, WindowLayout *layouts)
{
    int starts[MAX_BAND_CHANNELS];
    int runs = 0;
    for (int window = 0; window < split->windows; window++) {

        for (int slot = 0; slot < WINDOW_SLOTS; slot++) {
            layouts[window].channels[slot] = -1;
        }
    }
    const int period = split->run + split->frozen;
    for (int start = split->windows == 1 ? 0 : -random_below(random, period);
         start < split->frequencies; start += period, runs++) {
        const int place = random_below(random, runs + 1); /* shuffled as they come */
        starts[runs] = place < runs ? starts[place] : start;
        starts[place] = start;
    }
    for (int i = 0; i < runs; i++) {
        place_run(split, &layouts[i % split->windows],
                  i / split->windows * (split->run + split->gap), starts[i]);
    }
}
