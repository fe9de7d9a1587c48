/* The greedy methods A1 to J (Geniatulin, sections 3.3.3 and 4.3). */
#ifndef BEAMPLAN_PLANNER_PUBLISHED_GREEDY_H
#define BEAMPLAN_PLANNER_PUBLISHED_GREEDY_H

#include "beamplan/model/model.h"

/* The letter: A to E, or F to J. Ties go to the first in the list. */
typedef enum {
    ORDER_FIRST,
    ORDER_FEWEST_CHANNELS,
    ORDER_FEWEST_THEN_DEGREE,
    ORDER_DEGREE, /* the most carriers held by the beams in its ring */
    ORDER_DEMAND,
} BeamOrder;

typedef enum {
    CHANNEL_LOWEST_SINR,  /* vertex-then-colour, digit 1 */
    CHANNEL_HIGHEST_SINR, /* digit 2 */
    CHANNEL_IN_TURN,      /* colour-then-vertex */
} ChannelOrder;

typedef struct {
    BeamOrder beams;
    ChannelOrder channels;
} Greedy;

enum { GREEDY_LETTERS = ORDER_DEMAND + 1, GREEDY_COUNT = 3 * GREEDY_LETTERS };

/* A1 to E1, A2 to E2, and F to J, in that order. */
static inline Greedy greedy_method(int index)
{
    return (Greedy){(BeamOrder)(index % GREEDY_LETTERS), (ChannelOrder)(index / GREEDY_LETTERS)};
}

/* Adds carriers to the model's plan until none fits. */
bool greedy_plan(Model *model, Greedy method, const Job *job, Error *error);

#endif
