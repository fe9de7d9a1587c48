#include "beamplan/network/demand.h"

#include "beamplan/base/random.h"

#include <math.h>

double demand_carrier_rate_bps(const Scenario *scenario)
{
    ModcodLadder ladder;
    scenario_ladder(scenario, &ladder);
    const Modcod *modcod = modcod_best(&ladder, scenario->parameters.link.protection_db);
    if (!modcod && ladder.count > 0) {
        modcod = &ladder.steps[0];
    }
    return modcod_rate_bps(&scenario->parameters,
                           modcod ? modcod : &(Modcod){.bits_per_symbol = 1});
}

int demand_ceiling(const Parameters *parameters)
{
    const int guard = parameters->plan.guard;
    return (parameters->band.channels + guard - 1) / guard * parameters->band.polarisations;
}

int demand_carriers(const Scenario *scenario, int beam, double least_rate_bps)
{
    const Beam *own = &scenario->beams[beam];
    double carriers = demand_ceiling(&scenario->parameters);
    if (beam_has(own, BEAM_DEMAND)) {
        carriers = own->fields[BEAM_DEMAND];
    } else if (beam_has(own, BEAM_MBPS)) {
        /* An exact multiple of the rate must not round up because of its last bit. */
        carriers = own->fields[BEAM_MBPS] * 1e6 / least_rate_bps * (1 - 1e-12);
    } else if (beam_has(own, BEAM_USERS)) {
        carriers = own->fields[BEAM_USERS] / scenario->parameters.carrier.slots;
    }
    return (int)fmin(ceil(carriers), MAX_BEAM_DEMAND);
}

bool demand_is_traffic(const Beam *beam)
{
    return beam_has(beam, BEAM_MBPS) && !beam_has(beam, BEAM_DEMAND);
}

void demand_of_beams(const Scenario *scenario, Demand *demands)
{
    const double least_rate_bps = demand_carrier_rate_bps(scenario);
    bool all_open = true;
    for (int beam = 0; all_open && beam < scenario->beam_count; beam++) {
        all_open = beam_is_open(&scenario->beams[beam]);
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const Beam *own = &scenario->beams[beam];
        const int carriers = demand_carriers(scenario, beam, least_rate_bps);
        const double asked_bps = demand_is_traffic(own) ? own->fields[BEAM_MBPS] * 1e6
                                 : beam_is_open(own)    ? 0
                                                        : carriers * least_rate_bps;
        demands[beam] = (Demand){carriers, asked_bps, all_open ? (double)INFINITY : asked_bps};
    }
}

/* Geniatulin 3.33-3.36: each caller takes one minute of the busy hours. */
int demand_active_users(int registered, double share, double busy_hours)
{
    return (int)round(registered * share / (60 * busy_hours));
}

void demand_draw_users(Scenario *scenario, const int *beams, int count, int least, int most,
                       int seed)
{
    Random random = {(uint64_t)seed};
    for (int i = 0; i < count; i++) {
        beam_set_demand(&scenario->beams[beams[i]], BEAM_USERS,
                        least + random_below(&random, most - least + 1));
    }
}

void demand_spread_users(Scenario *scenario, const int *beams, int count, int users)
{
    for (int i = 0; i < count; i++) {
        const int share = users / count + (i < users % count);
        beam_set_demand(&scenario->beams[beams[i]], BEAM_USERS, share);
    }
}

void demand_scatter_users(Scenario *scenario, const int *beams, int count, int users, int seed)
{
    Random random = {(uint64_t)seed};
    demand_spread_users(scenario, beams, count, 0);
    for (int user = 0; count > 0 && user < users; user++) {
        scenario->beams[beams[random_below(&random, count)]].fields[BEAM_USERS]++;
    }
}
