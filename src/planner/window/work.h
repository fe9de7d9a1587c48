/* What each step of the inner loop is charged, in units of about a nanosecond. These are estimates.
 * They count the same on every machine and path, which is what makes a plan repeatable, and
 * changing one changes the plans as another seed would. */
#ifndef BEAMPLAN_PLANNER_WINDOW_WORK_H
#define BEAMPLAN_PLANNER_WINDOW_WORK_H

enum {
    WORK_MOVE = 30,         /* drawing a move, whatever comes of it */
    WORK_RIVAL = 2,         /* counting one rival's clashes */
    WORK_SURVEY = 20,       /* setting out to visit the carriers near a change */
    WORK_WORD = 12,         /* a word of them */
    WORK_VISIT = 3,         /* one of them */
    WORK_VISIT_CORNERS = 6, /* the same with the six corners of a downlink */
    WORK_RUN = 4,           /* starting a vector sum, of which each vector is 1 */
};

#endif
