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
