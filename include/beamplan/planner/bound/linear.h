/* Linear programmes: the most of gain . x, with each x from 0 to its `most`, under limits of the
 * form coefficients . x <= capacity. This is the only user of GLPK, which it keeps from printing,
 * from aborting and from ignoring Ctrl-C. */
#ifndef BEAMPLAN_PLANNER_BOUND_LINEAR_H
#define BEAMPLAN_PLANNER_BOUND_LINEAR_H

#include "beamplan/base/job.h"

typedef struct {
    double gain;
    double most;  /* finite */
    double value; /* in the solution; feasible only if the programme is `optimal` */
} LinearVariable;

typedef struct {
    double capacity;
    int end;      /* its terms stop before this one, and start where the last limit's stopped */
    double price; /* in the solution: the gain from one more unit of capacity */
} LinearLimit;

typedef struct {
    int variable;
    double coefficient;
} LinearTerm;

/* Starts zeroed. */
typedef struct {
    LinearVariable *variables;
    LinearLimit *limits;
    LinearTerm *terms;
    int variable_count, variable_room;
    int limit_count, limit_room;
    int term_count, term_room;
    bool out_of_memory;

    /* No feasible x gains more. It is worked out from the prices alone, by weak duality, so it
     * holds whatever the solver did and however early it gave up. */
    double proven;
    bool optimal;
} Linear;

/* Variables and limits are numbered from 0 as they are added. If memory runs out, linear_solve is
 * the one to fail. */
void linear_add_variable(Linear *linear, double gain, double most);
void linear_add_limit(Linear *linear, double capacity);

/* Adds to the latest limit, in which a variable may stand once. */
void linear_add_term(Linear *linear, int variable, double coefficient);

/* By the dual simplex method. Fails only if memory runs out or the job is interrupted. The result
 * does not depend on the clock. */
bool linear_solve(Linear *linear, int most_pivots, const Job *job, Error *error);
void linear_free(Linear *linear);

#endif
