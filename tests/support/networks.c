#include "support/networks.h"

#include "beamplan/base/suggest.h"

#include <stdio.h>

NumberText draw_word(Random *random, const char *choices)
{
    int count = 0;
    int length = 0;
    while (choice_at(choices, count, &length)) {
        count++;
    }
    NumberText word;
    const char *start = choice_at(choices, random_below(random, count), &length);
    snprintf(word.text, sizeof word.text, "%.*s", length, start);
    return word;
}

static void draw_parameter(Rig *rig, Random *random, const char *name, const char *choices)
{
    rig_run(rig, "set %s %s", name, draw_word(random, choices).text);
}

void network_draw(Rig *rig, Random *random, int beams, int channels, int polarisations)
{
    rig_run(rig, "new; set band.channels %d; set band.polarisations %d", channels, polarisations);
    rig_run(rig,
            "set antenna.rings 2:6 4:12 6.5:18; set antenna.elements 60; set antenna.pitch 0.22");
    draw_parameter(rig, random, "antenna.type", "aperture|aperture|s672|planar|ring");
    draw_parameter(rig, random, "link.direction", "up|down|both");
    draw_parameter(rig, random, "interference.model", "physical|physical|physical|published|none");
    draw_parameter(rig, random, "interference.terminals", "mean|worst");
    draw_parameter(rig, random, "link.protection", "1|3|5|7|9");
    draw_parameter(rig, random, "band.spacing", "31250|2e6");
    draw_parameter(rig, random, "carrier.modcods", "qpsk|dvbs2|dvbs2x");
    draw_parameter(rig, random, "antenna.xpd", "12|20|30");
    draw_parameter(rig, random, "plan.guard", "1|1|2|3");
    draw_parameter(rig, random, "plan.spacing", "none|1.5:1|1.5:1|1.5:2 2.3:1|1.2:3");
    const int side = (int)ceil(sqrt(beams));
    for (int beam = 0; beam < beams; beam++) {
        const int row = beam / side;
        const double lat_deg = 3 * (row - side / 2.0) + random_between(random, -0.8, 0.8);
        const double lon_deg =
            3.5 * (beam % side - side / 2.0 + row % 2 / 2.0) + random_between(random, -0.8, 0.8);
        const NumberText extra = draw_word(random, "||||width=0.55|width=0.9|power=2|power=-1.5");
        rig_run(rig, "beam add %d %f %f demand=%d %s", beam, lat_deg, lon_deg,
                random_below(random, 2 + channels * polarisations / 2), extra.text);
    }
}

void network_draw_payload(Rig *rig, Random *random)
{
    const Scenario *scenario = &rig->session.scenario;
    draw_parameter(rig, random, "link.direction", "down|down|both");
    rig_run(rig, "set plan.guard 1");
    draw_parameter(rig, random, "plan.blocks", "none|1|1|2");
    draw_parameter(rig, random, "plan.trim", "0:0|-3:3|-1:4");
    draw_parameter(rig, random, "plan.floor", "0|0.3");
    draw_parameter(rig, random, "plan.objective", "served|rate|fair|traffic|traffic");
    draw_parameter(rig, random, "link.availability", "none|none|99.9");
    const double carrier_w = model_carrier_w(model_of(rig), 0);
    if (random_below(random, 3) > 0) {
        rig_run(rig, "set payload.power %g",
                carrier_w * scenario->beam_count * random_between(random, 0.5, 3));
    }
    if (random_below(random, 2) > 0) {
        rig_run(rig, "set payload.beam_power %g", carrier_w * random_between(random, 1, 4));
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        rig_run(rig, "beam set %d %s", beam,
                draw_word(random, "priority 1|priority 1|priority 4|priority 0.5|mbps 0.05|mbps "
                                  "0.1|mbps 0.2|r001 80|trim 0")
                    .text);
    }
    if (random_below(random, 2) > 0) {
        rig_run(rig, "beam set %d off 1", random_below(random, scenario->beam_count));
    }
}

const Model *model_of(Rig *rig)
{
    Error error;
    const Model *model = session_model(&rig->session, &error);
    assert_ok(model != NULL, &error);
    return model;
}

const json_t *assert_valid(Rig *rig)
{
    const Figures running = figures_of_plan(model_of(rig));
    const json_t *verified = rig_run(rig, "verify");
    if (integer_of(verified, "violations") != 0) {
        fail_msg("%s", text_string(&rig->text));
    }
    assert_int_equal(running.violations, 0);
    assert_int_equal(running.served, integer_of(verified, "served"));
    assert_near(running.shannon_bps, number_of(verified, "shannon_bps"),
                1e-6 * running.shannon_bps);
    return verified;
}

const char *channels_of(Rig *rig, const char *beam)
{
    return text_of(row_of(rig_run(rig, "beams %s", beam), 0), "channels");
}
