/* What holds a plan back, and what a few small changes would gain.
 *
 * A change is a command. It is applied to a copy and repaired just as if it had been typed, so
 * typing it gives exactly the figures found here. */
#ifndef BEAMPLAN_STUDY_LIMITS_H
#define BEAMPLAN_STUDY_LIMITS_H

#include "beamplan/study/shortfall.h"

enum { MAX_LEVERS = 16, LEVER_COMMAND_SIZE = 4 * BEAM_NAME_SIZE + 32 };

typedef struct {
    char command[LEVER_COMMAND_SIZE];
    const char *meaning;
    Figures figures; /* of the plan after it */
} Lever;

/* Makes the edit `command` in `draft`, with no repair. It may find that the edit does not apply,
 * which is no failure. */
typedef bool LeverEdit(void *context, const char *command, Scenario *draft, bool *applies,
                       Error *error);

/* Starts zeroed, and is freed whether or not it was found. */
typedef struct {
    Figures present;
    Shortfall *shortfalls; /* [beam] */
    int short_beams;
    Lever levers[MAX_LEVERS]; /* best first; none if nothing could be gained */
    int lever_count;
    Figures control; /* after a change too small to matter: what the repair's search gains alone */
} Limits;

/* `model` is that of `scenario`, which has a plan, and is left with some other. */
bool limits_find(Limits *limits, Model *model, const Scenario *scenario, LeverEdit *edit,
                 void *context, const Job *job, Error *error);
void limits_free(Limits *limits);

/* What levers are ranked by: traffic delivered, or else the measure of the carrier objective. */
typedef enum { YARDSTICK_DELIVERED, YARDSTICK_RATE, YARDSTICK_SERVED } Yardstick;

Yardstick limits_yardstick(const Limits *limits, const Parameters *parameters);

/* In bit/s or carriers, over the present plan. */
double limits_gain(const Limits *limits, const Figures *figures, Yardstick yardstick);

#endif
