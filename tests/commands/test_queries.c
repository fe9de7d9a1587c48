#include "support/networks.h"

#include "beamplan/commands/groups.h"
#include "beamplan/shell/command.h"

#include <stdio.h>
#include <string.h>

static double budget_line(const Rig *rig, const char *item, const char *link)
{
    for (int row = 0; row < rows_in(rig->json); row++) {
        if (strcmp(text_of(row_of(rig->json, row), "item"), item) == 0) {
            return number_of(row_of(rig->json, row), link);
        }
    }
    return NAN;
}

/* By hand: 92.45 + 20 log(35786.033 km * 10 GHz) = 203.52 dB, and k * 100 K * 1 MHz = -148.60 dBW.
 */
TEST(the_link_budget_adds_up)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set link.direction down; set band.down 10GHz; set antenna.type s672; set "
                 "satellite.eirp 50; set terminal.gain 30");
    rig_run(rig, "set terminal.noise 100; set carrier.noise_bandwidth 1MHz; beam add a 0 0 power=1 "
                 "width=0.35; link a");
    assert_near(budget_line(rig, "EIRP", "down"), 50 + 1 + 6.0206, 1e-4);
    assert_near(budget_line(rig, "free-space loss", "down"), 203.522, 0.001);
    assert_near(budget_line(rig, "noise power", "down"), -148.599, 0.001);
    assert_near(budget_line(rig, "gain at the cell edge", "down"), -3, 1e-6);
    assert_near(number_of(rig->json, "sinr_db"), 57.0206 - 203.522 - 2 + 30 + 148.599 - 3, 0.002);
    rig_close(rig);
}

TEST(rain_fades_the_interference_only_on_the_downlink)
{
    Rig *rig = rig_open("ka-band");
    rig_run(rig, "plan E2; link 1 availability=99.9 r001=40 rain_height=3");
    const double fade = from_db(budget_line(rig, "rain fade", "down"));
    assert_at_least(fade, 1.5);
    assert_near(budget_line(rig, "SINR in rain", "down"),
                -to_db(fade * (1 + 275 * (1 - 1 / fade) / 250) *
                           from_db(-budget_line(rig, "C/N at the edge", "down")) +
                       from_db(-budget_line(rig, "C/I", "down"))),
                0.05);
    rig_run(rig, "set link.direction up; link 1 availability=99.9 r001=40 rain_height=3");
    assert_near(budget_line(rig, "margin in rain", "up"),
                budget_line(rig, "margin", "up") - budget_line(rig, "rain fade", "up"), 1e-9);
    assert_contains(rig_fail(rig, "link 1 r001=40"), "availability=");
    rig_close(rig);
}

TEST(look_finds_the_serving_beam_and_its_sinr)
{
    Rig *rig = rig_open(NULL);
    rig_run(
        rig,
        "new; set band.channels 1; beam add a 10 10; beam add b 10 40 demand=0; plan A1; link a");
    const double axis_db = budget_line(rig, "C/N on the axis", "up");
    rig_run(rig, "look 10N 10E");
    assert_string_equal(text_of(rig->json, "beam"), "a");
    assert_near(number_of(rig->json, "sinr_db"), axis_db, 1e-9);
    assert_true(json_is_false(json_object_get(rig_run(rig, "look 10 25"), "covered")));
    assert_true(json_is_false(json_object_get(rig_run(rig, "look 0 120"), "visible")));
    assert_true(number_of(rig->json, "elevation_deg") < 0);
    rig_close(rig);
}

/* Geniatulin: the reach is about 425 km, so the ring takes in 1.73 and 2 pitches but not 2.65. */
TEST(the_ring_holds_the_beams_up_to_two_pitches)
{
    Rig *rig = rig_open(NULL);
    assert_near(number_of(rig_run(rig, "ring 19"), "reach_km"), 425, 10);
    assert_int_equal(rows_in(rig->json), 15);
    assert_near(number_of(row_of(rig->json, 14), "distance"), 2, 0.05);
    rig_close(rig);
}

TEST(why_names_the_rule_and_a_remedy_that_works)
{
    Rig *rig = rig_open(NULL);
    Random random = {12};
    int remedies[RULE_DEMAND] = {0};
    for (int i = 0; i < 150; i++) {
        if (i % 15 == 0) {
            network_draw(rig, &random, 20, 6, 1 + i % 2);
            rig_run(rig, "plan A2; ban 3 0-3");
        }
        const Carrier carrier = {random_below(&random, 20), random_below(&random, 6)};
        const Rule rule = rules_admit(model_of(rig), carrier.beam, carrier.channel).rule;
        const json_t *blockers =
            json_object_get(rig_run(rig, "why %d %d", carrier.beam, carrier.channel), "blockers");
        if (!blockers) {
            continue;
        }
        assert_string_equal(text_of(rig->json, "rule"), rule_name(rule));
        remedies[rule]++;
        Model *model = &rig->session.model;
        for (size_t k = 0; k < json_array_size(blockers); k++) {
            const json_t *blocker = json_array_get(blockers, k);
            model_remove(model, scenario_find(&model->scenario, text_of(blocker, "beam")),
                         integer_of(blocker, "channel"));
        }
        assert_int_equal(rules_admit(model, carrier.beam, carrier.channel).rule, RULE_NONE);
    }
    assert_true(remedies[RULE_GUARD] && remedies[RULE_SPACING] &&
                remedies[RULE_SINR] + remedies[RULE_VICTIM]);
    rig_close(rig);
}

/* True if removing at most `most` carriers, of beam `first` or later, makes `wanted` admissible. */
static bool can_be_freed(Model *model, Carrier wanted, int first, int most)
{
    bool freed = rules_admit(model, wanted.beam, wanted.channel).rule == RULE_NONE;
    for (int beam = first; most > 0 && !freed && beam < model->scenario.beam_count; beam++) {
        FOR_EACH_CARRIER (channel, &model->scenario, beam) {
            model_remove(model, beam, channel);
            freed |= can_be_freed(model, wanted, beam, most - 1);
            model_add(model, beam, channel);
        }
    }
    return freed;
}

TEST(why_asks_the_fewest_carriers_to_give_way)
{
    Rig *rig = rig_open(NULL);
    Random random = {13};
    int longer_lists = 0;
    for (int i = 0; i < 40; i++) {
        network_draw(rig, &random, 16, 1, 1 + i % 2);
        rig_run(rig, "set plan.spacing none; users clear; plan A1");
        for (int beam = 0; beam < 16; beam++) {
            const int count =
                (int)json_array_size(json_object_get(rig_run(rig, "why %d 0", beam), "blockers"));
            if (count > 1) {
                assert_false(can_be_freed(&rig->session.model, (Carrier){beam, 0}, 0, count - 1));
                longer_lists++;
            }
        }
    }
    assert_at_least(longer_lists, 50);
    rig_close(rig);
}

TEST(why_explains_a_beam_that_holds_the_whole_band_and_wants_more)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set band.channels 3; beam add a 0 0 demand=30; plan; why a");
    assert_contains(text_string(&rig->text), "3 of 30 carriers. It holds the whole band.");
    assert_int_equal(integer_of(rig->json, "channel"), 2); /* the highest has most path loss */
    rig_close(rig);
}

TEST(why_shares_out_the_interference)
{
    Rig *rig = rig_open("thesis-4");
    rig_run(rig, "plan A1; why 0 2");
    assert_int_equal(rows_in(rig->json), 1);
    assert_string_equal(text_of(row_of(rig->json, 0), "beam"), "3");
    assert_near(number_of(row_of(rig->json, 0), "share_percent"), 100, 1e-9);
    assert_near(number_of(rig->json, "sinr_db"), 6.84, 0.03); /* table 3.5 of the thesis */
    assert_near(number_of(rig->json, "snr_db"), 7.2355, 0.03);
    rig_close(rig);
}

TEST(demand_is_rounded_up_from_users_and_from_traffic)
{
    Rig *rig = rig_open(NULL);
    assert_int_equal(integer_of(rig_run(rig, "users subscribers 500000"), "users"), 451);
    assert_int_equal(integer_of(rig_run(rig, "users subscribers 500000 seed=3"), "users"), 451);
    /* At 5 dB a carrier has QPSK 4/5: 37,440 bit/s. */
    rig_run(rig, "beam set 0 users 17; beam set 1 users 16; beam set 2 mbps 0.07488; beam set 3 "
                 "mbps 0.075; beams 0 1 2 3");
    static const int expected[] = {3, 2, 2, 3};
    for (int row = 0; row < COUNT_OF(expected); row++) {
        assert_int_equal(integer_of(row_of(rig->json, row), "demand"), expected[row]);
    }
    const int users = integer_of(rig_run(rig, "users random 10 30 seed=5"), "users");
    assert_in_range(users, 40 * 17, 40 * 23);
    assert_int_equal(integer_of(rig_run(rig, "users random 10 30 seed=5"), "users"), users);
    rig_close(rig);
}

TEST(help_covers_every_command_and_parameter)
{
    Rig *rig = rig_open(NULL);
    int count = 0;
    for (const Command *command; (command = command_at(command_groups, count)); count++) {
        assert_contains(text_of(row_of(rig_run(rig, "help %s", command->name), 0), "usage"),
                        command->name);
        char first[40]; /* an example is set out a command to a line, and folded */
        snprintf(first, sizeof first, "%.*s", (int)strcspn(command->example, ";"),
                 command->example);
        assert_contains(text_string(&rig->text), first);
    }
    assert_int_equal(rows_in(rig_run(rig, "help")), count);
    for (int i = 0; i < parameter_count(); i++) {
        const Parameter *parameter = parameter_at(i);
        assert_string_equal(text_of(row_of(rig_run(rig, "help %s", parameter->name), 0), "summary"),
                            parameter->help);
        rig_run(rig, "new; set %s %s", parameter->name, parameter->initial);
    }
    assert_contains(rig_fail(rig, "help verfy"), "did you mean 'verify'?");
    rig_close(rig);
}

TEST(a_sweep_plans_each_point_and_leaves_the_scenario)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "sweep link.direction=up,down terminal.eirp=8.5:4.5:2 method=regular");
    assert_int_equal(rows_in(rig->json), 6);
    assert_near(number_of(row_of(rig->json, 0), "rate_bps"), 6.24e6, 1e-3);
    assert_near(number_of(row_of(rig->json, 2), "terminal.eirp"), 4.5, 0);
    assert_contains(text_of(row_of(rig->json, 2), "note"), "no cluster size");
    assert_string_equal(text_of(row_of(rig->json, 3), "link.direction"), "down");
    assert_int_equal(rig->session.last_plot.series_count, 2);
    rig_run(rig, "sweep terminal.eirp=9:11:1 cluster=3");
    assert_string_equal(rig->session.last_plot.x.label, "terminal.eirp, dBW");
    assert_int_equal(rig->session.last_plot.series[0].count, 3);
    assert_false(session_modified(&rig->session));
    assert_contains(rig_fail(rig, "sweep link.loss=0:200:1"), "out of range");
    assert_contains(rig_fail(rig, "sweep link.loss=0:9:0"), "the step is zero");
    assert_contains(rig_fail(rig, "sweep link.loss=0:9:1e-9"), "at most 1000000 points");
    assert_contains(rig_fail(rig, "sweep link.loss=1,2 shard=0/2"), "from 1 to N");
    rig_close(rig);
}

TEST(a_scenario_may_only_describe_a_network)
{
    Rig *rig = rig_open(NULL);
    assert_contains(rig_fail(rig, "open %s", rig_write(rig, "a.scn", "# a comment\n\nplan\n")),
                    "a.scn:3: 'plan' does not describe a network");
    assert_contains(
        rig_fail(rig, "open %s", rig_write(rig, "b.scn", "beam add a 0 0\nbeam add a 1 1")),
        "b.scn:2: there is already a beam 'a'");
    assert_contains(rig_fail(rig, "open %s", rig_write(rig, "c.scn", "import beams none.csv")),
                    "c.scn:1: cannot open");
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_link_budget_adds_up),
        cmocka_unit_test(rain_fades_the_interference_only_on_the_downlink),
        cmocka_unit_test(look_finds_the_serving_beam_and_its_sinr),
        cmocka_unit_test(the_ring_holds_the_beams_up_to_two_pitches),
        cmocka_unit_test(why_names_the_rule_and_a_remedy_that_works),
        cmocka_unit_test(why_shares_out_the_interference),
        cmocka_unit_test(demand_is_rounded_up_from_users_and_from_traffic),
        cmocka_unit_test(help_covers_every_command_and_parameter),
        cmocka_unit_test(a_sweep_plans_each_point_and_leaves_the_scenario),
        cmocka_unit_test(a_scenario_may_only_describe_a_network),
        cmocka_unit_test(why_asks_the_fewest_carriers_to_give_way),
        cmocka_unit_test(why_explains_a_beam_that_holds_the_whole_band_and_wants_more),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
