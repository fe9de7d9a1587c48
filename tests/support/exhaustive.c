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
    int demand[MOST_BITS];
    int separation[MOST_BITS][MOST_BITS];
    double rate_bps[MOST_FREQUENCIES][1 << MOST_BITS]; /* NaN if the set is not valid alone */
    unsigned chosen[MOST_FREQUENCIES];
    Objective objective;
    Figures best;
} Search;

static double rate_alone_bps(const Search *search, Scenario *trial, int frequency, unsigned set)
{
    Verification verification;
    Error error;
    scenario_clear_plan(trial);
    for (int bit = 0; bit < search->bits; bit++) {
        bits_put(scenario_marks(trial, bit % search->beams, MARK_HELD),
                 bit / search->beams * search->frequencies + frequency, set >> bit & 1);
    }
    assert_ok(verify_plan(trial, &(Job){0}, &verification, &error), &error);
    const double rate_bps = verification.figures.violations ? NAN : verification.figures.rate_bps;
    verification_free(&verification);
    return rate_bps;
}

static bool fits(const Search *search, int frequency, unsigned set)
{
    for (int bit = 0; bit < search->bits; bit++) {
        const int first = bit - bit % search->beams;
        for (int earlier = 0; (set >> bit & 1) && earlier < frequency; earlier++) {
            for (int other = 0; other < search->beams; other++) {
                if ((search->chosen[earlier] >> (first + other) & 1) &&
                    frequency - earlier < search->separation[bit - first][other]) {
                    return false;
                }
            }
        }
    }
    return true;
}

/* Judges the plan on the frequencies so far; false if a beam is over its demand. */
static bool judge(Search *search, int frequencies)
{
    Figures figures = {.min_share = 1};
    int held[MOST_BITS] = {0};
    for (int frequency = 0, lowest = -1; frequency < frequencies; frequency++) {
        const unsigned set = search->chosen[frequency];
        lowest = lowest < 0 && set ? frequency : lowest;
        figures.span = set ? frequency - lowest : figures.span;
        figures.rate_bps += search->rate_bps[frequency][set];
        for (int bit = 0; bit < search->bits; bit++) {
            held[bit % search->beams] += (int)(set >> bit & 1);
        }
    }
    for (int beam = 0; beam < search->beams; beam++) {
        if (held[beam] > search->demand[beam]) {
            return false;
        }
        figures.served += held[beam];
        figures.demand += search->demand[beam];
        figures.starved += search->demand[beam] > 0 && held[beam] == 0;
        figures.min_share = fmin(figures.min_share, (double)held[beam] / search->demand[beam]);
    }
    if (frequencies == 0 || figures_better(&figures, &search->best, search->objective)) {
        search->best = figures;
    }
    return true;
}

static void extend(Search *search, int frequency)
{
    if (!judge(search, frequency) || frequency == search->frequencies) {
        return;
    }
    for (unsigned set = 0; set < 1U << search->bits; set++) {
        if (!isnan(search->rate_bps[frequency][set]) && fits(search, frequency, set)) {
            search->chosen[frequency] = set;
            extend(search, frequency + 1);
        }
    }
}

Figures exhaustive_best(const Scenario *scenario, Objective objective)
{
    const Parameters *parameters = &scenario->parameters;
    Search search = {.beams = scenario->beam_count,
                     .bits = scenario->beam_count * parameters->band.polarisations,
                     .frequencies = parameters->band.channels,
                     .objective = objective};
    Scenario trial = {0};
    Payload payload = {0};
    Error error;
    assert_in_range(search.bits, 1, MOST_BITS);
    assert_in_range(search.frequencies, 1, MOST_FREQUENCIES);
    assert_ok(scenario_copy(&trial, scenario, &error) &&
                  payload_init(&payload, scenario, PAYLOAD_EXACT, &(Job){0}, &error),
              &error);
    for (int beam = 0; beam < search.beams; beam++) {
        search.demand[beam] = demand_carriers(scenario, beam, demand_carrier_rate_bps(scenario));
        for (int other = 0; other < search.beams; other++) {
            search.separation[beam][other] =
                other == beam ? parameters->plan.guard : payload_separation(&payload, beam, other);
        }
    }
    for (int frequency = 0; frequency < search.frequencies; frequency++) {
        for (unsigned set = 0; set < 1U << search.bits; set++) {
            search.rate_bps[frequency][set] = rate_alone_bps(&search, &trial, frequency, set);
        }
    }
    extend(&search, 0);
    payload_free(&payload);
    scenario_free(&trial);
    return search.best;
}
