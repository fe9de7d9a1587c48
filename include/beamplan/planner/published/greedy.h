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

/* The one list of them: name, order of beams, order of channels. */
#define GREEDY_METHODS(ROW)                                                                        \
    ROW(A1, ORDER_FIRST, CHANNEL_LOWEST_SINR)                                                      \
    ROW(B1, ORDER_FEWEST_CHANNELS, CHANNEL_LOWEST_SINR)                                            \
    ROW(C1, ORDER_FEWEST_THEN_DEGREE, CHANNEL_LOWEST_SINR)                                         \
    ROW(D1, ORDER_DEGREE, CHANNEL_LOWEST_SINR)                                                     \
    ROW(E1, ORDER_DEMAND, CHANNEL_LOWEST_SINR)                                                     \
    ROW(A2, ORDER_FIRST, CHANNEL_HIGHEST_SINR)                                                     \
    ROW(B2, ORDER_FEWEST_CHANNELS, CHANNEL_HIGHEST_SINR)                                           \
    ROW(C2, ORDER_FEWEST_THEN_DEGREE, CHANNEL_HIGHEST_SINR)                                        \
    ROW(D2, ORDER_DEGREE, CHANNEL_HIGHEST_SINR)                                                    \
    ROW(E2, ORDER_DEMAND, CHANNEL_HIGHEST_SINR)                                                    \
    ROW(F, ORDER_FIRST, CHANNEL_IN_TURN)                                                           \
    ROW(G, ORDER_FEWEST_CHANNELS, CHANNEL_IN_TURN)                                                 \
    ROW(H, ORDER_FEWEST_THEN_DEGREE, CHANNEL_IN_TURN)                                              \
    ROW(I, ORDER_DEGREE, CHANNEL_IN_TURN)                                                          \
    ROW(J, ORDER_DEMAND, CHANNEL_IN_TURN)

#define GREEDY_INDEX(name, ...) GREEDY_##name,
enum { GREEDY_METHODS(GREEDY_INDEX) GREEDY_COUNT };

/* `index` is below GREEDY_COUNT, such as GREEDY_E2. */
Greedy greedy_method(int index);

/* Adds carriers to the model's plan until none fits. */
bool greedy_plan(Model *model, Greedy method, const Job *job, Error *error);

#endif
