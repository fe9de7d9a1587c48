#include "beamplan/model/spot.h"

/* What one source adds at the terminal on the downlink, over the wanted beam's peak. */
static double downlink_gain(const Model *model, const Link *link, int beam, int source,
                            Direction towards)
{
    const Cell *from = &model->payload.cells[source];
    return pattern_gain(&link->pattern, from->points[CELL_CENTRE], towards, from->scale) *
           cell_eirp(from) / cell_eirp(&model->payload.cells[beam]);
}

/* Interference over the wanted beam's peak. What reaches the satellite does not depend on where
 * the wanted terminal is; what reaches the terminal does. */
static double interference(const Model *model, const Link *link, int beam, int channel,
                           Direction towards)
{
    const Parameters *parameters = &model->scenario.parameters;
    const int channels[] = {channel, channel_twin(parameters, channel)};
    if (parameters->interference.model == INTERFERENCE_NONE) {
        return 0;
    }
    if (link->direction == LINK_UP) {
        const bool against_edge = parameters->interference.model == INTERFERENCE_PHYSICAL;
        return field_at(&model->field, beam, channel)[0] *
               (against_edge ? model->payload.cells[beam].edge_gain[0] : 1);
    }
    double sum = 0;
    for (int side = 0; side < 2 && channels[side] >= 0; side++) {
        for (int i = 0; i < model->field.holder_counts[channels[side]]; i++) {
            const int source = field_holders(&model->field, channels[side])[i];
            sum += downlink_gain(model, link, beam, source, towards) *
                   (side ? model->cross_polar : source != beam);
        }
    }
    return sum;
}

double spot_sinr_db(const Model *model, int beam, Place place)
{
    const Direction towards = direction_to_place(&model->scenario.parameters.orbit, place);
    const Cell *cell = &model->payload.cells[beam];
    double lowest_db = NAN;
    for (int i = 0; i < model->payload.link_count; i++) {
        const Link *link = &model->payload.links[i];
        const double gain =
            pattern_gain(&link->pattern, cell->points[CELL_CENTRE], towards, cell->scale);
        FOR_EACH_CARRIER (channel, &model->scenario, beam) {
            const LinkBudget budget =
                payload_budget(&model->payload, beam, link->direction, channel);
            const double noise = from_db(-link_snr_db(&budget));
            lowest_db =
                fmin(lowest_db,
                     to_db(gain / (noise + interference(model, link, beam, channel, towards))));
        }
    }
    return lowest_db;
}
