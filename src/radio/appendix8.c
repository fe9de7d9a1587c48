#include "beamplan/radio/appendix8.h"

#include "beamplan/base/maths.h"

double noise_rise_k(const InterferingPath *path)
{
    return from_db(path->density_dbw_hz + path->transmit_dbi + path->receive_dbi - path->loss_db) /
           BOLTZMANN_J_K;
}
