#include "beamplan/model/measures.h"

Unit measure_unit(Measure measure)
{
    static const Unit units[MEASURE_COUNT] = {
        [MEASURE_SINR] = UNIT_DB,
        [MEASURE_MARGIN] = UNIT_DB,
        [MEASURE_MBPS] = UNIT_MBPS,
    };
    return units[measure];
}

double measure_of(const Model *model, int beam, const BeamFigures *figures, Measure measure)
{
    switch (measure) {
    case MEASURE_HELD:
        return figures->carriers;
    case MEASURE_DEMAND:
        return model->demand[beam];
    case MEASURE_UNMET:
        return beam_is_open(&model->scenario.beams[beam])
                   ? 0
                   : int_max(model->demand[beam] - figures->carriers, 0);
    case MEASURE_SINR:
        return figures->min_sinr_db;
    case MEASURE_MARGIN:
        return figures->min_sinr_db - model->scenario.parameters.link.protection_db;
    case MEASURE_MBPS:
        return figures->rate_bps / 1e6;
    case MEASURE_NAME:
    case MEASURE_COUNT:
        break;
    }
    return NAN;
}
