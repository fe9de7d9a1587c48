#include "beamplan/network/interferers.h"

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
    const int channels[] = {victim.channel,
                            channel_twin(&model->scenario.parameters, victim.channel)};
    for (int side = 0; side < 2 && channels[side] >= 0; side++) {
        for (int i = 0; i < model->field.holder_counts[channels[side]]; i++) {
            const Carrier source = {field_holders(&model->field, channels[side])[i],
                                    channels[side]};
            const double load = rules_coupling(model, victim, source, list.layer);
            if (load > 0) {
                list.interference += load;
                list.total++;
                rank(&list, (Interferer){source, load});
            }
        }
    }
    return list;
}
