/* The band as it is drawn: its frequencies in words, and what a beam does with each part of it. */
#ifndef BEAMPLAN_FORMAT_LAYERS_BAND_H
#define BEAMPLAN_FORMAT_LAYERS_BAND_H

#include "beamplan/network/scenario.h"

/* A pin or a ban shows in place of the change that it made. Of several channels drawn as one, the
 * latest in this list that any has is what shows. */
typedef enum {
    USE_FREE,
    USE_SOME, /* held, but fewer than half of them */
    USE_MOST,
    USE_HELD,
    USE_BANNED,
    USE_PINNED,
    USE_LOST, /* in the last step */
    USE_GAINED,
    USE_COUNT,
} BandUse;

/* One beam's channels. */
typedef struct {
    const BitWord *held;
    const BitWord *pinned;
    const BitWord *banned;
    const BitWord *held_before;
} Strip;

/* For a legend. */
const char *band_use_name(BandUse use);

/* `previous` if the step from it was an edit, whose changes are worth marking; NULL if it made
 * another plan altogether, or changed the channels themselves. */
const Scenario *band_baseline(const Scenario *scenario, const Scenario *previous);

/* `baseline` may be NULL. */
Strip band_strip(const Scenario *scenario, const Scenario *baseline, int beam);

/* Of the channels from `first` up to, but not including, `end`. */
BandUse strip_use(const Strip *strip, int first, int end);

/* The same with no regard to pins, bans and changes: USE_HELD at most. */
BandUse strip_holding(const Strip *strip, int first, int end);

/* The centre frequencies of two channels on the planned link, in MHz but without the unit, and with
 * the decimals that tell neighbours apart: "17720-17915", or one number if they are the same. */
NumberText band_range_text(const Parameters *parameters, int first, int last);

/* Such as "17759 MHz, pol. 2". */
NumberText band_channel_text(const Parameters *parameters, int channel);

#endif
