/* Deals the band into windows that can be searched at the same time.
 *
 * Carriers interfere only within a frequency, and clash only within the widest separation. So the
 * band is cut into runs with that many frozen channels between, and a window takes a few runs. It
 * has at most 64 channels, so that one word holds a beam's choices. */
#ifndef BEAMPLAN_PLANNER_WINDOW_BAND_SPLIT_H
#define BEAMPLAN_PLANNER_WINDOW_BAND_SPLIT_H

#include "beamplan/base/random.h"
#include "beamplan/model/rules.h"

enum { WINDOW_SLOTS = 64, TWIN_SLOTS = WINDOW_SLOTS / 2 };

/* Neighbouring slots are neighbouring channels, or have enough empty slots between. With two
 * polarisations, slot + TWIN_SLOTS is the same frequency. */
typedef struct {
    int channels[WINDOW_SLOTS]; /* -1 for an empty slot */

} WindowLayout;

typedef struct {
    int first;       /* the lowest channel in use */
    int frequencies; /* how many are */
    int run;         /* channels in a run */
    int frozen;      /* channels between runs */
    int gap;         /* slots between runs; also the farthest that a clash reaches within one */
    int windows;     /* depends on the problem alone, never on the threads */
    int polarisations;
    int twin_offset;
} BandSplit;

/* With plan.blocks, runs have a frozen channel between them even if nothing clashes, so that no
 * two windows touch the same end of a block. With `whole`, one window takes the entire band if it
 * can. */
BandSplit band_split(const Parameters *parameters, ChannelRange range, int widest_separation,
                     bool whole);

/* Fills `split->windows` layouts, differently each time. */
void band_split_deal(const BandSplit *split, Random *random, WindowLayout *layouts);

#endif
