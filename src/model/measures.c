#include "beamplan/model/measures.h"

Unit measure_unit(Measure measure)
{
    static const Unit units[MEASURE_COUNT] = {
        [MEASURE_SINR] = UNIT_DB,        [MEASURE_MARGIN] = UNIT_DB,
        [MEASURE_MBPS] = UNIT_MBPS,      [MEASURE_ASKED] = UNIT_MBPS,
        [MEASURE_DELIVERED] = UNIT_MBPS, [MEASURE_SHORT] = UNIT_MBPS,
        [MEASURE_SHARE] = UNIT_PERCENT,  [MEASURE_WATTS] = UNIT_W,
        [MEASURE_TRIM] = UNIT_DB,
    };
    return units[measure];
}

double measure_of(const Model *model, int beam, const BeamFigures *figures, Measure measure)
{
    const Beam *own = &model->scenario.beams[beam];
    switch (measure) {
    case MEASURE_HELD:
        return figures->carriers;
    case MEASURE_DEMAND:
        return model->asked[beam].carriers;
    case MEASURE_UNMET:
        return beam_is_open(own) ? 0 : int_max(model->asked[beam].carriers - figures->carriers, 0);
    case MEASURE_SINR:
        return figures->min_sinr_db;
    case MEASURE_MARGIN:
        return figures->min_sinr_db - model->scenario.parameters.link.protection_db;
    case MEASURE_MBPS:
        return figures->rate_bps / 1e6;
    case MEASURE_ASKED:
        return figures->asked_bps / 1e6;
    case MEASURE_DELIVERED:
        return figures->delivered_bps / 1e6;
    case MEASURE_SHORT:
        return fmax(figures->asked_bps - figures->delivered_bps, 0) / 1e6;
    case MEASURE_SHARE:
        return figures->asked_bps > 0 ? 100 * (figures->delivered_bps / figures->asked_bps) : NAN;
    case MEASURE_WATTS:
        return figures->power_w;
    case MEASURE_TRIM:
        return beam_value(own, BEAM_TRIM);
    case MEASURE_BLOCKS:
        return figures->blocks;
    case MEASURE_PRIORITY:
        return beam_value(own, BEAM_PRIORITY);
    case MEASURE_OFF:
        return beam_is_off(own);
    case MEASURE_NAME:
    case MEASURE_COUNT:
        break;
    }
    return NAN;
}
