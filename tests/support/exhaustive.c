#include "support/exhaustive.h"

#include "support/check.h"

#include "beamplan/model/verify.h"
#include "beamplan/network/demand.h"

#include <stdlib.h>

enum { MOST_BITS = 8, MOST_FREQUENCIES = 8 };

/* The holders of one frequency are a set of bits: polarisation * beams + beam. */
typedef struct {
    int beams;
    int bits;
    int frequencies;
    const Scenario *scenario;
    int demand[MOST_BITS];
    double carrier_w[MOST_BITS];
    unsigned pinned[MOST_FREQUENCIES];
    int last_pinned;
    bool carriers_alone;
    int separation[MOST_BITS][MOST_BITS];
    double rate_bps[MOST_FREQUENCIES][1 << MOST_BITS]; /* NaN if the set is not valid alone */
    unsigned chosen[MOST_FREQUENCIES];
    Objective objective;
    Figures best;
} Enumeration;

static double rate_alone_bps(const Enumeration *walk, Scenario *trial, int frequency, unsigned set)
{
    Verification verification;
    Error error;
    for (int beam = 0; beam < walk->beams; beam++) {
        FOR_EACH_CARRIER (channel, trial, beam) {
            scenario_release(trial, beam, channel);
        }
    }
    for (int bit = 0; bit < walk->bits; bit++) {
        bits_put(scenario_marks(trial, bit % walk->beams, MARK_HELD),
                 bit / walk->beams * walk->frequencies + frequency, set >> bit & 1);
    }
    assert_ok(verify_plan(trial, &(Job){0}, &verification, &error), &error);
    const double rate_bps = verification.figures.violations ? NAN : verification.figures.rate_bps;
    verification_free(&verification);
    return rate_bps;
}

static bool fits(const Enumeration *walk, int frequency, unsigned set)
{
    for (int bit = 0; bit < walk->bits; bit++) {
        const int first = bit - bit % walk->beams;
        for (int earlier = 0; (set >> bit & 1) && earlier < frequency; earlier++) {
            for (int other = 0; other < walk->beams; other++) {
                if ((walk->chosen[earlier] >> (first + other) & 1) &&
                    frequency - earlier < walk->separation[bit - first][other]) {
                    return false;
                }
            }
        }
    }
    return true;
}

/* Judges the plan on the frequencies so far; false if it is over a demand, a budget or
 * plan.blocks, which more frequencies cannot mend. */
static bool judge(Enumeration *walk, int frequencies)
{
    const Parameters *parameters = &walk->scenario->parameters;
    Figures figures = {.min_share = 1};
    int blocks[MOST_BITS] = {0};
    int held[MOST_BITS] = {0};
    for (int frequency = 0, lowest = -1; frequency < frequencies; frequency++) {
        const unsigned set = walk->chosen[frequency];
        lowest = lowest < 0 && set ? frequency : lowest;
        figures.span = set ? frequency - lowest : figures.span;
        figures.rate_bps += walk->rate_bps[frequency][set];
        for (int bit = 0; bit < walk->bits; bit++) {
            held[bit % walk->beams] += (int)(set >> bit & 1);
            blocks[bit % walk->beams] +=
                (int)((set & ~(frequency > 0 ? walk->chosen[frequency - 1] : 0)) >> bit & 1);
        }
    }
    for (int beam = 0; beam < walk->beams; beam++) {
        const bool off = beam_is_off(&walk->scenario->beams[beam]);
        figures.power_w += held[beam] * walk->carrier_w[beam];
        if (held[beam] > (off ? 0 : walk->demand[beam]) ||
            (parameters->plan.blocks > 0 && blocks[beam] > parameters->plan.blocks) ||
            held[beam] * walk->carrier_w[beam] > parameters->payload.beam_power_w ||
            figures.power_w > parameters->payload.power_w) {
            return false;
        }
        figures.served += held[beam];
        figures.demand += walk->demand[beam];
        figures.starved += walk->demand[beam] > 0 && held[beam] == 0;
        figures.min_share =
            fmin(figures.min_share, off ? 1 : (double)held[beam] / walk->demand[beam]);
    }
    if (frequencies > walk->last_pinned &&
        (walk->best.violations > 0 ||
         (walk->carriers_alone ? figures.served > walk->best.served
                               : figures_better(&figures, &walk->best, walk->objective)))) {
        walk->best = figures;
    }
    return true;
}

static void extend(Enumeration *walk, int frequency)
{
    if (!judge(walk, frequency) || frequency == walk->frequencies) {
        return;
    }
    for (unsigned set = 0; set < 1U << walk->bits; set++) {
        if (!(walk->pinned[frequency] & ~set) && !isnan(walk->rate_bps[frequency][set]) &&
            fits(walk, frequency, set)) {
            walk->chosen[frequency] = set;
            extend(walk, frequency + 1);
        }
    }
}

static Figures enumerate(const Scenario *scenario, Objective objective, bool carriers_alone)
{
    const Parameters *parameters = &scenario->parameters;
    Enumeration walk = {.beams = scenario->beam_count,
                        .bits = scenario->beam_count * parameters->band.polarisations,
                        .frequencies = parameters->band.channels,
                        .scenario = scenario,
                        .last_pinned = -1,
                        .carriers_alone = carriers_alone,
                        .objective = objective,
                        .best = {.violations = 1}};
    Scenario trial = {0};
    Payload payload = {0};
    Error error;
    assert_in_range(walk.bits, 1, MOST_BITS);
    assert_in_range(walk.frequencies, 1, MOST_FREQUENCIES);
    assert_ok(scenario_copy(&trial, scenario, &error), &error);
    scenario_clear_plan(&trial);
    assert_ok(payload_init(&payload, &trial, PAYLOAD_EXACT, &(Job){0}, &error), &error);
    for (int beam = 0; beam < walk.beams; beam++) {
        walk.demand[beam] = demand_carriers(scenario, beam, demand_carrier_rate_bps(scenario));
        walk.carrier_w[beam] = payload.cells[beam].carrier_w;
        FOR_EACH_CARRIER (channel, &trial, beam) {
            walk.pinned[channel % walk.frequencies] |=
                1U << (channel / walk.frequencies * walk.beams + beam);
            walk.last_pinned = int_max(walk.last_pinned, channel % walk.frequencies);
        }
        for (int other = 0; other < walk.beams; other++) {
            walk.separation[beam][other] =
                other == beam ? parameters->plan.guard : payload_separation(&payload, beam, other);
        }
    }
    for (int frequency = 0; frequency < walk.frequencies; frequency++) {
        for (unsigned set = 0; set < 1U << walk.bits; set++) {
            walk.rate_bps[frequency][set] = rate_alone_bps(&walk, &trial, frequency, set);
        }
    }
    extend(&walk, 0);
    payload_free(&payload);
    scenario_free(&trial);
    return walk.best;
}

Figures exhaustive_best(const Scenario *scenario, Objective objective)
{
    return enumerate(scenario, objective, false);
}

Figures exhaustive_most_carriers(const Scenario *scenario)
{
    return enumerate(scenario, OBJECTIVE_SERVED, true);
}
