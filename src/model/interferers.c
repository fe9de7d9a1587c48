#include "beamplan/model/interferers.h"

static void rank(Interferers *list, Interferer interferer)
{
    int at = list->count;
    for (; at > 0 && list->strongest[at - 1].load < interferer.load; at--) {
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
        if (model_layer_load(model, victim.beam, victim.channel, layer) >
            model_layer_load(model, victim.beam, victim.channel, list.layer)) {
            list.layer = layer;
        }
    }
    list.noise = model_layer_noise(model, victim.beam, victim.channel, list.layer);
    const Sharers sharers = sharers_of(model, victim.channel);
    for (int i = 0; i < sharers.count; i++) {
        const Carrier source = sharers_at(&sharers, i);
        const double load = rules_coupling(model, victim, source, list.layer);
        if (load > 0) {
            list.interference += load;
            list.total++;
            rank(&list, (Interferer){source, load});
        }
    }
    return list;
}
