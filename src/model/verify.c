#include "beamplan/model/verify.h"

#include "beamplan/base/memory.h"
#include "beamplan/network/demand.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const Scenario *scenario;
    Payload payload;
    int *first_carrier; /* [beam + 1]: where its carriers start in `NSRs` */
    double *nsrs;       /* of every carrier */
    double *sums;       /* [worker][channel][layer] */
    Demand *demands;    /* [beam] */
    Verification *out;
    int found;
    bool out_of_memory;
} Verifier;

/* Adds `source`'s carriers to the sums of the victim's channels that they reach. */
static void add_source(const Verifier *verifier, int victim, int source, double *sums)
{
    const Scenario *scenario = verifier->scenario;
    const int layers = verifier->payload.layers;
    const bool dual = scenario->parameters.band.polarisations == 2;
    const double cross_polar = dual ? from_db(-scenario->parameters.antenna.xpd_db) : 0;
    double coupling[MAX_LAYERS];
    bool known = false;
    FOR_EACH_CARRIER (channel, scenario, source) {
        const int reached[] = {source == victim ? -1 : channel,
                               channel_twin(&scenario->parameters, channel)};
        for (int side = 0; side < 2; side++) {
            if (reached[side] < 0 || !scenario_marked(scenario, victim, MARK_HELD, reached[side])) {
                continue;
            }
            if (!known) {
                payload_coupling(&verifier->payload, victim, source, coupling);
                known = true;
            }
            for (int layer = 0; layer < layers; layer++) {
                sums[reached[side] * layers + layer] += coupling[layer] * (side ? cross_polar : 1);
            }
        }
    }
}

static void find_nsrs(void *context, int victim, int worker)
{
    const Verifier *verifier = context;
    const Scenario *scenario = verifier->scenario;
    const Payload *payload = &verifier->payload;
    const size_t size = (size_t)channel_count(&scenario->parameters) * (size_t)payload->layers;
    double *sums = memset(&verifier->sums[(size_t)worker * size], 0, size * sizeof *sums);
    double *nsr = &verifier->nsrs[verifier->first_carrier[victim]];
    for (int source = 0; source < scenario->beam_count; source++) {
        add_source(verifier, victim, source, sums);
    }
    FOR_EACH_CARRIER (channel, scenario, victim) {
        for (int layer = 0; layer < payload->layers; layer++) {
            const double sum =
                payload->cells[victim].noise[layer] * payload_tilt(payload, layer, channel) +
                sums[channel * payload->layers + layer];
            *nsr = sum > *nsr || isnan(sum) ? sum : *nsr;
        }
        nsr++;
    }
}

static void report(Verifier *verifier, Violation violation)
{
    Verification *out = verifier->out;
    verifier->found++;
    if (out->count == MAX_LISTED_VIOLATIONS) {
        return;
    }
    Violation *list = array_grow(out->violations, &out->capacity, out->count + 1, sizeof *list);
    if (list) {
        out->violations = list;
        list[out->count++] = violation;
    }
    verifier->out_of_memory |= !list;
}

/* Reports each carrier of `beam` that is too near one of `other`'s, which may be the same beam. */
static void check_separation(Verifier *verifier, int beam, int other, int separation)
{
    const Scenario *scenario = verifier->scenario;
    const Rule rule = other == beam ? RULE_GUARD : RULE_SPACING;
    FOR_EACH_CARRIER (channel, scenario, beam) {
        const ChannelRange range = channels_within(&scenario->parameters, channel, separation);
        for (int near = range.first; near <= (other == beam ? channel - 1 : range.last); near++) {
            if (scenario_marked(scenario, other, MARK_HELD, near)) {
                report(verifier,
                       (Violation){
                           rule, {beam, channel}, {other, near}, abs(channel - near), separation});
                break;
            }
        }
    }
}

static void report_beam(Verifier *verifier, Rule rule, int beam, double value, double limit)
{
    report(verifier, (Violation){rule, {beam, -1}, {beam, -1}, value, limit});
}

/* The rules about a beam as a whole. */
static void check_totals(Verifier *verifier, int beam, const BeamFigures *figures)
{
    const Beam *own = &verifier->scenario->beams[beam];
    const Parameters *parameters = &verifier->scenario->parameters;
    const TrimRange trims = parameters->plan.trim;
    const double trim_db = beam_value(own, BEAM_TRIM);
    if (beam_is_off(own) && figures->carriers > 0) {
        report_beam(verifier, RULE_OFF, beam, figures->carriers, 0);
    } else if (figures->carriers > verifier->demands[beam].carriers) {
        report_beam(verifier, RULE_DEMAND, beam, figures->carriers,
                    verifier->demands[beam].carriers);
    }
    if (parameters->plan.blocks > 0 && figures->blocks > parameters->plan.blocks) {
        report_beam(verifier, RULE_BLOCKS, beam, figures->blocks, parameters->plan.blocks);
    }
    if (budget_is_broken(parameters->payload.beam_power_w, figures->power_w)) {
        report_beam(verifier, RULE_BEAM_POWER, beam, figures->power_w,
                    parameters->payload.beam_power_w);
    }
    if (trim_db < trims.low_db || trim_db > trims.high_db) {
        report_beam(verifier, RULE_TRIM, beam, trim_db, trim_db < 0 ? trims.low_db : trims.high_db);
    }
}

static BeamFigures check_beam(Verifier *verifier, const ModcodLadder *ladder, int beam)
{
    const Scenario *scenario = verifier->scenario;
    const Parameters *parameters = &scenario->parameters;
    const double *nsr = &verifier->nsrs[verifier->first_carrier[beam]];
    BeamFigures figures = {0};
    FOR_EACH_CARRIER (channel, scenario, beam) {
        const Carrier carrier = {beam, channel};
        const double sinr_db = -to_db(*nsr);
        figures_add_carrier(&figures, parameters, ladder, channel, *nsr++);
        if (!(sinr_db >= parameters->link.protection_db)) {
            report(verifier, (Violation){RULE_SINR, carrier, carrier, sinr_db,
                                         parameters->link.protection_db});
        }
        if (scenario_marked(scenario, beam, MARK_BANNED, channel)) {
            report(verifier, (Violation){RULE_BAN, carrier, carrier, NAN, NAN});
        }
    }
    figures_finish_beam(&figures, scenario, beam, &verifier->demands[beam],
                        verifier->payload.cells[beam].carrier_w);
    check_totals(verifier, beam, &figures);
    check_separation(verifier, beam, beam, parameters->plan.guard);
    for (int other = 0; other < beam; other++) {
        const int separation = payload_separation(&verifier->payload, beam, other);
        if (separation > 0) {
            check_separation(verifier, beam, other, separation);
        }
    }
    return figures;
}

static bool run(Verifier *verifier, const Job *job, Error *error)
{
    const Scenario *scenario = verifier->scenario;
    const int beams = scenario->beam_count;
    verifier->first_carrier = NEW_ARRAY(int, beams + 1);
    if (!verifier->first_carrier) {
        return FAIL_MEMORY(error);
    }
    for (int beam = 0; beam < beams; beam++) {
        verifier->first_carrier[beam + 1] =
            verifier->first_carrier[beam] + scenario_carriers(scenario, beam);
    }
    verifier->nsrs = NEW_ARRAY(double, verifier->first_carrier[beams]);
    verifier->sums =
        NEW_ARRAY(double, job_threads(job) * channel_count(&scenario->parameters) * MAX_LAYERS);
    verifier->demands = NEW_ARRAY(Demand, beams);
    if (!verifier->nsrs || !verifier->sums || !verifier->demands) {
        return FAIL_MEMORY(error);
    }
    if (!job_for_each(job, "verifying", beams, find_nsrs, verifier, error)) {
        return false;
    }
    ModcodLadder ladder;
    scenario_ladder(scenario, &ladder);
    demand_of_beams(scenario, verifier->demands);
    Tally tally = {0};
    for (int beam = 0; beam < beams; beam++) {
        const BeamFigures figures = check_beam(verifier, &ladder, beam);
        tally_add(&tally, scenario, beam, &verifier->demands[beam], &figures);
    }
    if (budget_is_broken(scenario->parameters.payload.power_w, tally.all.power_w)) {
        report_beam(verifier, RULE_POWER, -1, tally.all.power_w,
                    scenario->parameters.payload.power_w);
    }
    verifier->out->figures = tally_finish(&tally, &scenario->parameters);
    verifier->out->figures.violations = verifier->found + verifier->out->figures.contradictions;
    return !verifier->out_of_memory || FAIL_MEMORY(error);
}

bool verify_plan(const Scenario *scenario, const Job *job, Verification *verification, Error *error)
{
    Verifier verifier = {.scenario = scenario, .out = verification};
    *verification = (Verification){0};
    const bool ok = payload_init(&verifier.payload, scenario, PAYLOAD_EXACT, job, error) &&
                    run(&verifier, job, error);
    payload_free(&verifier.payload);
    free(verifier.first_carrier);
    free(verifier.nsrs);
    free(verifier.sums);
    free(verifier.demands);
    return ok;
}

void verification_free(Verification *verification)
{
    free(verification->violations);
    *verification = (Verification){0};
}

void violation_describe(const Violation *violation, const Scenario *scenario, Text *out)
{
    const Carrier other = violation->other;
    if (violation->rule == RULE_SINR) {
        text_format(out, "SINR %.3f dB is under link.protection %g dB", violation->value,
                    violation->limit);
    } else if (violation->rule == RULE_GUARD) {
        text_format(out, "%g from its own channel %d; plan.guard is %g", violation->value,
                    other.channel, violation->limit);
    } else if (violation->rule == RULE_SPACING) {
        text_format(out, "%g from channel %d of beam %s; plan.spacing asks for %g",
                    violation->value, other.channel, scenario->beams[other.beam].name,
                    violation->limit);
    } else if (violation->rule == RULE_DEMAND) {
        text_format(out, "holds %g carriers; its demand is %g", violation->value, violation->limit);
    } else if (violation->rule == RULE_OFF) {
        text_format(out, "holds %g carriers while it is off", violation->value);
    } else if (violation->rule == RULE_BLOCKS) {
        text_format(out, "has %g blocks; plan.blocks is %g", violation->value, violation->limit);
    } else if (violation->rule == RULE_BEAM_POWER) {
        text_format(out, "takes %.6g W; payload.beam_power is %g W", violation->value,
                    violation->limit);
    } else if (violation->rule == RULE_POWER) {
        text_format(out, "the carriers take %.6g W; payload.power is %g W", violation->value,
                    violation->limit);
    } else if (violation->rule == RULE_TRIM) {
        text_format(out, "its trim is %g dB; plan.trim ends at %g dB", violation->value,
                    violation->limit);
    } else {
        text_add(out, "the channel is banned to the beam");
    }
}
