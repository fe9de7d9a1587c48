#include "support/traffic_oracle.h"

#include "support/check.h"

#include "beamplan/base/maths.h"
#include "beamplan/model/payload.h"
#include "beamplan/network/demand.h"

#include <stdlib.h>

enum { MOST_BEAMS = 4, MOST_PAIRS = 12 };

typedef struct {
    Scenario scenario; /* with the trims being tried */
    Payload payload;
    ModcodLadder ladder;
    Demand demands[MOST_BEAMS];
    double couplings[MOST_BEAMS][MOST_BEAMS][MAX_LAYERS]; /* [victim][source] */
    int separations[MOST_BEAMS][MOST_BEAMS];
    unsigned held[MOST_BEAMS];
    TrafficOptimum best;
} Oracle;

static bool holds(const Oracle *oracle, int beam, int channel)
{
    return channel >= 0 && oracle->held[beam] >> channel & 1;
}

/* NaN under the protection ratio. */
static double rate_bps(const Oracle *oracle, int beam, int channel)
{
    const Parameters *parameters = &oracle->scenario.parameters;
    double worst = 0;
    for (int layer = 0; layer < oracle->payload.layers; layer++) {
        double nsr = oracle->payload.cells[beam].noise[layer] *
                     payload_tilt(&oracle->payload, layer, channel);
        for (int source = 0; source < oracle->scenario.beam_count; source++) {
            nsr += oracle->couplings[beam][source][layer] *
                   ((source != beam && holds(oracle, source, channel)) +
                    (holds(oracle, source, channel_twin(parameters, channel))
                         ? from_db(-parameters->antenna.xpd_db)
                         : 0));
        }
        worst = fmax(worst, nsr);
    }
    return -to_db(worst) >= parameters->link.protection_db
               ? modcod_rate_bps(parameters, modcod_best(&oracle->ladder, -to_db(worst)))
               : (double)NAN;
}

static bool is_better(const TrafficOptimum *a, const TrafficOptimum *b)
{
    if (a->unserved_beams != b->unserved_beams) {
        return a->unserved_beams < b->unserved_beams;
    }
    if (fabs(a->under_floor_bps - b->under_floor_bps) > 1e-6) {
        return a->under_floor_bps < b->under_floor_bps;
    }
    return fabs(a->weighted_bps - b->weighted_bps) > 1e-6 ? a->weighted_bps > b->weighted_bps
                                                          : a->power_w < b->power_w;
}

static void judge(Oracle *oracle)
{
    const Scenario *scenario = &oracle->scenario;
    TrafficOptimum plan = {0};
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const Demand *demand = &oracle->demands[beam];
        const int carriers = __builtin_popcount(oracle->held[beam]);
        double offered_bps = 0;
        for (int channel = 0; channel < channel_count(&scenario->parameters); channel++) {
            offered_bps += holds(oracle, beam, channel) ? rate_bps(oracle, beam, channel) : 0;
        }
        if (isnan(offered_bps)) {
            return;
        }
        plan.unserved_beams += carriers == 0 && demand->useful_bps > 0;
        plan.under_floor_bps +=
            fmax(scenario->parameters.plan.floor * demand->asked_bps - offered_bps, 0);
        plan.weighted_bps += beam_value(&scenario->beams[beam], BEAM_PRIORITY) *
                             fmin(offered_bps, demand->useful_bps);
        plan.power_w += carriers * oracle->payload.cells[beam].carrier_w;
        plan.most_delivered_bps += fmin(offered_bps, demand->useful_bps);
        plan.most_carriers += carriers;
    }
    if (plan.power_w > scenario->parameters.payload.power_w) {
        return;
    }
    const TrafficOptimum before = oracle->best;
    oracle->best = is_better(&plan, &before) ? plan : before;
    oracle->best.most_delivered_bps = fmax(plan.most_delivered_bps, before.most_delivered_bps);
    oracle->best.most_carriers = int_max(plan.most_carriers, before.most_carriers);
}

static bool keeps_apart(const Oracle *oracle, int beam, int channel)
{
    const int band = oracle->scenario.parameters.band.channels;
    bool apart = true;
    for (int other = 0; other <= beam; other++) {
        for (int theirs = channel / band * band; theirs < (channel / band + 1) * band; theirs++) {
            apart &= !holds(oracle, other, theirs) || (other == beam && theirs == channel) ||
                     abs(theirs - channel) >= oracle->separations[beam][other];
        }
    }
    return apart;
}

/* By every rule that needs no SINR, against the beams before it. */
static bool is_allowed(const Oracle *oracle, int beam)
{
    const Scenario *scenario = &oracle->scenario;
    const Parameters *parameters = &scenario->parameters;
    const int carriers = __builtin_popcount(oracle->held[beam]);
    int blocks = 0;
    bool allowed =
        carriers <= (beam_is_off(&scenario->beams[beam]) ? 0 : oracle->demands[beam].carriers) &&
        !(carriers * oracle->payload.cells[beam].carrier_w > parameters->payload.beam_power_w);
    for (int channel = 0; allowed && channel < channel_count(parameters); channel++) {
        const bool held = holds(oracle, beam, channel);
        blocks +=
            held && (channel % parameters->band.channels == 0 || !holds(oracle, beam, channel - 1));
        allowed = !scenario_marked(scenario, beam, held ? MARK_BANNED : MARK_PINNED, channel) &&
                  (!held || keeps_apart(oracle, beam, channel));
    }
    return allowed && (parameters->plan.blocks == 0 || blocks <= parameters->plan.blocks);
}

static void try_carriers(Oracle *oracle, int beam)
{
    if (beam == oracle->scenario.beam_count) {
        judge(oracle);
        return;
    }
    for (unsigned held = 0; held < 1U << channel_count(&oracle->scenario.parameters); held++) {
        oracle->held[beam] = held;
        if (is_allowed(oracle, beam)) {
            try_carriers(oracle, beam + 1);
        }
    }
}

static void try_trims(Oracle *oracle, int beam)
{
    Scenario *scenario = &oracle->scenario;
    const int beams = scenario->beam_count;
    if (beam == beams) {
        for (int pair = 0; pair < beams * beams; pair++) {
            payload_coupling(&oracle->payload, pair / beams, pair % beams,
                             oracle->couplings[pair / beams][pair % beams]);
        }
        try_carriers(oracle, 0);
        return;
    }
    const double own_db = beam_value(&scenario->beams[beam], BEAM_TRIM);
    const TrimRange range = scenario_has_pin(scenario, beam) ? (TrimRange){own_db, own_db}
                                                             : scenario->parameters.plan.trim;
    for (int step = trim_steps(range.low_db); step <= trim_steps(range.high_db); step++) {
        beam_set_trim(&scenario->beams[beam], step * TRIM_STEP_DB);
        payload_tune_cell(&oracle->payload, scenario, beam);
        try_trims(oracle, beam + 1);
    }
}

TrafficOptimum traffic_oracle(const Scenario *scenario)
{
    const int beams = scenario->beam_count;
    Oracle oracle = {.best = {.unserved_beams = beams + 1}};
    Error error;
    assert_in_range(beams, 1, MOST_BEAMS);
    assert_in_range(beams * channel_count(&scenario->parameters), 1, MOST_PAIRS);
    assert_ok(scenario_copy(&oracle.scenario, scenario, &error) &&
                  payload_init(&oracle.payload, scenario, PAYLOAD_EXACT, &(Job){0}, &error),
              &error);
    scenario_ladder(scenario, &oracle.ladder);
    demand_of_beams(scenario, oracle.demands);
    for (int beam = 0; beam < beams; beam++) {
        for (int other = 0; other < beams; other++) {
            oracle.separations[beam][other] =
                other == beam ? scenario->parameters.plan.guard
                              : payload_separation(&oracle.payload, beam, other);
        }
    }
    try_trims(&oracle, 0);
    payload_free(&oracle.payload);
    scenario_free(&oracle.scenario);
    return oracle.best;
}
