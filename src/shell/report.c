#include "beamplan/shell/report.h"

#include "beamplan/network/derived.h"

#include <string.h>

enum { FAULTS_SHOWN = 4 };

void report_fields(Result *result, const Figures *figures)
{
    result_integer(result, "beams", figures->beams);
    result_integer(result, "demand", figures->demand);
    result_integer(result, "served", figures->served);
    result_integer(result, "unmet", figures->unmet);
    result_integer(result, "starved", figures->starved);
    result_real(result, "rate_bps", figures->rate_bps);
    result_real(result, "shannon_bps", figures->shannon_bps);
    result_real(result, "min_sinr_db", figures->min_sinr_db);
    result_real(result, "min_share", figures->beams ? figures->min_share : NAN);
    result_integer(result, "span", figures->span);
    result_real(result, "reuse", figures->reuse);
    result_integer(result, "violations", figures->violations);
    report_traffic_fields(result, figures);
}

void report_traffic_fields(Result *result, const Figures *figures)
{
    result_real(result, "asked_bps", figures->asked_bps);
    result_real(result, "delivered_bps", figures->delivered_bps);
    result_integer(result, "short_beams", figures->short_beams);
    result_real(result, "power_w", figures->power_w);
}

void report_delivered(const Figures *figures, Text *out)
{
    const NumberText asked = si_text(figures->asked_bps, 4, "bit/s");
    const NumberText delivered = si_text(figures->delivered_bps, 4, "bit/s");
    const size_t digits = strcspn(delivered.text, " ");
    const bool one_unit =
        strcmp(delivered.text + digits, asked.text + strcspn(asked.text, " ")) == 0;
    if (figures->short_beams == 0) {
        text_format(out, "all %s", asked.text);
    } else {
        text_format(out, "%.*s of %s", (int)(one_unit ? digits : strlen(delivered.text)),
                    delivered.text, asked.text);
    }
}

void report_short(const Figures *figures, Text *out)
{
    if (figures->short_beams > 0) {
        text_format(out, ", %s short in %d beam%s",
                    si_text(figures->asked_bps - figures->delivered_bps, 3, "bit/s").text,
                    figures->short_beams, plural(figures->short_beams));
    }
}

static void add_watts(Text *out, double power_w)
{
    text_format(out, power_w < 1000 ? "%.4g" : "%.0f", power_w);
}

void report_watts(const Figures *figures, const Parameters *parameters, Text *out)
{
    add_watts(out, figures->power_w);
    if (!isnan(parameters->payload.power_w)) {
        text_add(out, " of ");
        add_watts(out, parameters->payload.power_w);
    }
    text_add(out, " W");
}

bool report_has_watts(const Figures *figures, const Parameters *parameters)
{
    return !isnan(figures->power_w) &&
           (figures_are_traffic(figures, parameters) || !isnan(parameters->payload.power_w));
}

void report_fade(const Parameters *parameters, Text *out)
{
    if (!isnan(parameters->link.availability_percent)) {
        text_format(out, " in the %g %% fade", parameters->link.availability_percent);
    }
}

void report_totals(const Figures *figures, const Parameters *parameters, Text *out)
{
    if (figures_are_traffic(figures, parameters)) {
        report_delivered(figures, out);
        text_add(out, " delivered");
        report_fade(parameters, out);
        report_short(figures, out);
        text_format(out, "; %d carrier%s", figures->served, plural(figures->served));
    } else {
        text_format(out, "%d", figures->served);
        if (figures->open_beams == 0) {
            text_format(out, " of %d", figures->demand);
        }
        text_format(out, " carriers, %s", si_text(figures->rate_bps, 4, "bit/s").text);
        report_fade(parameters, out);
    }
    if (report_has_watts(figures, parameters)) {
        text_add(out, ", ");
        report_watts(figures, parameters, out);
    }
    if (figures->served > 0) {
        text_format(out, ", worst SINR %.2f dB", figures->min_sinr_db);
    }
    if (figures->off_beams > 0) {
        text_format(out, "; %d beam%s off", figures->off_beams, plural(figures->off_beams));
    }
}

void report_design(Result *result, const Parameters *parameters)
{
    const DesignFigures design = design_figures(parameters);
    const int polarisations = parameters->band.polarisations;
    result_real(result, "bandwidth_hz", design.bandwidth_hz);
    result_real(result, "total_bandwidth_hz", polarisations * design.bandwidth_hz);
    result_real(result, "satellite_gt_db_k", design.satellite_gt_db_k);
    result_real(result, "terminal_gt_db_k", design.terminal_gt_db_k);
    result_real(result, "satellite_density_dbw_mhz", design.satellite_density_dbw_mhz);
    result_real(result, "terminal_density_dbw_mhz", design.terminal_density_dbw_mhz);
    if (polarisations == 1) {
        result_say(result, "Bandwidth   %s", si_text(design.bandwidth_hz, 5, "Hz").text);
    } else {
        result_say(result, "Bandwidth   %s: %s in each polarisation",
                   si_text(polarisations * design.bandwidth_hz, 5, "Hz").text,
                   si_text(design.bandwidth_hz, 5, "Hz").text);
    }
    if (link_is_planned(parameters, LINK_UP)) {
        result_say(result, "Uplink      EIRP density %.1f dBW/MHz; satellite G/T %.1f dB/K",
                   design.terminal_density_dbw_mhz, design.satellite_gt_db_k);
    }
    if (link_is_planned(parameters, LINK_DOWN)) {
        result_say(result, "Downlink    EIRP density %.1f dBW/MHz; terminal G/T %.1f dB/K",
                   design.satellite_density_dbw_mhz, design.terminal_gt_db_k);
    }
}

void report_verdict(const Model *model, Carrier carrier, Verdict verdict, Text *out)
{
    const Parameters *parameters = &model->scenario.parameters;
    const Carrier other = verdict.other;
    const char *other_name = model->scenario.beams[other.beam].name;
    switch (verdict.rule) {
    case RULE_NONE:
        text_add(out, "no rule is against it");
        break;
    case RULE_BAN:
        text_add(out, "it is banned to the beam");
        break;
    case RULE_OFF:
        text_add(out, "the beam is off");
        break;
    case RULE_BLOCKS:
        text_format(out, "it would start another block, and plan.blocks is %d",
                    parameters->plan.blocks);
        break;
    case RULE_BEAM_POWER:
        text_format(
            out,
            "the beam has no power left: a carrier takes %.3g W, and payload.beam_power is %g W",
            model_carrier_w(model, carrier.beam), parameters->payload.beam_power_w);
        break;
    case RULE_POWER:
        text_format(out,
                    "there is no power left: a carrier takes %.3g W, and %.6g of payload.power %g "
                    "W are spent",
                    model_carrier_w(model, carrier.beam), model->power_w,
                    parameters->payload.power_w);
        break;
    case RULE_TRIM:
        text_add(out, "the beam's trim is outside plan.trim");
        break;
    case RULE_GUARD:
        text_format(out, "the beam holds channel %d, and plan.guard is %d", other.channel,
                    parameters->plan.guard);
        break;
    case RULE_SPACING:
        text_format(
            out,
            "beam %s, %.2f pitches away, holds channel %d, and plan.spacing asks for a step of %d",
            other_name, payload_distance(&model->payload, carrier.beam, other.beam), other.channel,
            payload_separation(&model->payload, carrier.beam, other.beam));
        break;
    case RULE_SINR:
        text_format(out, "its SINR, %.2f dB, is under link.protection %g dB",
                    model_sinr_db(model, carrier.beam, carrier.channel),
                    parameters->link.protection_db);
        break;
    case RULE_VICTIM:
        text_format(
            out,
            "it would push channel %d of beam %s from %.2f to %.2f dB, under link.protection %g dB",
            other.channel, other_name, model_sinr_db(model, other.beam, other.channel),
            -to_db(rules_nsr_with(model, other, carrier)), parameters->link.protection_db);
        break;
    case RULE_DEMAND:
        text_format(out, "the beam's demand is %d", model->demand[carrier.beam]);
        break;
    }
}

void report_faults(Result *result, const Model *model, const Figures *figures)
{
    const Scenario *scenario = &model->scenario;
    int faults = 0;
    Text reason = {0};
    for (int beam = 0; figures->violations > 0 && beam < scenario->beam_count; beam++) {
        const char *name = scenario->beams[beam].name;
        FOR_EACH_CARRIER (channel, scenario, beam) {
            const Verdict verdict = rules_fault(model, beam, channel);
            if (verdict.rule != RULE_NONE && faults++ < FAULTS_SHOWN) {
                text_clear(&reason);
                report_verdict(model, (Carrier){beam, channel}, verdict, &reason);
                result_warn(result, "%s %d of beam %s is kept but does not hold: %s",
                            model_pinned(model, beam, channel) ? "pinned channel" : "channel",
                            channel, name, text_string(&reason));
            }
        }
        if (model_unmet(model, beam) < 0 && faults++ < FAULTS_SHOWN) {
            const int carriers = scenario_carriers(scenario, beam);
            result_warn(result, "beam %s keeps %d carrier%s, over its demand of %d", name, carriers,
                        plural(carriers), model->demand[beam]);
        }
        const Rule rule = rules_beam_fault(model, beam);
        if (rule != RULE_NONE && faults++ < FAULTS_SHOWN) {
            result_warn(result, "beam %s is kept, but breaks %s", name,
                        rule == RULE_BLOCKS ? "plan.blocks"
                        : rule == RULE_TRIM ? "plan.trim"
                                            : "payload.beam_power");
        }
    }
    if (budget_is_broken(scenario->parameters.payload.power_w, figures->power_w)) {
        result_warn(result, "the carriers that are kept take %.6g W, over payload.power %g W",
                    figures->power_w, scenario->parameters.payload.power_w);
    }
    if (faults > FAULTS_SHOWN) {
        result_warn(result, "and %d more; 'verify' lists them", faults - FAULTS_SHOWN);
    }
    text_free(&reason);
}

static double elevation_deg(const Scenario *scenario, int beam)
{
    return look_from(&scenario->parameters.orbit, scenario->beams[beam].place).elevation_deg;
}

/* True if the beam is where it was, under the same sky and the same limit. */
static bool stands_as_before(const Scenario *before, const Scenario *after, int beam)
{
    if (!before ||
        before->parameters.orbit.longitude_deg != after->parameters.orbit.longitude_deg ||
        before->parameters.min_elevation_deg != after->parameters.min_elevation_deg) {
        return false;
    }
    const int earlier = scenario_find_near(before, after->beams[beam].name, beam);
    return earlier >= 0 && beam_radio_equal(&before->beams[earlier], &after->beams[beam]);
}

void report_low_beams(Result *result, const Scenario *before, const Scenario *after)
{
    const double limit_deg = after->parameters.min_elevation_deg;
    int count = 0;
    int lowest = -1;
    for (int beam = 0; beam < after->beam_count; beam++) {
        if (!stands_as_before(before, after, beam) && elevation_deg(after, beam) < limit_deg) {
            lowest = count++ == 0 || elevation_deg(after, beam) < elevation_deg(after, lowest)
                         ? beam
                         : lowest;
        }
    }
    if (count == 1) {
        result_warn(result,
                    "beam %s sees the satellite at %.1f deg, under terminal.min_elevation %g",
                    after->beams[lowest].name, elevation_deg(after, lowest), limit_deg);
    } else if (count > 1) {
        result_warn(result,
                    "%d beams are under terminal.min_elevation %g; the lowest is %s, at %.1f deg",
                    count, limit_deg, after->beams[lowest].name, elevation_deg(after, lowest));
    }
}
