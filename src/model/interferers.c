#include "beamplan/model/interferers.h"

static void rank(Interferers *list, Interferer interferer)
{
    int at = list->count;
    for (; at > 0 && list->strongest[at - 1].nsr < interferer.nsr; at--) {
        if (at < MAX_INTERFERERS) {
            list->strongest[at] = list->strongest[at - 1];
        }
    }
    if (at < MAX_INTERFERERS) {
        list->strongest[at] = interferer;
        list->count = int_min(list->count + 1, MAX_INTERFERERS);
    }
}

Interferers interferers_of(const Model *model, Carrier victim)
{
    Interferers list = {0};
    for (int layer = 1; layer < model->field.layers; layer++) {
        if (model_layer_nsr(model, victim.beam, victim.channel, layer) >
            model_layer_nsr(model, victim.beam, victim.channel, list.layer)) {
            list.layer = layer;
        }
    }
    list.noise = model_layer_noise(model, victim.beam, victim.channel, list.layer);
    const Sharers sharers = sharers_of(model, victim.channel);
    for (int i = 0; i < sharers.count; i++) {
        const Carrier source = sharers_at(&sharers, i);
        const double nsr = rules_coupling(model, victim, source, list.layer);
        if (nsr > 0) {
            list.interference += nsr;
            list.total++;
            rank(&list, (Interferer){source, nsr});
        }
    }
    return list;
}

double sinr_sharing_with_db(const Model *model, int beam, int other)
{
    double worst = 0;
    for (int layer = 0; layer < model->field.layers; layer++) {
        worst = fmax(worst, model_layer_noise(model, beam, 0, layer) +
                                coupling_between(&model->coupling, beam, other, layer));
    }
    return -to_db(worst);
}

double sinr_sharing_at_db(const Model *model, int beam, double pitches)
{
    const Payload *payload = &model->payload;
    const Cell *cell = &payload->cells[beam];
    Cell like = *cell;
    double coupling[MAX_LAYERS];
    double worst = 0;
    cell_aim(&like, &payload->parameters.orbit,
             direction_offset(cell->points[CELL_CENTRE], pitches * SQRT_3 * cell->radius_rad, 0));
    payload_couple_cells(payload, cell, &like, coupling);
    for (int layer = 0; layer < payload->layers; layer++) {
        worst = fmax(worst, cell->noise[layer] + coupling[layer]);
    }
    return -to_db(worst);
}
