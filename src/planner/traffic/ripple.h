/* What a shuffle does to the rate of every carrier within its reach, found before it is kept. */
#ifndef BEAMPLAN_PLANNER_TRAFFIC_RIPPLE_H
#define BEAMPLAN_PLANNER_TRAFFIC_RIPPLE_H

#include "shuffle.h"

/* A carrier that comes and three that go, on both polarisations. */
enum { MOST_SOURCES = 8 };

typedef struct {
    Floats factor; /* the change in what it sends, by layer */
    const Floats *couplings;
    const MemberSet *reach;
} RippleSource;

typedef struct {
    RippleSource sources[MOST_SOURCES];
    MemberSet reach; /* of any of them */
    int source_count;
    int channel;
} ChannelRipple;

typedef struct {
    int at; /* within Patch.rates */
    float rate;
} NewRate;

typedef struct {
    ChannelRipple *channels;
    int channel_count;
    int *place_of; /* [channel]: within `channels`, if it is there */
    NewRate *rates;
    int rate_count;
    MemberSet heard;              /* the members whose rates were looked at */
    double changes[MOST_MEMBERS]; /* in what each is offered; zero between shuffles */
    double offered[MOST_MEMBERS]; /* for those heard */
    float worths[MOST_MEMBERS];   /* the same */
    Floats sensitivity;           /* of the mover that is trimmed */
    bool vectors;
    long work;
} Ripple;

/* Free `ripple` whether or not this succeeds. */
bool ripple_init(Ripple *ripple, const Patch *patch, int channels, bool vectors, Error *error);
void ripple_free(Ripple *ripple);

/* The change in the members' worth, or minus infinity if a carrier would fall under the protection
 * ratio. */
float ripple_weigh(Ripple *ripple, Patch *patch, const Shuffle *shuffle);

/* Brings the patch's sums, rates and accounts to the shuffle just weighed. */
void ripple_keep(Ripple *ripple, Patch *patch, const Shuffle *shuffle);

#endif
