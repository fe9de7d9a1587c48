/* Up to 64 channels of the plan, laid out for the search's inner loop. */
#ifndef BEAMPLAN_PLANNER_WINDOW_WINDOW_H
#define BEAMPLAN_PLANNER_WINDOW_WINDOW_H

#include "beamplan/planner/bound/conflicts.h"
#include "beamplan/planner/window/band_split.h"
#include "beamplan/planner/window/rate_table.h"
#include "beamplan/planner/window/vicinity.h"

typedef uint64_t SlotSet;

/* What every window of a search reads and none writes. */
typedef struct {
    const Model *model;
    const Conflicts *conflicts;
    CouplingRows rows;
    Vicinities vicinities;
    BandSplit split;
    const bool *movable; /* [beam]; NULL for all */
    RateTable rates;
    float limit; /* the most NSR that a move may give a carrier */
    bool vectors;
} WindowContext;

/* A beam's part in a window. */
typedef struct {
    SlotSet held;
    SlotSet locked;  /* held, and not to be moved */
    SlotSet allowed; /* not banned, and clear of the carriers outside the window */
    int spare;       /* how many more it may take here */
    int surplus;     /* how many it may lose here before it is under its quota; may be negative */
} BeamSlots;

typedef struct {
    const WindowContext *context;
    BeamSlots *beams; /* [beam] */
    BitWord *holders; /* [slot][beam word], without pins that are lost */
    float *nsrs;      /* [slot][beam][layer] */
    int *needy;       /* the beams with spare demand, and some that have lost it since */
    bool *listed;     /* [beam]: is in `needy` */
    int needy_count;
    int beam_words;
    int row; /* floats from one slot's NSRs to the next */
    int layers;
    bool dual;
    long work;
} Window;

/* Free `window` whether or not this succeeds. */
bool window_init(Window *window, const WindowContext *context, Error *error);
void window_free(Window *window);

/* Reads the model. `beams` has each beam's `spare` and `surplus`, and is where the window works. */
void window_load(Window *window, const WindowLayout *layout, BeamSlots *beams);

/* Adds a carrier that is not held, or removes one that is. */
void window_flip(Window *window, int beam, int slot);

static inline SlotSet slot_bit(int slot)
{
    return (SlotSet)1 << slot;
}

static inline float *window_nsrs(const Window *window, int beam, int slot)
{
    return &window->nsrs[(size_t)slot * (size_t)window->row + (size_t)(beam * window->layers)];
}

#endif
