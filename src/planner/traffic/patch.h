/* A private copy of one tile and of the beams round it, laid out for the search's inner loop.
 *
 * Its members are numbered from 0: first the tile's, which may change, and then the halo, which
 * only listens. All the layers of an NSR are one vector. */
#ifndef BEAMPLAN_PLANNER_TRAFFIC_PATCH_H
#define BEAMPLAN_PLANNER_TRAFFIC_PATCH_H

#include "rate_curve.h"
#include "tiling.h"

/* A halo of twice the tile is three rings deep. What lies beyond is held fixed for a round. */
enum { PATCH_WORDS = 3, MOST_MEMBERS = PATCH_WORDS * WORD_BITS };

_Static_assert((int)MAX_LAYERS <= (int)FLOAT_LANES, "the layers must fit one vector");
_Static_assert((int)MOST_TILE_BEAMS <= (int)WORD_BITS, "a tile must fit the first word");

typedef enum { CO_POLAR, CROSS_POLAR, POLAR_SIDES } PolarSide;

typedef struct {
    BitWord words[PATCH_WORDS];
} MemberSet;

/* How one round judges a plan. Rates are in units of `unit_bps`, a typical carrier's, and worth is
 * such a rate at the mean priority. */
typedef struct {
    const Model *model;
    const bool *keeps_trim; /* [beam], or NULL; a beam with a pin always does */
    const bool *toll_free;  /* [beam], or NULL */
    bool keeps_manual;      /* the user's carriers stay, as pins do */
    const Scenario *start;  /* what a toll counts changes from; NULL for the model's plan */
    RateCurve rates;
    double unit_bps;
    double mean_priority;
    float floor_worth;  /* of a unit of rate under plan.floor, on top of its priority */
    float first_worth;  /* of a beam's first carrier */
    float softness;     /* the half-width over which the corner at a beam's demand is rounded */
    float faint;        /* a coupling under this share of the victim's NSR is not followed */
    float channel_toll; /* for each beam whose channels differ from the start */
    float trim_toll;    /* the same for its trim */
} Terms;

/* What the objective reads of a member. */
typedef struct {
    double offered;
    float worth; /* account_worth of that */
    float priority;
    float useful;
    float floor;
    float softness;
    float curvature; /* 1 / (4 softness), or 0 */
} Account;

/* The part of a tile's member that a move changes. */
typedef struct {
    int carriers;
    int blocks;  /* counted only under plan.blocks */
    int trim;    /* in steps */
    int strayed; /* channels that differ from the start */
} MoverState;

typedef struct {
    MoverState now;
    int most_carriers;
    int lowest_trim;
    int highest_trim;
    int loaded_trim; /* at which the couplings were read */
    int start_trim;
    bool tolled;
    double loaded_carrier_w;
    float lone_rate;                   /* of a carrier with no interference */
    MemberSet reach[POLAR_SIDES];      /* the victims that are followed */
    Neighbour rivals[MOST_TILE_BEAMS]; /* within the tile, as members */
    int rival_count;
    BitWord rival_set; /* the same */
} Mover;

enum { MOST_TRIM_STEPS = 4 * MAX_TRIM_DB }; /* from one end of the range to the other */

typedef struct {
    const Terms *terms;
    Parameters parameters; /* the model's, one pointer nearer */
    int size;              /* members */
    int tile_size;         /* of those, the ones that may change */
    int words;             /* of a set of channels */
    int beams[MOST_MEMBERS];
    Account accounts[MOST_MEMBERS];
    Mover movers[MOST_TILE_BEAMS];
    double trim_factors[2 * MOST_TRIM_STEPS + 1];
    Floats trimmed_layers; /* 1 on the downlink, else 0 */
    Floats *couplings;     /* [mover][member], at the loaded trims; zero where too faint */
    Floats *sums;          /* [channel][member]: its NSR, if it had kept its loaded trim */
    Floats *sensitivities; /* [member]: what its trim has since done to that */
    Floats *own_twins;     /* [member][2]: zero, and what its own cross-polar carrier adds */
    float *rates;          /* [channel][member]; 0 where there is no carrier */
    MemberSet *holders;    /* [channel] */
    BitWord *flipped;      /* [channel]: the movers that the present shuffle has changed there */
    BitWord *held;         /* [mover][word], as are the next three */
    BitWord *open;         /* not banned, and clear of the carriers outside the tile */
    BitWord *locked;
    BitWord *started; /* held at the start */
    double power_w;   /* of the tile */

    void *vector_block;
    RankedBeam *nearest; /* [beam of the model]: scratch for finding the halo */
    int *member_of;      /* the same */
} Patch;

/* Free `patch` whether or not this succeeds. */
bool patch_init(Patch *patch, const Model *model, Error *error);
void patch_free(Patch *patch);

/* Reads the tile, which is not empty, from the model of `terms`. */
void patch_load(Patch *patch, const Terms *terms, const Tile *tile);

static inline BitWord *patch_set(const Patch *patch, BitWord *sets, int mover)
{
    return &sets[mover * patch->words];
}

static inline bool patch_holds(const Patch *patch, int member, int channel)
{
    return bits_has(patch->holders[channel].words, member);
}

/* A mover's power at `trim` over that at its loaded trim. */
static inline double patch_trim_factor(const Patch *patch, int mover, int trim)
{
    return patch->trim_factors[MOST_TRIM_STEPS + trim - patch->movers[mover].loaded_trim];
}

static inline double patch_carrier_w(const Patch *patch, int mover, int trim)
{
    return patch->movers[mover].loaded_carrier_w * patch_trim_factor(patch, mover, trim);
}

/* For assertions: the counts, rates and watts that the walk keeps agree with its sets. */
bool patch_is_consistent(const Patch *patch);

static ALWAYS_INLINE float floats_peak(const Floats *layers)
{
    return quad_peak(quad_max((Quad){(*layers)[0], (*layers)[1], (*layers)[2], (*layers)[3]},
                              (Quad){(*layers)[4], (*layers)[5], (*layers)[6], (*layers)[7]}));
}

static ALWAYS_INLINE float float_min(float a, float b)
{
    return quad_min((Quad){a}, (Quad){b})[0];
}

static ALWAYS_INLINE float float_max(float a, float b)
{
    return quad_max((Quad){a}, (Quad){b})[0];
}

/* Missing a floor by a hair costs as much as missing it by this rate more, or a hair would never be
 * worth a carrier. */
#define FLOOR_STEP 0.1F

/* Priority times the rate delivered, with the corner rounded by a parabola; and the floor. */
static ALWAYS_INLINE float account_worth(const Account *account, float floor_worth, float offered)
{
    const float straight = float_min(offered, account->useful + account->softness);
    const float bend = float_max(straight - account->useful + account->softness, 0);
    return account->priority * (straight - bend * bend * account->curvature) +
           floor_worth * (float_min(offered - account->floor, 0) -
                          (float)(offered < account->floor) * FLOOR_STEP);
}

#endif
