/* The service at one place, rather than at the edge of a cell. */
#ifndef BEAMPLAN_MODEL_SPOT_H
#define BEAMPLAN_MODEL_SPOT_H

#include "beamplan/model/model.h"

/* The lowest SINR among the beam's carriers for a terminal at `place`; NaN if it has none. As in
 * the rest of the model, path loss is taken at the beam's centre. */
double spot_sinr_db(const Model *model, int beam, Place place);

#endif
