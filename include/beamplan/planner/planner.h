/* Every way of making a plan, behind one door. */
#ifndef BEAMPLAN_PLANNER_PLANNER_H
#define BEAMPLAN_PLANNER_PLANNER_H

#include "beamplan/model/figures.h"
#include "beamplan/planner/published/greedy.h"
#include "beamplan/planner/published/regular.h"
#include "beamplan/planner/search/best.h"
#include "beamplan/planner/traffic/traffic.h"

/* In the order of METHOD_CHOICES. The greedy methods are listed in GREEDY_METHODS. */
typedef enum {
    METHOD_BEST,
    METHOD_REGULAR,
    METHOD_FIRST_GREEDY,
    METHOD_COUNT = METHOD_FIRST_GREEDY + GREEDY_COUNT,
} Method;

#define METHOD_CHOICE(name, ...) "|" #name
#define METHOD_CHOICES "best|regular" GREEDY_METHODS(METHOD_CHOICE)

typedef struct {
    Method method;
    int cluster;       /* for METHOD_REGULAR; 0 takes the smallest that works */
    bool from_current; /* for METHOD_BEST: improve the model's plan */
    int most_changes;  /* then, how many beams may change; 0 for any number */
} PlanRequest;

typedef struct {
    RegularChoice regular;  /* for METHOD_REGULAR */
    BestOutcome best;       /* for METHOD_BEST under a carrier objective */
    TrafficOutcome traffic; /* for METHOD_BEST under OBJECTIVE_TRAFFIC */
    bool interrupted;       /* METHOD_BEST was stopped, and kept its best plan so far */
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
