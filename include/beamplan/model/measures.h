/* The figures of a beam by name: what beams are sorted, selected and coloured by. */
#ifndef BEAMPLAN_MODEL_MEASURES_H
#define BEAMPLAN_MODEL_MEASURES_H

#include "beamplan/model/figures.h"

/* In the order of the enum. */
#define MEASURE_CHOICES                                                                            \
    "name|held|demand|unmet|sinr|margin|mbps|asked|delivered|short|share|watts|trim|blocks|"       \
    "priority|off"

typedef enum {
    MEASURE_NAME, /* orders beams, but is no number */
    MEASURE_HELD,
    MEASURE_DEMAND, /* in carriers, however it was stated */
    MEASURE_UNMET,
    MEASURE_SINR, /* of the weakest carrier */
    MEASURE_MARGIN,
    MEASURE_MBPS, /* offered */
    MEASURE_ASKED,
    MEASURE_DELIVERED,
    MEASURE_SHORT,
    MEASURE_SHARE, /* of what is asked, delivered */
    MEASURE_WATTS,
    MEASURE_TRIM,
    MEASURE_BLOCKS,
    MEASURE_PRIORITY,
    MEASURE_OFF, /* 1 or 0 */
    MEASURE_COUNT,
} Measure;

Unit measure_unit(Measure measure);

/* `figures` are the beam's own. NaN where there is no such figure: the name, the SINR of no
 * carriers, the share of no demand, or the watts of an uplink. */
double measure_of(const Model *model, int beam, const BeamFigures *figures, Measure measure);

#endif
