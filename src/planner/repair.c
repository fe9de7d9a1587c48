#include "beamplan/planner/repair.h"

bool repair_plan(Model *model, const Scenario *before, const Scenario *after, const Job *job,
                 Error *error)
{
    (void)before;
    return model_sync(model, after, job, error);
}
