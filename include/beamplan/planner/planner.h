/* Every way of making a plan, behind one door. */
#ifndef BEAMPLAN_PLANNER_PLANNER_H
#define BEAMPLAN_PLANNER_PLANNER_H

#include "beamplan/model/figures.h"
#include "beamplan/planner/bound/bound.h"
#include "beamplan/planner/published/regular.h"

/* After the first two come the 15 greedy methods, in the order of METHOD_CHOICES. */
typedef enum { METHOD_BEST, METHOD_REGULAR, METHOD_A1, METHOD_COUNT = METHOD_A1 + 15 } Method;

#define METHOD_CHOICES "best|regular|A1|B1|C1|D1|E1|A2|B2|C2|D2|E2|F|G|H|I|J"

typedef struct {
    Method method;
    int cluster;       /* for METHOD_REGULAR; 0 takes the smallest that works */
    bool from_current; /* for METHOD_BEST: improve the model's plan */
    int most_changes;  /* then, how many beams may change; 0 for any number */
} PlanRequest;

typedef struct {
    RegularChoice regular; /* for METHOD_REGULAR */
    Bounds bounds;         /* for METHOD_BEST */
    bool interrupted;      /* METHOD_BEST was stopped, and kept its best plan so far */
} PlanOutcome;

typedef struct {
    char text[METHOD_NAME_SIZE];
} MethodName;

MethodName method_name(Method method);

/* Fails if there is nothing to plan. */
bool planner_check(const Scenario *scenario, Error *error);

/* Replaces the model's plan, keeping its pins. On failure the plan is undefined. */
bool planner_run(Model *model, PlanRequest request, const Job *job, PlanOutcome *outcome,
                 Error *error);

#endif
