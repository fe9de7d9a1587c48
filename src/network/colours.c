#include "beamplan/network/colours.h"

#include "beamplan/base/maths.h"

/* The channels that a block leaves empty at its top, for the spacing rules. */
static int block_margin(const Parameters *parameters)
{
    int widest = 1;
    for (int rule = 0; rule < parameters->plan.spacing.count; rule++) {
        widest = int_max(widest, parameters->plan.spacing.items[rule].channels);
    }
    return widest - 1;
}

static bool block_has_channel(const Parameters *parameters, int colours, int colour, int channel)
{
    const int frequencies = parameters->band.channels;
    const int on_first = parameters->band.polarisations == 2 ? (colours + 1) / 2 : colours;
    const int side = colour >= on_first;
    const int blocks = int_max(side ? colours - on_first : on_first, 1);
    const int block = colour - side * on_first;
    const int margin = block_margin(parameters);
    const int width = frequencies + margin; /* the last block needs no margin */
    const int frequency = channel % frequencies;
    return channel / frequencies == side && frequency >= (block * width + blocks - 1) / blocks &&
           frequency < ((block + 1) * width + blocks - 1) / blocks - margin;
}

bool colour_has_channel(const Parameters *parameters, int colours, int colour, int channel)
{
    if (parameters->plan.blocks > 0) {
        return block_has_channel(parameters, colours, colour, channel);
    }
    const bool split = parameters->band.polarisations == 2 && colours % 2 == 0;
    const int period = split ? colours / 2 : colours;
    const int step = (parameters->plan.guard + period - 1) / period * period;
    const int side = channel / parameters->band.channels;
    /* With an odd N the second polarisation is shifted, to keep it off the beam's own. */
    const int first = (colour + (split ? 0 : side)) % period;
    return (!split || side == colour / period) &&
           channel % parameters->band.channels % step == first;
}
