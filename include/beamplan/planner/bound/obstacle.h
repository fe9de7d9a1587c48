/* What keeps a finished plan from serving more: for telling the user what to change. */
#ifndef BEAMPLAN_PLANNER_BOUND_OBSTACLE_H
#define BEAMPLAN_PLANNER_BOUND_OBSTACLE_H

#include "beamplan/planner/bound/cliques.h"

/* In the order in which a channel meets them: the farthest that any of a beam's channels gets names
 * the beam's obstacle. */
typedef enum {
    OBSTACLE_NOISE,        /* no channel would close, even with the sky to itself */
    OBSTACLE_BAND,         /* it holds all that the band, its bans and the guard allow */
    OBSTACLE_RIVALS,       /* the rest are held by beams with which it can never share */
    OBSTACLE_INTERFERENCE, /* no one beam is in the way, but the sum of many is */
    OBSTACLE_BLOCKS,
    OBSTACLE_POWER,
    OBSTACLE_BEAM_POWER,
    OBSTACLE_OFF,
    OBSTACLE_NONE,
} Obstacle;

/* Beams of which no two can share a channel. */
typedef struct {
    int beams[MAX_CLIQUE];
    int count;
    int demand;
} Bottleneck;

/* One word, as used in JSON. */
const char *obstacle_name(Obstacle obstacle);

/* The obstacle behind the most carriers that are wanted and not held. A beam that is offered all
 * its Mbit/s wants no more. */
Obstacle obstacle_find(const Model *model, const Conflicts *conflicts);

/* Of the cliques that fill the band in the model's plan, the one that lacks the most carriers. It
 * is empty if none binds. */
Bottleneck bottleneck_find(const Model *model, const Cliques *cliques);

#endif
