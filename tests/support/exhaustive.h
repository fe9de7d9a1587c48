/* The true optimum of a tiny network, by trying every plan. It leans on the verifier alone. */
#ifndef TESTS_SUPPORT_EXHAUSTIVE_H
#define TESTS_SUPPORT_EXHAUSTIVE_H

#include "beamplan/model/figures.h"

/* Beams times polarisations must be at most 8, channels at most 8, and there may be no pins. */
Figures exhaustive_best(const Scenario *scenario, Objective objective);

#endif
