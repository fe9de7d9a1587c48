/* How the rounds of a search change from the first to the last. */
#ifndef BEAMPLAN_PLANNER_TRAFFIC_COOLING_H
#define BEAMPLAN_PLANNER_TRAFFIC_COOLING_H

#include "rounds.h"

/* Enough to tell which regular plan is the better start, and too little to melt it. */
#define TRIAL_HEAT 0.05

/* The first temperature of an anneal that has `work` to spend. */
double cooling_heat(const Rounds *rounds, double work);

/* A loose round, as `along` goes from 0 to 1. Its work is the caller's to give. */
RoundOrder cooling_anneal(double heat, double along);

/* Strict round number `round` of `count`. */
RoundOrder cooling_polish(const Rounds *rounds, int round, int count);

#endif
