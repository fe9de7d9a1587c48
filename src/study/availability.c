#include "beamplan/study/availability.h"

#include <string.h>

/* Indexed as the links of the payload are. */
typedef struct {
    RainPath links[2];
} Paths;

typedef struct {
    double fade_db;
    double worst_nsr; /* 0 with no carriers */
    double rate_bps;
} Service;

double availability_percent_of(const Parameters *parameters)
{
    const double percent = parameters->link.availability_percent;
    return isnan(percent) ? USUAL_AVAILABILITY_PERCENT : percent;
}

static LinkNsr layer_nsr(const Model *model, const Link *link, int beam, int channel, int layer,
                         Fade fade)
{
    const Fade *planned = &model->payload.cells[beam].fades[link->direction];
    return (LinkNsr){layer,
                     model_layer_noise(model, beam, channel, layer) * (fade.noise / planned->noise),
                     field_at(&model->field, beam, channel)[layer] *
                         (fade.interference / planned->interference)};
}

LinkNsr availability_link_nsr(const Model *model, const Link *link, int beam, int channel,
                              Fade fade)
{
    LinkNsr worst = layer_nsr(model, link, beam, channel, link->first_layer, fade);
    for (int layer = link->first_layer + 1; layer < link->first_layer + link->layers; layer++) {
        const LinkNsr here = layer_nsr(model, link, beam, channel, layer, fade);
        if (here.noise + here.interference > worst.noise + worst.interference) {
            worst = here;
        }
    }
    return worst;
}

static Paths paths_of(const Model *model, int beam)
{
    Paths paths = {0};
    for (int i = 0; i < model->payload.link_count; i++) {
        paths.links[i] = fade_path(&model->scenario, beam, model->payload.links[i].direction);
    }
    return paths;
}

/* In clear sky if `percent` is NaN. */
static Service service_at(const Model *model, int beam, const Paths *paths, double percent)
{
    const Payload *payload = &model->payload;
    Service service = {0};
    Fade fades[2] = {CLEAR_SKY, CLEAR_SKY};
    for (int i = 0; i < payload->link_count && !isnan(percent); i++) {
        const double depth_db = rain_attenuation_db(&paths->links[i], fade_outage_percent(percent));
        fades[i] = fade_of_depth(&payload->parameters, payload->links[i].direction, depth_db);
        service.fade_db = fmax(service.fade_db, depth_db);
    }
    FOR_EACH_CARRIER (channel, &model->scenario, beam) {
        double nsr = 0;
        for (int i = 0; i < payload->link_count; i++) {
            const LinkNsr parts =
                availability_link_nsr(model, &payload->links[i], beam, channel, fades[i]);
            nsr = fmax(nsr, parts.noise + parts.interference);
        }
        service.worst_nsr = fmax(service.worst_nsr, nsr);
        service.rate_bps += model_rate_bps(model, nsr);
    }
    return service;
}

/* The deepest fade on one link that every carrier of the beam endures. */
static double endured_db(const Model *model, const Link *link, int beam)
{
    double least_db = INFINITY;
    FOR_EACH_CARRIER (channel, &model->scenario, beam) {
        for (int layer = link->first_layer; layer < link->first_layer + link->layers; layer++) {
            const LinkNsr clear = layer_nsr(model, link, beam, channel, layer, CLEAR_SKY);
            least_db =
                fmin(least_db, fade_endured_db(&model->scenario.parameters, link->direction,
                                               clear.noise, clear.interference, model->nsr_limit));
        }
    }
    return least_db;
}

/* One storm fades both links, so the outage is that of the link which fails first. */
static void find_reach(const Model *model, int beam, const Paths *paths, BeamAvailability *out)
{
    double outage_percent = 0;
    for (int i = 0; i < model->payload.link_count; i++) {
        outage_percent =
            fmax(outage_percent,
                 rain_percent_exceeded(&paths->links[i],
                                       endured_db(model, &model->payload.links[i], beam)));
    }
    out->reach = out->clear_margin_db < 0            ? REACH_CLEAR_FAILS
                 : outage_percent > RAIN_MAX_PERCENT ? REACH_BELOW
                 : outage_percent < RAIN_MIN_PERCENT ? REACH_ABOVE
                                                     : REACH_WITHIN;
    out->reached_percent = 100 - fmin(fmax(outage_percent, RAIN_MIN_PERCENT), RAIN_MAX_PERCENT);
}

BeamAvailability availability_of_beam(const Model *model, int beam, double percent)
{
    const Paths paths = paths_of(model, beam);
    const Service faded = service_at(model, beam, &paths, percent);
    BeamAvailability found = {.fade_db = faded.fade_db,
                              .margin_db = NAN,
                              .clear_margin_db = NAN,
                              .reached_percent = NAN,
                              .reach = REACH_NO_CARRIER};
    if (scenario_carriers(&model->scenario, beam) > 0) {
        const Service clear = service_at(model, beam, &paths, NAN);
        found.margin_db = to_db(model->nsr_limit / faded.worst_nsr);
        found.clear_margin_db = to_db(model->nsr_limit / clear.worst_nsr);
        found.clear_bps = clear.rate_bps;
        found.faded_bps = faded.rate_bps;
        find_reach(model, beam, &paths, &found);
    }
    return found;
}

bool availability_traffic(const Model *model, const double *percents, int count,
                          double *delivered_bps, const Job *job, Error *error)
{
    const int beams = model->scenario.beam_count;
    memset(delivered_bps, 0, (size_t)count * sizeof *delivered_bps);
    for (int beam = 0; beam < beams; beam++) {
        const Paths paths = paths_of(model, beam);
        for (int i = 0; i < count; i++) {
            delivered_bps[i] += fmin(service_at(model, beam, &paths, percents[i]).rate_bps,
                                     model->asked[beam].useful_bps);
        }
        if (!job_continue(job, "availability", (beam + 1.0) / beams, error)) {
            return false;
        }
    }
    return true;
}
