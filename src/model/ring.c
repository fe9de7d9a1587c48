#include "beamplan/model/ring.h"

#include "beamplan/base/maths.h"

double ring_reach_rad(const Payload *payload, int beam)
{
    double reach_rad = INFINITY;
    for (int i = 0; i < payload->link_count; i++) {
        const Link *link = &payload->links[i];
        const LinkBudget budget = payload_budget(payload, beam, link->direction, 0);
        const double gain = from_db(payload->parameters.link.protection_db - link_snr_db(&budget)) *
                            payload->cells[beam].fades[link->direction].noise;
        reach_rad = fmin(reach_rad, pattern_angle_at_rad(&link->pattern, gain));
    }
    return reach_rad / payload->cells[beam].scale;
}

double ring_kvv(double angle_rad, double reach_a_rad, double reach_b_rad)
{
    const double reach_rad = fmin(reach_a_rad, reach_b_rad);
    return reach_rad > 0 ? 1 - angle_rad / reach_rad : -INFINITY;
}

bool ring_admits(const Parameters *parameters, double kvv)
{
    return parameters->ring.min < kvv && kvv < parameters->ring.max;
}
