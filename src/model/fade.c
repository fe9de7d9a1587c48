#include "beamplan/model/fade.h"

#include "beamplan/base/maths.h"

static const double circular_tilt_deg = 45;

RainPath fade_path(const Scenario *scenario, int beam, LinkDirection direction)
{
    const Parameters *parameters = &scenario->parameters;
    const Beam *own = &scenario->beams[beam];
    const BeamClimate climate = climate_of_beam(&scenario->climate, parameters, own);
    return (RainPath){
        .lat_deg = own->place.lat_deg,
        .height_km = climate.values[CLIMATE_HEIGHT],
        .rain_height_km = climate.values[CLIMATE_RAIN_HEIGHT],
        .frequency_hz = channel_frequency_hz(parameters, direction, 0),
        /* A beam on the limb may round to just below it. */
        .elevation_deg = fmax(look_from(&parameters->orbit, own->place).elevation_deg, 0),
        .tilt_deg = circular_tilt_deg,
        .r001_mm_h = climate.values[CLIMATE_R001],
    };
}

double fade_outage_percent(double availability_percent)
{
    return fmax(100 - availability_percent, RAIN_MIN_PERCENT);
}

/* On the downlink the interference takes the same path as the signal, and the rain adds noise of
 * its own. On the uplink only the wanted terminal is in the rain, and the satellite sees the warm
 * Earth in any weather. */
Fade fade_of_depth(const Parameters *parameters, LinkDirection direction, double depth_db)
{
    if (direction == LINK_DOWN) {
        const double warming = rain_noise_factor(depth_db, parameters->terminal.noise_k);
        return (Fade){depth_db, from_db(depth_db) * warming, 1};
    }
    const double left = from_db(fmax(depth_db - parameters->power_control_db, 0));
    return (Fade){depth_db, left, left};
}

Fade fade_of_beam(const Scenario *scenario, int beam, LinkDirection direction)
{
    const double percent = scenario->parameters.link.availability_percent;
    if (isnan(percent)) {
        return CLEAR_SKY;
    }
    const RainPath path = fade_path(scenario, beam, direction);
    return fade_of_depth(&scenario->parameters, direction,
                         rain_attenuation_db(&path, fade_outage_percent(percent)));
}

double fade_rise_over_band_db(const Scenario *scenario, int beam, LinkDirection direction,
                              double percent)
{
    const Parameters *parameters = &scenario->parameters;
    const RainPath first = fade_path(scenario, beam, direction);
    RainPath last = first;
    last.frequency_hz =
        fmin(channel_frequency_hz(parameters, direction, parameters->band.channels - 1),
             RAIN_MAX_FREQUENCY_HZ);
    return rain_attenuation_db(&last, fade_outage_percent(percent)) -
           rain_attenuation_db(&first, fade_outage_percent(percent));
}

double fade_endured_db(const Parameters *parameters, LinkDirection direction, double noise,
                       double interference, double nsr_limit)
{
    if (noise + interference > nsr_limit) {
        return -1;
    }
    if (direction == LINK_UP) {
        return to_db(nsr_limit / (noise + interference)) + parameters->power_control_db;
    }
    /* A loss a multiplies the noise by a + (a - 1) * warmth, which is linear in a. */
    const double warmth = RAIN_TEMPERATURE_K / parameters->terminal.noise_k;
    return fmax(to_db(((nsr_limit - interference) / noise + warmth) / (1 + warmth)), 0);
}

bool fade_climate_is_far(const Scenario *scenario, Text *out)
{
    int count = 0;
    int worst = -1;
    double worst_km = CLIMATE_FAR_KM;
    for (int beam = 0; scenario->climate.sites && beam < scenario->beam_count; beam++) {
        const double site_km =
            climate_of_beam(&scenario->climate, &scenario->parameters, &scenario->beams[beam])
                .site_km;
        count += site_km > CLIMATE_FAR_KM;
        if (site_km > worst_km) {
            worst = beam;
            worst_km = site_km;
        }
    }
    if (count == 0) {
        return false;
    }
    text_format(out, "the climate of beam %s is that of a site %.0f km away",
                scenario->beams[worst].name, worst_km);
    if (count > 1) {
        text_format(out, " (%d beams are over %g km from theirs)", count, CLIMATE_FAR_KM);
    }
    text_add(out, ", so the fade there is a guess; 'import climate FILE' with a "
                  "map, or a table that reaches there, mends it.");
    return true;
}

bool fade_doubt(const Scenario *scenario, Text *out)
{
    return !isnan(scenario->parameters.link.availability_percent) &&
           fade_climate_is_far(scenario, out);
}
