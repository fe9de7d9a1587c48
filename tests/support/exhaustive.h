/* The true optimum of a tiny network, by trying every plan. It leans on the verifier alone. */
#ifndef TESTS_SUPPORT_EXHAUSTIVE_H
#define TESTS_SUPPORT_EXHAUSTIVE_H

#include "beamplan/model/figures.h"

/* Beams times polarisations must be at most 8, and channels at most 8. Trims are those that `plan`
 * starts with. If the pins leave no valid plan, `violations` is 1. */
Figures exhaustive_best(const Scenario *scenario, Objective objective);

/* The same for carriers alone, however many beams that leaves with none. */
Figures exhaustive_most_carriers(const Scenario *scenario);

#endif
