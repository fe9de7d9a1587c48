/* What keeps a finished plan from serving more: for telling the user what to change. */
#ifndef BEAMPLAN_PLANNER_BOUND_OBSTACLE_H
#define BEAMPLAN_PLANNER_BOUND_OBSTACLE_H

#include "beamplan/planner/bound/cliques.h"

/* A gap to the bound beyond this says more about the proof than about the plan, if the proof leaves
 * out what limits it. On the benchmark cases, which cliques limit, the gap is under one per cent.
 */
#define LOOSE_GAP 0.02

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

/* The carriers that are wanted and not held. A beam that is offered all its Mbit/s wants no more.
 */
typedef struct {
    int by_obstacle[OBSTACLE_NONE + 1];
    Obstacle chief; /* the one behind the most */
} Obstacles;

Obstacles shortfall_find(const Model *model, const Conflicts *conflicts);

/* The chief obstacle, with one exception. Interference spreads the holders of a channel apart,
 * which leaves most other beams beside one of them; so far from the bound, it is named in place of
 * the rivals if it stops any beam outright. `gap` is to the bound, as a share. */
Obstacle shortfall_blame(const Obstacles *shortfall, double gap);

/* Of the cliques that fill the band in the model's plan, the one that lacks the most carriers. It
 * is empty if none binds. */
Bottleneck bottleneck_find(const Model *model, const Cliques *cliques);

#endif
