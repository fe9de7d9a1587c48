#include "support/rig.h"

TEST(numbers_take_units)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set band.up 17.72GHz; set band.spacing 31.25 kHz");
    assert_near(number_of(row_of(rig_run(rig, "show band.up"), 0), "value"), 17.72e9, 0);
    assert_near(number_of(row_of(rig_run(rig, "show band.spacing"), 0), "value"), 31250, 0);
    assert_string_equal(text_of(row_of(rig->json, 0), "unit"), "Hz");
    rig_close(rig);
}

TEST(setting_one_kind_of_demand_says_which_other_it_clears)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "beam set 3 users 8; beam set 3 demand 2");
    assert_contains(text_string(&rig->text), "demand none -> 2.\nBeam 3: users 8 -> none.");
    rig_close(rig);
}

TEST(bad_input_is_named_and_changes_nothing)
{
    static const char *const cases[][2] = {
        {"sett link.loss 1", "did you mean 'set'?"},
        {"set link.protecton 5", "did you mean 'link.protection'?"},
        {"set protection 5", "did you mean 'link.protection'?"},
        {"set link.loss -1", "use 0 to 100 dB"},
        {"set link.loss nan", "not a number"},
        {"set link.loss 1e999", "out of range"},
        {"set link.loss 1,5", "write decimals with a point"},
        {"set band.up 3 km", "not a number in Hz"},
        {"set band.channels 2.5", "not a whole number"},
        {"set link.direction dwon", "did you mean 'down'?"},
        {"set plan.spacing 1.5", "such as 1.5:1"},
        {"set ring.min 0.7", "must be below ring.max"},
        {"set antenna.type table", "import pattern"},
        {"set satellite.longitude -90", "off the Earth"},
        {"beam add far 0 -90", "off the Earth"},
        {"beam add 7 50 90", "already a beam '7'"},
        {"beam add x 91 90", "use -90 to 90"},
        {"beam add x 50 90 demnad=2", "did you mean 'demand'?"},
        {"beam add x 50", "LON is missing"},
        {"beam add \"a\\x0db\" 50 90", "carriage return"},
        {"rain frequency=20Hz lat=20", "20 Hz is under 10 MHz"},
        {"beam add \"x 50 90", "not closed"},
        {"beam mvoe 1 50 90", "did you mean 'move'?"},
        {"beam rm nobody", "no beam 'nobody'"},
        {"beam set 1 demand -1", "out of range"},
        {"assign 1 12", "they run from 0 to 11"},
        {"assign 1 3-1", "not a list of channels"},
        {"open /no/such/file.scn", "No such file"},
    };
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(rig_fail(rig, "%s", cases[i][0]), cases[i][1]);
    }
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_take_units),
        cmocka_unit_test(bad_input_is_named_and_changes_nothing),
        cmocka_unit_test(setting_one_kind_of_demand_says_which_other_it_clears),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
