/* The channels that belong to one colour of a reuse pattern. */
#ifndef BEAMPLAN_NETWORK_COLOURS_H
#define BEAMPLAN_NETWORK_COLOURS_H

#include "beamplan/network/parameters.h"

/* Of N colours, colour c has the channels c, c + N, c + 2N... (Geniatulin 3.19). With two
 * polarisations and an even N, the colours are N/2 frequencies by two polarisations. Where the
 * guard is wider than the step, a colour leaves out as many as it must.
 *
 * With plan.blocks each colour is one block, the band being cut as evenly as it can be. With two
 * polarisations the first takes half the colours, rounded up. */
bool colour_has_channel(const Parameters *parameters, int colours, int colour, int channel);

#endif
