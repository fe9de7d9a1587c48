#include "support/networks.h"

#include "beamplan/planner/repair/wear.h"

#include <string.h>

static int changed_count(const Rig *rig)
{
    return (int)json_array_size(json_object_get(rig->json, "changed"));
}

/* A row of beams one pitch apart, governed by spacing alone. */
static Rig *open_row(int beams, int channels, int demand)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set interference.model none; set band.channels %d", channels);
    for (int beam = 0; beam < beams; beam++) {
        rig_run(rig, "beam add %d 0 %f demand=%d", beam, 3.4 * beam, demand);
    }
    return rig;
}

TEST(edits_assign_nothing_until_there_is_a_plan)
{
    Rig *rig = open_row(3, 4, 2);
    assert_int_equal(integer_of(rig->json, "served"), 0);
    assert_int_equal(integer_of(rig_run(rig, "assign 0 1"), "served"), 1);
    assert_int_equal(integer_of(rig_run(rig, "assign 1 2"), "served"), 2);
    rig_close(rig);
}

TEST(freed_spectrum_goes_to_a_neighbour_that_wants_it)
{
    Rig *rig = open_row(2, 4, 3);
    assert_int_equal(integer_of(rig_run(rig, "plan A1"), "unmet"), 2);
    rig_run(rig, "beam set 0 demand 1");
    assert_int_equal(integer_of(rig->json, "unmet"), 0);
    assert_int_equal(changed_count(rig), 2);
    rig_close(rig);
}

TEST(a_beam_whose_demand_is_edited_leaves_no_channel_that_it_wants_free)
{
    Rig *rig = open_row(3, 4, 2);
    rig_run(rig, "users clear; assign 0 1; beam set 2 demand 2");
    assert_int_equal(integer_of(rig->json, "served"), 3);
    Random random = {14};
    for (int i = 0; i < 300; i++) {
        if (i % 15 == 0) {
            network_draw(rig, &random, 20, 10, 1 + i % 2);
            rig_run(rig, "users random 1 40; plan A1");
        }
        const int beam = i % 15;
        rig_run(rig, "unassign %d all; beam set %d demand %s", beam, beam,
                draw_word(&random, "1|2|3|6|none").text);
        assert_true(model_unmet(model_of(rig), beam) == 0 ||
                    integer_of(rig_run(rig, "why %d", beam), "admissible") == 0);
    }
    rig_close(rig);
}

TEST(a_neighbour_moves_aside_within_reach_and_not_beyond)
{
    for (int reach = 0; reach <= 1; reach++) {
        Rig *rig = open_row(3, 2, 1);
        rig_run(
            rig,
            "beam set 1 demand 0; assign 0 0; assign 2 1; set plan.reach %d; beam set 1 demand 1",
            reach);
        assert_int_equal(integer_of(rig->json, "served"), 2 + reach);
        assert_int_equal(integer_of(rig->json, "unmet"), 1 - reach);
        assert_int_equal(changed_count(rig), 2 * reach);
        assert_valid(rig);
        rig_close(rig);
    }
}

TEST(the_planners_carriers_make_way_but_the_users_are_kept_and_flagged)
{
    Rig *rig = open_row(2, 2, 1);
    rig_run(rig, "plan F; assign 1 0");
    assert_string_equal(channels_of(rig, "0"), "1");
    assert_valid(rig);
    rig_run(rig, "assign 0 0");
    assert_contains(text_string(&rig->text), "is kept but does not hold");
    rig_run(rig, "set link.loss 1; beam add far 40 0 demand=1");
    assert_int_equal(integer_of(rig_run(rig, "verify"), "violations"), 1);
    rig_run(rig, "unassign 0 0");
    assert_string_equal(channels_of(rig, "0"), "");
    assert_valid(rig);
    rig_close(rig);
}

TEST(a_pin_that_cannot_hold_is_kept_with_its_reason)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "pin 14 0; set link.protection 8");
    assert_contains(text_string(&rig->text),
                    "pinned channel 0 of beam 14 is kept but does not hold: its SINR");
    rig_run(rig, "plan");
    assert_string_equal(channels_of(rig, "14"), "0");
    assert_contains(rig_fail(rig, "unassign 14 0"), "unpin it first");
    assert_contains(rig_fail(rig, "ban 14 0"), "unpin it first");
    rig_run(rig, "set link.protection 5; pin 14 11");
    assert_contains(rig_fail(rig, "set band.channels 6"), "has channel 11 pinned");
    assert_valid(rig);
    rig_close(rig);
}

TEST(a_pin_is_rescued_by_removing_its_interferers)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "pin 14 0; beam set 14 power -1.2"); /* from 5.27 dB; alone it would have 5.5 */
    assert_true(model_holds(model_of(rig), 14, 0));
    assert_valid(rig);
    rig_close(rig);
}

TEST(a_split_block_keeps_its_larger_part)
{
    Rig *rig = open_row(1, 10, 10);
    rig_run(rig, "plan F; set plan.blocks 1; ban 0 3");
    assert_string_equal(channels_of(rig, "0"), "4-9");
    rig_run(rig, "set plan.blocks 2");
    assert_string_equal(channels_of(rig, "0"), "0-2,4-9");
    rig_run(rig, "pin 0 1; set plan.blocks 1");
    assert_string_equal(channels_of(rig, "0"), "0-2");
    assert_valid(rig);
    rig_close(rig);
}

/* A carrier takes 1 W, and 2 W in beam 0. */
static Rig *open_powered_row(void)
{
    Rig *rig = open_row(3, 8, 4);
    rig_run(rig, "set link.direction down; set satellite.eirp 50; set satellite.gain 50");
    rig_run(rig, "beam set 0 power 3.0103; plan F");
    assert_near(model_of(rig)->power_w, 16, 1e-6);
    return rig;
}

TEST(a_smaller_budget_takes_the_fewest_carriers_and_starves_no_beam)
{
    Rig *rig = open_powered_row();
    assert_int_equal(integer_of(rig_run(rig, "set payload.power 12.1"), "served"), 10);
    assert_int_equal(changed_count(rig), 1);
    assert_int_equal(integer_of(rig_run(rig, "set payload.power 4.1"), "served"), 3);
    assert_int_equal(integer_of(assert_valid(rig), "starved"), 0);
    assert_int_equal(integer_of(rig_run(rig, "set payload.power none"), "served"), 12);
    assert_int_equal(integer_of(rig_run(rig, "set payload.beam_power 3.5"), "served"), 1 + 3 + 3);
    assert_valid(rig);
    rig_close(rig);
}

TEST(a_new_beam_gets_a_carrier_out_of_a_budget_that_is_spent)
{
    Rig *rig = open_powered_row();
    rig_run(rig, "set payload.power 16.1; beam add new 3 1.7 demand=1");
    assert_int_equal(integer_of(assert_valid(rig), "starved"), 0);
    rig_close(rig);
}

TEST(a_trim_is_brought_into_range_unless_its_beam_has_a_pin)
{
    Rig *rig = open_powered_row();
    rig_run(rig, "set plan.trim -3:3; beam set 1 trim 3; beam set 2 trim 3; pin 2 0");
    rig_run(rig, "set plan.trim -1:1");
    assert_near(beam_value(&rig->session.scenario.beams[1], BEAM_TRIM), 1, 0);
    assert_near(beam_value(&rig->session.scenario.beams[2], BEAM_TRIM), 3, 0);
    rig_run(rig, "unpin 2 all");
    assert_valid(rig);
    rig_close(rig);
}

TEST(a_global_edit_keeps_every_carrier_that_is_still_valid)
{
    Rig *rig = rig_open(NULL);
    const Scenario *first = &rig->session.saved;
    double sinr_db[40][12];
    for (int i = 0; i < 40 * 12; i++) {
        sinr_db[i / 12][i % 12] = model_sinr_db(model_of(rig), i / 12, i % 12);
    }
    assert_true(integer_of(rig_run(rig, "set link.protection 5.6"), "served") < 160);
    for (int beam = 0; beam < 40; beam++) {
        FOR_EACH_CARRIER (channel, first, beam) {
            assert_true(sinr_db[beam][channel] < 5.601 ||
                        model_holds(model_of(rig), beam, channel));
        }
    }
    assert_valid(rig);
    rig_close(rig);
}

TEST(what_is_given_back_comes_back)
{
    static const char *const round_trips[] = {
        "set link.loss 3; set link.loss 2",
        "set link.protection 5.6; set link.protection 5",
        "set terminal.eirp 7.7; set terminal.eirp 8.5",
        "ban 14-27 0-5; unban 14-27 0-5",
        "beam off 18-21; beam on 18-21",
    };
    for (int i = 0; i < COUNT_OF(round_trips); i++) {
        Rig *rig = rig_open(NULL);
        rig_run(rig, "%s", round_trips[i]);
        assert_int_equal(integer_of(assert_valid(rig), "served"), 160);
        rig_close(rig);
    }
}

TEST(an_eased_rule_moves_no_carrier_of_a_regular_plan)
{
    Rig *rig = rig_open(NULL);
    const Scenario *first = &rig->session.saved;
    assert_at_least(
        integer_of(rig_run(rig, "set plan.spacing none; set link.protection 1; set plan.guard 1"),
                   "served"),
        161);
    for (int beam = 0; beam < first->beam_count; beam++) {
        FOR_EACH_CARRIER (channel, first, beam) {
            assert_true(model_holds(model_of(rig), beam, channel));
        }
    }
    assert_valid(rig);
    rig_close(rig);
}

TEST(a_beam_that_comes_on_again_shares_the_band_with_the_one_that_took_it)
{
    Rig *rig = open_row(2, 12, 12);
    assert_int_equal(integer_of(rig_run(rig, "plan A1; beam off 0"), "served"), 12);
    assert_int_equal(integer_of(rig_run(rig, "beam on 0"), "served"), 12);
    assert_in_range(scenario_carriers(&rig->session.scenario, 0), 5, 7);
    rig_close(rig);
}

/* Channels that the middle beam holds could each serve both of its neighbours. */
TEST(a_beam_gives_up_carriers_only_if_the_plan_gains)
{
    Rig *rig = open_row(3, 8, 0);
    rig_run(rig, "beam set 1 demand 8; plan A1; beam set 0 demand 8");
    assert_int_equal(scenario_carriers(&rig->session.scenario, 1), 7);
    assert_int_equal(integer_of(rig_run(rig, "beam set 2 demand 8"), "served"), 7 + 1 + 7);
    assert_valid(rig);
    rig_close(rig);
}

static int wear_of(Rig *rig)
{
    Error error;
    int carriers;
    (void)model_of(rig);
    assert_ok(wear_measure(&rig->session.model, &(Job){0}, &carriers, &error), &error);
    assert_true(scenario_equal(&rig->session.model.scenario, &rig->session.scenario));
    return carriers;
}

TEST(wear_is_a_gain_that_planning_again_makes)
{
    Rig *rig = rig_open(NULL);
    assert_int_equal(wear_of(rig), 0);
    rig_run(rig, "plan E2");
    const int worn = integer_of(rig->json, "served");
    const int promised = wear_of(rig);
    assert_at_least(promised, 2);
    assert_at_least(integer_of(rig_run(rig, "plan"), "served"), worn + promised);
    assert_int_equal(wear_of(rig), 0);
    rig_close(rig);
}

TEST(an_edit_recomputes_only_what_it_affects)
{
    static const struct {
        const char *edit;
        int coupling_rows;
        int field_rows; /* -1: those of the carriers that move */
    } cases[] = {
        {"set plan.seed 9", 0, 0},        {"pin 3 0", 0, 0},
        {"set link.loss 1.9", 0, 0},      {"set band.down 1.6GHz", 0, 0},
        {"set antenna.diameter 3", 0, 0}, {"set carrier.modcods dvbs2", 0, 0},
        {"beam set 7 demand 3", 0, 1},    {"beam rm 39", 0, 4},
        {"beam set 8 power 0.1", 0, -1},  {"beam add new 10 90", 1, 4},
    };
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const ModelWork before = model_of(rig)->work;
        rig_run(rig, "%s", cases[i].edit);
        const ModelWork after = model_of(rig)->work;
        assert_int_equal(after.coupling_rows - before.coupling_rows, cases[i].coupling_rows);
        assert_in_range(after.field_rows - before.field_rows, int_max(cases[i].field_rows, 0),
                        cases[i].field_rows < 0 ? 16 : cases[i].field_rows);
    }
    rig_close(rig);
}

TEST(a_local_edit_leaves_beams_beyond_its_reach_alone)
{
    Rig *rig = rig_open("tests/cases/mss-253.scn");
    Random random = {7};
    rig_run(rig, "plan E2");
    for (int i = 0; i < 30; i++) {
        const int beam = random_below(&random, 253);
        const Place place = rig->session.scenario.beams[beam].place;
        if (i % 2) {
            rig_run(rig, "beam set %d demand %d", beam, random_below(&random, 400));
        } else {
            rig_run(rig, "beam move %d %f %f", beam, place.lat_deg + 0.3, place.lon_deg);
        }
        for (int other = 0; other < 253; other++) {
            assert_true(!rig->session.recoloured[other] ||
                        payload_distance(&model_of(rig)->payload, beam, other) < 2.45);
        }
    }
    assert_valid(rig);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edits_assign_nothing_until_there_is_a_plan),
        cmocka_unit_test(freed_spectrum_goes_to_a_neighbour_that_wants_it),
        cmocka_unit_test(a_neighbour_moves_aside_within_reach_and_not_beyond),
        cmocka_unit_test(the_planners_carriers_make_way_but_the_users_are_kept_and_flagged),
        cmocka_unit_test(a_pin_that_cannot_hold_is_kept_with_its_reason),
        cmocka_unit_test(a_pin_is_rescued_by_removing_its_interferers),
        cmocka_unit_test(a_split_block_keeps_its_larger_part),
        cmocka_unit_test(a_smaller_budget_takes_the_fewest_carriers_and_starves_no_beam),
        cmocka_unit_test(a_new_beam_gets_a_carrier_out_of_a_budget_that_is_spent),
        cmocka_unit_test(a_trim_is_brought_into_range_unless_its_beam_has_a_pin),
        cmocka_unit_test(a_global_edit_keeps_every_carrier_that_is_still_valid),
        cmocka_unit_test(what_is_given_back_comes_back),
        cmocka_unit_test(an_eased_rule_moves_no_carrier_of_a_regular_plan),
        cmocka_unit_test(a_beam_that_comes_on_again_shares_the_band_with_the_one_that_took_it),
        cmocka_unit_test(a_beam_gives_up_carriers_only_if_the_plan_gains),
        cmocka_unit_test(wear_is_a_gain_that_planning_again_makes),
        cmocka_unit_test(an_edit_recomputes_only_what_it_affects),
        cmocka_unit_test(a_local_edit_leaves_beams_beyond_its_reach_alone),
        cmocka_unit_test(a_beam_whose_demand_is_edited_leaves_no_channel_that_it_wants_free),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
