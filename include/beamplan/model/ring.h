/* The coordination ring (Geniatulin, equations 3.12-3.16): the beams at which reusing a channel
 * is neither too noisy nor a waste of spectrum. It orders the published searches; the rules alone
 * decide what is allowed. */
#ifndef BEAMPLAN_MODEL_RING_H
#define BEAMPLAN_MODEL_RING_H

#include "beamplan/model/payload.h"

/* The angle off the axis, within the main lobe, at which the beam's SINR without interference,
 * in its fade, falls to the protection ratio. Zero if it is below that even on the axis. */
double ring_reach_rad(const Payload *payload, int beam);

/* KVV, the coefficient of mutual influence, of two beams with these reaches. */
double ring_kvv(double angle_rad, double reach_a_rad, double reach_b_rad);

bool ring_admits(const Parameters *parameters, double kvv);

#endif
