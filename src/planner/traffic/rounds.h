/* One round of the search: every tile walks at once, and then the model takes their plans. */
#ifndef BEAMPLAN_PLANNER_TRAFFIC_ROUNDS_H
#define BEAMPLAN_PLANNER_TRAFFIC_ROUNDS_H

#include "walk.h"

/* What changes from round to round. The rest of each is as in Terms and WalkOrder. */
typedef struct {
    double work; /* of all the tiles */
    float first_temperature;
    float last_temperature;
    double smoothing;
    double margin;
    float softness;
    float faint;
    float floor_worth; /* over the highest priority */
    float channel_toll;
    float trim_toll;
    double price_share; /* of the going price */
    double stiffness;
    double credit_w; /* what may be spent beyond the budget */
    bool strict;
    bool thrifty;
    double progress; /* of the whole search, for the job */
} RoundOrder;

typedef struct {
    Model *model;
    const Job *job;
    Terms terms;
    Tiling tiling;
    Random random;
    double price;         /* of a watt; loose rounds move it until the budget is met */
    double least_price;   /* enough to shed watts that buy nothing */
    double block_worth;   /* of a beam's traffic on one polarisation, as a root mean square */
    double top_priority;  /* over the mean */
    double typical_price; /* a typical carrier's worth over its watts */
    Walker *walkers[MAX_THREADS];
    WalkOrder *orders; /* [tile] */
    Scenario next;
    double progress;
    bool interrupted;
} Rounds;

/* `movable` is [beam], or NULL for all. Free `rounds` whether or not this succeeds. */
bool rounds_init(Rounds *rounds, Model *model, const bool *movable, const Job *job, Error *error);
void rounds_free(Rounds *rounds);

/* True if one patch holds the whole network, so that its sums are exact. */
bool rounds_see_all(const Rounds *rounds);

/* An interruption only leaves some tiles as they were. The plan then keeps every rule but the
 * protection ratio and payload.power. */
bool rounds_run(Rounds *rounds, const RoundOrder *order, Error *error);

#endif
