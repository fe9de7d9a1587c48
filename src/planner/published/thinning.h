/* Brings a plan within the power budgets by taking carriers from all beams alike. */
#ifndef BEAMPLAN_PLANNER_PUBLISHED_THINNING_H
#define BEAMPLAN_PLANNER_PUBLISHED_THINNING_H

#include "beamplan/model/model.h"

/* The beam that would still have the highest share of its demand loses its highest carrier, again
 * and again; so none loses its last while another has two. Pins stay and blocks stay whole. `plan`
 * has the model's beams and trims, and the budgets to be kept. */
bool thin_to_budgets(Scenario *plan, const Model *model, int *removed, Error *error);

#endif
