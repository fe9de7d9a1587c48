#include "beamplan/radio/link.h"

#include "beamplan/base/maths.h"

double path_loss_db(double range_km, double frequency_hz)
{
    return 20 * log10(4 * M_PI * range_km * 1e3 * frequency_hz / LIGHT_SPEED_M_S);
}

double noise_power_dbw(double noise_k, double bandwidth_hz)
{
    return to_db(BOLTZMANN_J_K * noise_k * bandwidth_hz);
}

double link_snr_db(const LinkBudget *budget)
{
    return budget->eirp_dbw + budget->gain_dbi - budget->loss_db -
           path_loss_db(budget->range_km, budget->frequency_hz) -
           noise_power_dbw(budget->noise_k, budget->bandwidth_hz);
}
