/* Gives a beam one channel, whatever is in the way but pins and the rules themselves. */
#ifndef BEAMPLAN_PLANNER_REPAIR_TAKE_H
#define BEAMPLAN_PLANNER_REPAIR_TAKE_H

#include "beamplan/model/rules.h"

typedef struct {
    /* RULE_NONE if the beam has the channel. Otherwise `other` is the pin that forbids it, or has
     * the beam -1 if the rule does so alone. */
    Verdict obstacle;
    int shed; /* the channel that the beam gave up to stay within its demand, or -1 */
} Taking;

/* Removes as few carriers as will do, the user's assignments among them, and assigns the channel.
 * No rule is then broken that was kept before. The model must hold `before`, and after a refusal
 * holds nothing of use. */
Taking take_by_force(Model *model, const Scenario *before, Carrier wanted);

/* The same from any state of the model, followed by a repair for the beams that gave way. A refusal
 * is no failure. */
bool take_channel(Model *model, const Scenario *before, Carrier wanted, const Job *job,
                  Taking *taking, Error *error);

#endif
