#include "support/networks.h"

#include "beamplan/planner/planner.h"
#include "planner/published/ranking.h"

static void assert_every_method_is_valid(Rig *rig)
{
    for (Method method = METHOD_REGULAR; method < METHOD_COUNT; method++) {
        if (rig_try(rig, "plan %s", method_name(method).text)) {
            assert_valid(rig);
        } else {
            assert_int_equal(method, METHOD_REGULAR);
        }
    }
}

TEST(every_method_is_valid_on_every_case)
{
    static const char *const cases[] = {"thesis-4", "thesis-40", "thesis-load", "mss-253",
                                        "hts-1000"};
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        rig_run(rig, "open tests/cases/%s.scn; plan regular", cases[i]);
        assert_every_method_is_valid(rig);
    }
    rig_close(rig);
}

TEST(every_method_is_valid_on_random_networks_and_keeps_pins)
{
    Rig *rig = rig_open(NULL);
    Random random = {5};
    for (int i = 0; i < 40; i++) {
        network_draw(rig, &random, 3 + i / 2, 5 + i % 9, 1 + i % 2);
        rig_run(
            rig,
            "beam set 1 demand 3; beam set 1 power 6; beam set 1 width none; ban 2 0-2; pin 1 1");
        assert_every_method_is_valid(rig);
        assert_true(model_pinned(model_of(rig), 1, 1) && model_holds(model_of(rig), 1, 1));
    }
    rig_close(rig);
}

TEST(every_method_keeps_budgets_and_blocks_and_gives_nothing_to_a_beam_that_is_off)
{
    Rig *rig = rig_open(NULL);
    Random random = {26};
    for (int i = 0; i < 40; i++) {
        network_draw(rig, &random, 3 + i / 2, i % 8 ? 5 + i % 9 : 66, 1 + i % 2);
        if (i % 3 == 0) {
            rig_run(rig, "grid rings 2 0 0 replace=yes demand=9");
        }
        network_draw_payload(rig, &random);
        rig_run(rig, "beam set 0 off 1; ban 2 1");
        assert_every_method_is_valid(rig);
        assert_int_equal(scenario_carriers(&rig->session.scenario, 0), 0);
    }
    rig_close(rig);
}

TEST(the_tournament_picks_the_channel_that_a_look_at_each_would)
{
    Rig *rig = rig_open(NULL);
    Random random = {27};
    Error error;
    for (int i = 0; i < 24; i++) {
        network_draw(rig, &random, 7, 45 + i, 1 + i % 2);
        Model *model = session_model(&rig->session, &error);
        Admission admission;
        Ranking ranking = {0};
        assert_ok(admission_init(&admission, model, &(Job){0}, &error) &&
                      ranking_init(&ranking, &admission, i % 4 < 2, &error),
                  &error);
        assert_true(ranking.leaves > 0);
        for (int step = 0; step < 200; step++) {
            const int beam = random_below(&random, 7);
            int expected = -1;
            FOR_EACH_BIT (channel, admission_open(&admission, beam), model->scenario.words) {
                const double rise = expected < 0 ? NAN
                                                 : model_nsr(model, beam, channel) -
                                                       model_nsr(model, beam, expected);
                expected = expected < 0 || (i % 4 < 2 ? rise < 0 : rise > 0) ? channel : expected;
            }
            if (expected >= 0) {
                assert_int_equal(ranking_first(&ranking, beam), expected);
                admission_add(&admission, beam, expected);
                ranking_note(&ranking, expected);
            }
        }
        ranking_free(&ranking);
        admission_free(&admission);
    }
    rig_close(rig);
}

/* The figures of an independent implementation of the same definitions. */
TEST(the_methods_give_the_known_totals)
{
    Rig *rig = rig_open("tests/cases/thesis-load.scn");
    const double regular_bps = number_of(rig_run(rig, "plan regular"), "rate_bps");
    assert_near(regular_bps, 210.1e6, 0.05e6);
    assert_near(number_of(rig_run(rig, "plan E2"), "rate_bps"), 220.0e6, 0.05e6);
    assert_at_least(number_of(rig->json, "rate_bps"), 1.04 * regular_bps);
    assert_int_equal(
        integer_of(rig_run(rig, "open tests/cases/mss-253.scn; plan regular"), "served"), 34625);
    assert_int_equal(integer_of(rig_run(rig, "plan E2"), "served"), 41738);
    assert_int_equal(integer_of(rig_run(rig, "open tests/cases/thesis-40.scn; plan B1"), "served"),
                     160);
    rig_close(rig);
}

TEST(the_running_ban_matrix_is_the_one_that_the_rules_define)
{
    Rig *rig = rig_open(NULL);
    Random random = {6};
    Error error;
    for (int i = 0; i < 80; i++) {
        network_draw(rig, &random, 16, 6, 1 + i % 2);
        if (i % 4 >= 2) {
            network_draw_payload(rig, &random);
        }
        Model *model = session_model(&rig->session, &error);
        Admission admission;
        assert_ok(admission_init(&admission, model, &(Job){0}, &error), &error);
        for (int step = 0; step < 150; step++) {
            const Carrier carrier = {random_below(&random, 16),
                                     random_below(&random, model->field.channels)};
            if (bits_has(admission_open(&admission, carrier.beam), carrier.channel)) {
                admission_add(&admission, carrier.beam, carrier.channel);
            }
            for (int beam = 0; beam < 16; beam++) {
                const bool admissible = !model_holds(model, beam, carrier.channel) &&
                                        rules_admit(model, beam, carrier.channel).rule == RULE_NONE;
                assert_int_equal(bits_has(admission_open(&admission, beam), carrier.channel),
                                 admissible);
            }
        }
        for (int beam = 0; beam < 16; beam++) {
            assert_int_equal(admission.open_counts[beam],
                             bits_size(admission_open(&admission, beam), model->scenario.words));
        }
        admission_free(&admission);
    }
    rig_close(rig);
}

TEST(compare_lists_sixteen_methods_and_leaves_the_plan)
{
    Rig *rig = rig_open(NULL);
    assert_int_equal(rows_in(rig_run(rig, "compare")), 16);
    assert_string_equal(text_of(row_of(rig->json, 0), "method"), "regular");
    assert_int_equal(integer_of(row_of(rig->json, 0), "served"), 160);
    assert_string_equal(text_of(row_of(rig->json, 15), "method"), "J");
    assert_false(session_modified(&rig->session));
    assert_int_equal(integer_of(assert_valid(rig), "served"), 160);
    rig_close(rig);
}

TEST(regular_says_why_it_cannot_plan)
{
    Rig *rig = rig_open("thesis-40");
    assert_contains(rig_fail(rig, "plan regular 5"), "no cluster size");
    rig_run(rig, "set ring.min -1; plan regular");
    assert_contains(text_string(&rig->text),
                    "no cluster size in the coordination ring is valid; 3 is");
    rig_run(rig, "set link.protection 20");
    assert_contains(rig_fail(rig, "plan regular"), "no cluster size up to");
    rig_run(rig, "new; beam add a 0 0; beam add b 0 3; beam add c 3 0; beam add d 3 3; beam add e "
                 "6 0; beam add f 6 3");
    assert_contains(rig_fail(rig, "plan regular"), "needs a hexagonal lattice");
    rig_close(rig);
}

TEST(a_forced_cluster_that_is_not_valid_is_thinned_and_says_so)
{
    Rig *rig = rig_open("thesis-40");
    rig_run(rig, "plan regular 1");
    assert_contains(text_string(&rig->text), "not valid at full load");
    assert_valid(rig);
    rig_close(rig);
}

TEST(four_colours_are_two_frequencies_by_two_polarisations)
{
    Rig *rig = rig_open("thesis-4");
    rig_run(rig, "set band.channels 4; set band.polarisations 2; set plan.guard 1; plan regular 4");
    assert_string_equal(channels_of(rig, "0"), "0,2");
    assert_string_equal(channels_of(rig, "1"), "1,3");
    assert_string_equal(channels_of(rig, "2"), "4,6");
    assert_string_equal(channels_of(rig, "3"), "5,7");
    rig_close(rig);
}

TEST(with_a_limit_on_blocks_each_colour_is_one_block)
{
    Rig *rig = rig_open("thesis-4");
    rig_run(rig, "set band.channels 8; set band.polarisations 2; set plan.guard 1; set plan.blocks "
                 "1; plan regular 4");
    assert_string_equal(channels_of(rig, "0"), "0-3");
    assert_string_equal(channels_of(rig, "1"), "4-7");
    assert_string_equal(channels_of(rig, "2"), "8-11");
    assert_string_equal(channels_of(rig, "3"), "12-15");
    rig_run(rig, "ban 0 1; plan regular 4");
    assert_string_equal(channels_of(rig, "0"), "2,3");
    rig_run(rig, "set band.polarisations 1; set band.channels 15; unban 0 1; set plan.spacing "
                 "1.5:2; plan regular 4");
    assert_string_equal(channels_of(rig, "0"), "0-2");
    assert_string_equal(channels_of(rig, "3"), "12-14");
    assert_valid(rig);
    rig_close(rig);
}

TEST(pins_that_make_too_many_blocks_are_joined)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set plan.guard 1; grid rings 1 0 0 demand=5; pin 0 3,7; set plan.blocks 1; "
                 "set plan.effort 0.1");
    assert_every_method_is_valid(rig);
    rig_run(rig, "plan");
    assert_valid(rig);
    assert_string_equal(channels_of(rig, "0"), "3-7");
    rig_close(rig);
}

/* A carrier takes 10 W, so 120 W are half of what the demand of 24 needs. */
TEST(under_a_budget_regular_gives_each_beam_the_same_share_and_says_so)
{
    Rig *rig = rig_open(NULL);
    rig_run(
        rig,
        "new; set link.direction down; set satellite.eirp 40; set satellite.gain 30; set "
        "link.protection -5; "
        "set plan.guard 1; set band.channels 32; grid rings 1 0 0 demand=2; beam set 3 demand 8; "
        "beam set 6 demand 6; set payload.power 120; plan regular 4");
    assert_contains(text_string(&rig->text), "the power budget leaves out 12 carriers");
    for (int beam = 0; beam < 7; beam++) {
        assert_int_equal(scenario_carriers(&rig->session.scenario, beam), beam == 3   ? 4
                                                                          : beam == 6 ? 3
                                                                                      : 1);
    }
    assert_valid(rig);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            every_method_keeps_budgets_and_blocks_and_gives_nothing_to_a_beam_that_is_off),
        cmocka_unit_test(the_tournament_picks_the_channel_that_a_look_at_each_would),
        cmocka_unit_test(with_a_limit_on_blocks_each_colour_is_one_block),
        cmocka_unit_test(pins_that_make_too_many_blocks_are_joined),
        cmocka_unit_test(under_a_budget_regular_gives_each_beam_the_same_share_and_says_so),
        cmocka_unit_test(every_method_is_valid_on_every_case),
        cmocka_unit_test(every_method_is_valid_on_random_networks_and_keeps_pins),
        cmocka_unit_test(the_methods_give_the_known_totals),
        cmocka_unit_test(the_running_ban_matrix_is_the_one_that_the_rules_define),
        cmocka_unit_test(compare_lists_sixteen_methods_and_leaves_the_plan),
        cmocka_unit_test(regular_says_why_it_cannot_plan),
        cmocka_unit_test(a_forced_cluster_that_is_not_valid_is_thinned_and_says_so),
        cmocka_unit_test(four_colours_are_two_frequencies_by_two_polarisations),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
