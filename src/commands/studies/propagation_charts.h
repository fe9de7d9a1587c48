/* The table and the plot of each propagation command. Each holds the value that was asked for among
 * the usual ones. */
#ifndef BEAMPLAN_COMMANDS_STUDIES_PROPAGATION_CHARTS_H
#define BEAMPLAN_COMMANDS_STUDIES_PROPAGATION_CHARTS_H

#include "beamplan/radio/gas.h"
#include "beamplan/radio/rain.h"
#include "beamplan/shell/result.h"

void chart_rain(Result *result, const RainPath *rain, double percent);
void chart_gas(Result *result, const Atmosphere *atmosphere, double frequency_hz, double given_deg);
void chart_scintillation(Result *result, double sigma_db, double percent);

#endif
