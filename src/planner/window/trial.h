/* What a change to one channel of a window would do, found without making it. */
#ifndef BEAMPLAN_PLANNER_WINDOW_TRIAL_H
#define BEAMPLAN_PLANNER_WINDOW_TRIAL_H

#include "beamplan/planner/window/window.h"

enum { MOST_LEAVING = 3, NOBODY = -1 };

typedef struct {
    int slot;
    int entering; /* a beam, or NOBODY */
    int leaving[MOST_LEAVING];
    int leaving_count;
} Trial;

/* The slots where a beam would clash with no carrier, with one, and with two. It leaves out
 * those that plan.blocks refuses. */
typedef struct {
    SlotSet by_clashes[3];
} Openings;

Openings trial_openings(Window *window, int beam);

/* The first beam that would be over the limit, the entering one before all; or NOBODY. */
int trial_overloaded(Window *window, const Trial *trial);

/* The beam that interferes most with `victim` and is free to leave; or NOBODY. */
int trial_culprit(Window *window, const Trial *trial, int victim);

/* The change in the rate of all carriers; minus infinity if one would be over the limit. */
float trial_gain(Window *window, const Trial *trial);

void trial_apply(Window *window, const Trial *trial);

#endif
