/* Cliques: sets of beams of which no two can share a channel. */
#ifndef BEAMPLAN_PLANNER_BOUND_CLIQUES_H
#define BEAMPLAN_PLANNER_BOUND_CLIQUES_H

#include "beamplan/planner/bound/conflicts.h"

enum { MAX_CLIQUE = 64 };

typedef struct {
    int *members; /* each clique's in turn, in rising order */
    int *starts;  /* [clique + 1] */
    int count;
    int member_capacity;
    int start_capacity;
} Cliques;

/* The maximal cliques among beams with demand, whose members must all keep `separation` channels
 * apart. In a very dense network it stops early, which only weakens a bound. Free `cliques` whether
 * or not this succeeds. */
bool cliques_find(Cliques *cliques, const Model *model, const Conflicts *conflicts, int separation,
                  const Job *job, Error *error);
void cliques_free(Cliques *cliques);

static inline const int *clique_members(const Cliques *cliques, int clique)
{
    return &cliques->members[cliques->starts[clique]];
}

static inline int clique_size(const Cliques *cliques, int clique)
{
    return cliques->starts[clique + 1] - cliques->starts[clique];
}

/* `values` is [beam]. */
static inline int clique_sum(const Cliques *cliques, int clique, const int *values)
{
    int sum = 0;
    for (int i = 0; i < clique_size(cliques, clique); i++) {
        sum += values[clique_members(cliques, clique)[i]];
    }
    return sum;
}

#endif
