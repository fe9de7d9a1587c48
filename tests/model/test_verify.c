#include "support/networks.h"

#include <string.h>

/* Two neighbours and a beam far from both, with a plan written into the scenario unrepaired. */
static const json_t *verify_scenario(Rig *rig, const char *lines)
{
    Text text = {0};
    text_format(
        &text,
        "set plan.guard 2\nbeam add a 0 0\nbeam add b 0 3.4\nbeam add far 30 30 demand=1\n%s\n",
        lines);
    rig_run(rig, "open %s; summary", rig_write(rig, "broken.scn", text_string(&text)));
    text_free(&text);
    const int running = integer_of(rig->json, "violations");
    assert_int_equal(integer_of(rig_run(rig, "verify"), "violations"), running);
    return rig->json;
}

TEST(each_kind_of_violation_is_named)
{
    static const char *const cases[][4] = {
        {"assign a 4,5", "a", "guard", "1 from its own channel 4; plan.guard is 2"},
        {"set interference.model none; assign a 4; assign b 4", "b", "spacing",
         "0 from channel 4 of beam a"},
        {"set plan.spacing 1.5:3; assign a 4; assign b 6", "b", "spacing",
         "plan.spacing asks for 3"},
        {"assign far 1,7", "far", "demand", "holds 2 carriers; its demand is 1"},
        {"set link.protection 30; pin a 0", "a", "sinr", "under link.protection 30 dB"},
    };
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const json_t *verified = verify_scenario(rig, cases[i][0]);
        assert_int_equal(rows_in(verified), 1);
        assert_string_equal(text_of(row_of(verified, 0), "beam"), cases[i][1]);
        assert_string_equal(text_of(row_of(verified, 0), "rule"), cases[i][2]);
        assert_contains(text_of(row_of(verified, 0), "detail"), cases[i][3]);
    }
    rig_close(rig);
}

TEST(a_banned_carrier_is_a_violation)
{
    Rig *rig = rig_open(NULL);
    bits_put(scenario_marks(&rig->session.scenario, 0, MARK_BANNED), 0, true);
    assert_string_equal(text_of(row_of(rig_run(rig, "verify"), 0), "rule"), "ban");
    rig_close(rig);
}

TEST(spacing_and_guard_stop_at_the_edge_of_a_polarisation)
{
    Rig *rig = rig_open(NULL);
    assert_int_equal(
        rows_in(verify_scenario(
            rig,
            "set band.polarisations 2; set plan.spacing 1.5:3; assign a 23,24; assign b 0,47")),
        0);
    rig_close(rig);
}

/* No pair of these beams is in trouble; only the sum of all is. */
TEST(interference_is_summed_over_every_beam)
{
    Rig *rig = rig_open(NULL);
    Scenario *scenario = &rig->session.scenario;
    scenario->parameters.link.protection_db = 5.3;
    assert_true(rows_in(rig_run(rig, "verify")) > 0);
    assert_string_equal(text_of(row_of(rig->json, 0), "beam"), "14"); /* 5.27 dB in the thesis */
    assert_string_equal(text_of(row_of(rig->json, 0), "rule"), "sinr");
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_violation_is_named),
        cmocka_unit_test(a_banned_carrier_is_a_violation),
        cmocka_unit_test(spacing_and_guard_stop_at_the_edge_of_a_polarisation),
        cmocka_unit_test(interference_is_summed_over_every_beam),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
