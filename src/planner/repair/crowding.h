/* Guard and spacing, for a word of channels at a time. This only picks channels worth trying, and
 * leaves out what reaches across words, which makes a beam look freer than it is. */
#ifndef BEAMPLAN_PLANNER_REPAIR_CROWDING_H
#define BEAMPLAN_PLANNER_REPAIR_CROWDING_H

#include "beamplan/model/rules.h"

/* The channels with at least so many beams in the way. */
typedef struct {
    BitWord once;
    BitWord twice;
    BitWord thrice;
} Crowding;

static inline void crowding_add(Crowding *crowding, BitWord channels)
{
    crowding->thrice |= crowding->twice & channels;
    crowding->twice |= crowding->once & channels;
    crowding->once |= channels;
}

/* The channels nearer than `separation` to one that the beam holds. */
static inline BitWord channels_near(const Model *model, int beam, int word, int separation)
{
    const BitWord held = scenario_marks(&model->scenario, beam, MARK_HELD)[word];
    BitWord near = held;
    for (int step = 1; step < int_min(separation, WORD_BITS); step++) {
        near |= held << step | held >> step;
    }
    return near;
}

/* The channels of the band that are neither held by the beam nor banned to it. */
static inline BitWord channels_left(const Model *model, int beam, int word)
{
    const int past_band = int_max((word + 1) * WORD_BITS - model->field.channels, 0);
    return ~(scenario_marks(&model->scenario, beam, MARK_HELD)[word] |
             scenario_marks(&model->scenario, beam, MARK_BANNED)[word]) &
           ~(BitWord)0 >> past_band;
}

#endif
