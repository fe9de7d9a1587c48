/* Rain at a beam's terminals, and what it does to a link. The fade is that of ITU-R P.618 at the
 * beam's centre, on the link's channel 0, with circular polarisation. */
#ifndef BEAMPLAN_MODEL_FADE_H
#define BEAMPLAN_MODEL_FADE_H

#include "beamplan/network/scenario.h"
#include "beamplan/radio/rain.h"

/* The factors by which the noise and the interference grow against the wanted signal. */
typedef struct {
    double depth_db; /* before any power control */
    double noise;
    double interference;
} Fade;

#define CLEAR_SKY ((Fade){0, 1, 1})

/* Here `direction` is LINK_UP or LINK_DOWN. */

RainPath fade_path(const Scenario *scenario, int beam, LinkDirection direction);

/* The share of the year that an availability leaves out, kept within the range of P.618. */
double fade_outage_percent(double availability_percent);

Fade fade_of_depth(const Parameters *parameters, LinkDirection direction, double depth_db);

/* The fade that link.availability plans for; CLEAR_SKY if that is none. */
Fade fade_of_beam(const Scenario *scenario, int beam, LinkDirection direction);

/* How much deeper the fade for an availability is on the last channel than on the first. */
double fade_rise_over_band_db(const Scenario *scenario, int beam, LinkDirection direction,
                              double percent);

/* The deepest fade in which a clear-sky noise and interference stay within `nsr_limit`; negative
 * if they exceed it as they are. */
double fade_endured_db(const Parameters *parameters, LinkDirection direction, double noise,
                       double interference, double nsr_limit);

/* True, with a sentence added to `out`, if some beams take their climate from a far site. */
bool fade_climate_is_far(const Scenario *scenario, Text *out);

/* The same, if the plan depends on it. */
bool fade_doubt(const Scenario *scenario, Text *out);

#endif
