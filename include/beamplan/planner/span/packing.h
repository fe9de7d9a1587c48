/* Packs all the demand of a small network into a narrow band, one channel after another.
 *
 * The best plans of such problems are long, tightly interlocked sequences, which local moves mend
 * badly. So this is a breadth-limited search over partial plans: at each channel it keeps those
 * whose tightest cliques need the fewest channels to come,
 * and the fewest beams behind their pace. */
#ifndef BEAMPLAN_PLANNER_SPAN_PACKING_H
#define BEAMPLAN_PLANNER_SPAN_PACKING_H

#include "beamplan/planner/span/span_bound.h"

enum { MAX_PACKED_BEAMS = 64 };

typedef uint64_t BeamSet;

typedef struct {
    const Model *model;
    const Conflicts *conflicts;
    const SpanBounds *span_bounds;
    int breadth;      /* partial plans kept at each channel */
    double sharpness; /* how far the tightest bound outweighs the rest */
    double pace;      /* 1 asks each beam to spread its carriers over the whole span */
    int first;        /* the channel where it starts, which is no higher than any pin */
    int widest_span;  /* give up beyond this */
    uint64_t seed;

    /* The answer. */
    BeamSet *holders; /* [channel], provided by the caller for the whole band */
    int span;         /* from `first`; -1 if it found no plan, or was interrupted */
    bool crowded;     /* it had more partial plans than it could keep */
    double work;
} Packing;

/* True for one polarisation and few enough beams. */
bool packing_applies(const Model *model);

/* The power budgets must hold the whole demand. Fails only if memory runs out. */
bool packing_run(Packing *packing, const Job *job);

#endif
