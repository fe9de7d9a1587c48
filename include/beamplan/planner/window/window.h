/* Up to 64 channels of the plan, laid out for the search's inner loop.
 *
 * This is a second form of the rules in model/rules.h, in single precision and with a word for a
 * set of channels. A property test holds the two equal. */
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

/* The same for plan.blocks. */
typedef struct {
    SlotSet joined_below; /* the channel below is outside the window, and the beam holds it */
    SlotSet joined_above;
    int most; /* for window_blocks */
} BeamBlocks;

/* A window's share of what the whole plan has to spare, and the place where it works. */
typedef struct {
    BeamSlots *beams;   /* [beam], zeroed but for `spare` and `surplus` */
    BeamBlocks *blocks; /* [beam], zeroed but for `most`, the blocks it may add; or NULL for any */
    double spare_w;     /* infinite without payload.power */
} WindowShare;

typedef struct {
    const WindowContext *context;
    BeamSlots *beams;   /* [beam] */
    BeamBlocks *blocks; /* [beam], or NULL */
    double spare_w;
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

/* Reads the model. */
void window_load(Window *window, const WindowLayout *layout, WindowShare share);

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

/* The blocks that a beam would have with these slots, less a number that they do not affect: those
 * that start in the window, less those outside that it continues downwards. */
static inline int window_blocks(const BeamBlocks *blocks, SlotSet held)
{
    return __builtin_popcountll(held & ~(held << 1 | blocks->joined_below)) -
           __builtin_popcountll(held & blocks->joined_above);
}

/* True if plan.blocks lets the beam take or give up all these slots at once. */
static inline bool window_blocks_allow(const Window *window, int beam, SlotSet flips)
{
    return !window->blocks ||
           window_blocks(&window->blocks[beam], window->beams[beam].held ^ flips) <=
               window->blocks[beam].most;
}

/* The slots that plan.blocks lets the beam take or give up, one alone. */
static inline SlotSet window_flippable(const Window *window, int beam)
{
    const SlotSet held = window->beams[beam].held;
    if (!window->blocks || window_blocks(&window->blocks[beam], held) < window->blocks[beam].most) {
        return ~(SlotSet)0;
    }
    const SlotSet below = held << 1 | window->blocks[beam].joined_below;
    const SlotSet above = held >> 1 | window->blocks[beam].joined_above;
    return (~held & (below | above)) | (held & ~(below & above));
}

#endif
