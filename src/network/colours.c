#include "beamplan/network/colours.h"

bool colour_has_channel(const Parameters *parameters, int colours, int colour, int channel)
{
    const bool split = parameters->band.polarisations == 2 && colours % 2 == 0;
    const int period = split ? colours / 2 : colours;
    const int step = (parameters->plan.guard + period - 1) / period * period;
    const int side = channel / parameters->band.channels;
    /* With an odd N the second polarisation is shifted, to keep it off the beam's own. */
    const int first = (colour + (split ? 0 : side)) % period;
    return (!split || side == colour / period) &&
           channel % parameters->band.channels % step == first;
}
