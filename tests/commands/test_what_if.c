/* Edits of many beams, relative edits, frequencies and outages. */
#include "support/rig.h"

static double field_of(const Rig *rig, const char *name, BeamField field)
{
    const Scenario *scenario = &rig->session.scenario;
    return scenario->beams[scenario_find(scenario, name)].fields[field];
}

static void assert_marks(const Rig *rig, const char *name, Mark mark, const char *expected)
{
    const Scenario *scenario = &rig->session.scenario;
    Text list = {0};
    channels_format(scenario_marks(scenario, scenario_find(scenario, name), mark), scenario->words,
                    &list);
    assert_string_equal(text_string(&list), expected);
    text_free(&list);
}

static double value_after(Rig *rig, const char *edit, const char *name)
{
    return number_of(row_of(rig_run(rig, "%s; show %s", edit, name), 0), "value");
}

TEST(each_what_if_is_one_revision_and_one_undo)
{
    static const char *const edits[] = {
        "beam scale in:Kazakhstan 2",
        "ban in:Mongolia 1625-1625.1MHz",
        "beam off near:20:1",
        "beam set margin<1 power += 1",
        "set link.loss += 1",
        "beam rm 3-9,30",
        "pin 10-19 held",
        "assign 0,39 2",
        "unassign all 0-2",
    };
    Rig *rig = rig_open(NULL);
    Scenario before = {0};
    Error error = {0};
    rig_run(rig, "beam set all demand 3");
    assert_ok(scenario_copy(&before, &rig->session.scenario, &error), &error);
    for (int i = 0; i < COUNT_OF(edits); i++) {
        rig_run(rig, "%s", edits[i]);
        assert_false(scenario_equal(&before, &rig->session.scenario));
        assert_int_equal(integer_of(rig_run(rig, "verify"), "violations"), 0);
        rig_run(rig, "undo");
        assert_true(scenario_equal(&before, &rig->session.scenario));
    }
    scenario_free(&before);
    rig_close(rig);
}

TEST(parameters_change_by_an_amount_a_share_or_a_factor)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set link.loss 2.1; set payload.power 1000");
    assert_near(value_after(rig, "set link.loss += 0.2", "link.loss"), 2.3, 0);
    assert_near(value_after(rig, "set link.loss -=2.2dB", "link.loss"), 0.1, 0);
    assert_near(value_after(rig, "set link.loss*=3", "link.loss"), 0.3, 0);
    assert_near(value_after(rig, "set link.loss +1", "link.loss"), 1, 0);
    assert_near(value_after(rig, "set link.loss=2.2", "link.loss"), 2.2, 0);
    assert_near(value_after(rig, "set link.loss = 3 dB", "link.loss"), 3, 0);
    assert_near(value_after(rig, "set satellite.eirp -= 1 dB", "satellite.eirp"), 47, 0);
    assert_near(value_after(rig, "set band.up += 1.5 MHz", "band.up"), 1628031250, 0);
    assert_near(value_after(rig, "set payload.power += 10%", "payload.power"), 1100, 0);
    assert_near(value_after(rig, "set payload.power -= 10 dB", "payload.power"), 110, 0);
    assert_near(value_after(rig, "set band.channels *= 1.1", "band.channels"), 26, 0);
    assert_near(value_after(rig, "set satellite.longitude 179.5; set satellite.longitude += 1",
                            "satellite.longitude"),
                -179.5, 0);
    assert_contains(rig_fail(rig, "set link.loss -= 4"), "out of range");
    assert_contains(rig_fail(rig, "set link.loss += 10%%"), "link.loss: ");
    assert_contains(rig_fail(rig, "set link.loss +="), "link.loss: ");
    assert_contains(rig_fail(rig, "set band.channels += 0.5"), "whole");
    assert_contains(rig_fail(rig, "set payload.beam_power *= 2"), "is 'none'");
    assert_contains(rig_fail(rig, "set link.direction += 1"), "is 'up'");
    rig_close(rig);
}

TEST(fields_change_from_each_beams_own_value)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; beam add a 0 0 demand=3 power=1; beam add b 0 9 users=17; "
                 "beam add c 0 18 mbps=0.1 Gbit/s; beam add d 0 27");
    rig_run(rig, "beam set all power -= 0.5; beam set d width *= 2; beam set a priority+=1");
    assert_near(field_of(rig, "a", BEAM_POWER), 0.5, 0);
    assert_near(field_of(rig, "b", BEAM_POWER), -0.5, 0);
    assert_near(field_of(rig, "d", BEAM_WIDTH), 1.4, 0);
    assert_near(field_of(rig, "a", BEAM_PRIORITY), 2, 0);
    rig_run(rig, "beam scale all 150%%");
    assert_contains(text_string(&rig->text), "left 1 beam with no stated demand alone");
    assert_near(field_of(rig, "a", BEAM_DEMAND), 5, 0);
    assert_near(field_of(rig, "b", BEAM_USERS), 26, 0);
    assert_near(field_of(rig, "c", BEAM_MBPS), 150, 0);
    assert_true(isnan(field_of(rig, "d", BEAM_DEMAND)));
    rig_run(rig, "beam set b demand += 1; beam scale a 0.01"); /* 26 users need 4 carriers */
    assert_near(field_of(rig, "b", BEAM_DEMAND), 5, 0);
    assert_true(isnan(field_of(rig, "b", BEAM_USERS)));
    assert_near(field_of(rig, "a", BEAM_DEMAND), 1, 0);
    assert_contains(rig_fail(rig, "beam set b,a demand -= 2"), "beam a: demand");
    assert_contains(rig_fail(rig, "beam set all mbps *= 2"), "beam a has no mbps");
    assert_contains(rig_fail(rig, "beam scale d 2"), "no demand");
    assert_contains(rig_fail(rig, "beam scale a -1"), "the factor");
    rig_run(rig, "beam set mbps!=none mbps *= 2; grid rings 0 30 0 prefix=g r001=40 priority=3");
    assert_near(field_of(rig, "c", BEAM_MBPS), 300, 0);
    assert_near(field_of(rig, "g0", BEAM_R001), 40, 0);
    assert_contains(rig_fail(rig, "grid rings 0 -30 0 trim=0.3"), "multiple of 0.5");
    rig_close(rig);
}

/* Channel n covers 1000 + n to 1001 + n MHz up, and 2000 + n to 2001 + n down. */
TEST(a_frequency_stands_for_the_channels_that_overlap_it)
{
    static const char *const cases[][2] = {
        {"1002MHz-1005MHz", "2-4,12-14"},
        {"1001.9-1005.1 MHz", "1-5,11-15"},
        {"1.002 GHz - 1003 MHz", "2,12"},
        {"1003MHz", "3,13"},
        {"1003.2e6", "3,13"},
        {"900MHz-1000.1MHz,7 9", "0,7,9,10"},
        {"2009.5MHz-3GHz", "9,19"},
    };
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set band.up 1000.5MHz; set band.down 2000.5MHz; set band.spacing 1MHz; "
                 "set band.channels 10; set band.polarisations 2; beam add a 0 0");
    for (int i = 0; i < COUNT_OF(cases); i++) {
        rig_run(rig, "unban a all; ban a %s", cases[i][0]);
        assert_marks(rig, "a", MARK_BANNED, cases[i][1]);
    }
    assert_contains(rig_fail(rig, "ban a 1010MHz-1020MHz"), "runs from 1 GHz to 1.01 GHz");
    assert_contains(rig_fail(rig, "ban a 1005MHz-1002MHz"), "rising range");
    assert_contains(rig_fail(rig, "why a 1003.5MHz"), "channel 3 and channel 13");
    rig_run(rig, "set band.down 1005.5MHz; set link.direction down; unban a all; ban a 1006.5MHz");
    assert_marks(rig, "a", MARK_BANNED, "1,11");
    rig_run(rig, "set link.direction both; ban a 1006.5MHz");
    assert_marks(rig, "a", MARK_BANNED, "1,6,11,16");
    rig_close(rig);
}

TEST(an_outage_leaves_demand_unmet_and_loses_no_pin)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "beam set all demand 2; pin 20 5");
    assert_int_equal(integer_of(rig_run(rig, "beam off 20"), "served"), 78);
    rig_run(rig, "verify");
    assert_int_equal(integer_of(rig->json, "violations"), 0);
    assert_int_equal(integer_of(rig->json, "unmet"), 2);
    assert_contains(rig_fail(rig, "assign 20 1"), "is off");
    assert_contains(rig_fail(rig, "ban 20 5"), "pinned");
    rig_run(rig, "plan E2; save %s", rig_path(rig, "off.scn"));
    rig_run(rig, "new; open %s", rig_path(rig, "off.scn"));
    assert_marks(rig, "20", MARK_HELD, "");
    rig_run(rig, "beam on off=1");
    assert_marks(rig, "20", MARK_PINNED, "5");
    assert_marks(rig, "20", MARK_SHELVED, "");
    assert_int_equal(scenario_carriers(&rig->session.scenario, 20), 2);
    assert_int_equal(integer_of(rig_run(rig, "verify"), "violations"), 0);
    rig_run(rig, "beam set 20 off 1; unpin 20 all; pin 20 7; beam set 20 off none");
    assert_marks(rig, "20", MARK_PINNED, "7");
    rig_close(rig);
}

TEST(users_go_to_the_beams_chosen)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; grid rings 1 0 0 demand=1; users random 5 5 beams=0");
    /* 7200 subscribers, half of whom call for a minute in 600: 6 at a time. */
    rig_run(rig, "users subscribers 7200 share=0.5 hours=10 beams=3-6");
    assert_near(field_of(rig, "0", BEAM_USERS), 5, 0);
    assert_near(field_of(rig, "1", BEAM_DEMAND), 1, 0);
    assert_near(field_of(rig, "4", BEAM_USERS), 2, 0);
    assert_near(field_of(rig, "5", BEAM_USERS), 1, 0);
    rig_close(rig);
}

TEST(help_fits_a_narrow_screen)
{
    Rig *rig = rig_open(NULL);
    json_t *list = json_deep_copy(rig_run(rig, "help"));
    for (int i = -3; i < rows_in(list); i++) {
        static const char *const topics[] = {"", "parameters", "selections"};
        rig_run(rig, "help %s", i < 0 ? topics[i + 3] : text_of(row_of(list, i), "name"));
        for (const char *line = text_string(&rig->text); *line; line += strcspn(line, "\n") + 1) {
            if (strcspn(line, "\n") > 76) {
                fail_msg("%.100s", line);
            }
        }
    }
    json_decref(list);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_what_if_is_one_revision_and_one_undo),
        cmocka_unit_test(parameters_change_by_an_amount_a_share_or_a_factor),
        cmocka_unit_test(fields_change_from_each_beams_own_value),
        cmocka_unit_test(a_frequency_stands_for_the_channels_that_overlap_it),
        cmocka_unit_test(an_outage_leaves_demand_unmet_and_loses_no_pin),
        cmocka_unit_test(users_go_to_the_beams_chosen),
        cmocka_unit_test(help_fits_a_narrow_screen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
