#include "support/networks.h"
#include "support/shell.h"

static double value_of(Rig *rig, const char *name)
{
    return number_of(row_of(rig_run(rig, "show %s", name), 0), "value");
}

/* Wavelengths of 10 mm up and 15 mm down. */
static const char design[] = "new like=ka; set band.up 29979245800; set band.down 19986163866.67; "
                             "set antenna.diameter 3; set antenna.efficiency 0.5; "
                             "set terminal.diameter 0.6; set terminal.efficiency 0.6; "
                             "set terminal.power 2; set payload.carrier_power 10; "
                             "set band.spacing 36MHz; set carrier.rolloff 0.2";

/* By hand, with the 10 dB taper's width of 1.137 wavelengths over the diameter and its 0.917. */
TEST(each_auto_value_follows_its_formula)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "%s", design);
    assert_near(value_of(rig, "carrier.symbol_rate"), 30e6, 1e-3);
    assert_near(value_of(rig, "carrier.noise_bandwidth"), 30e6, 1e-3);
    assert_near(value_of(rig, "beam.width"), 0.3257, 0.0002);
    assert_near(value_of(rig, "satellite.gain"), 56.10, 0.01);
    assert_near(value_of(rig, "satellite.transmit_gain"), 52.58, 0.01);
    assert_near(value_of(rig, "satellite.eirp"), 62.58, 0.01);
    assert_near(value_of(rig, "terminal.gain"), 39.77, 0.01);
    assert_near(value_of(rig, "terminal.eirp"), 46.30, 0.01);
    rig_run(rig, "set terminal.noise 100; set satellite.noise 1000; set link.direction both");
    assert_near(value_of(rig, "beam.width"), 0.2171, 0.0002);
    rig_run(rig, "summary");
    assert_near(number_of(rig->json, "terminal_gt_db_k"), 19.77, 0.01);
    assert_near(number_of(rig->json, "satellite_gt_db_k"), 26.10, 0.01);
    assert_near(number_of(rig->json, "satellite_density_dbw_mhz"), 47.81, 0.01);
    assert_near(number_of(rig->json, "total_bandwidth_hz"), 1152e6, 1e-3);
    rig_close(rig);
}

TEST(every_type_of_antenna_has_a_width_and_a_gain)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "set beam.width auto"); /* the ring array of the thesis */
    assert_near(value_of(rig, "beam.width"), 1.071, 0.0005);
    /* A metre square: 0.886 wavelengths over its side, and 4 pi A over the wavelength squared. */
    rig_run(rig, "%s; set antenna.pitch 0.01; set antenna.type planar", design);
    assert_near(value_of(rig, "beam.width"), 0.7614, 0.0005);
    assert_near(value_of(rig, "satellite.transmit_gain"), 44.46, 0.01);
    rig_run(rig, "set antenna.type s672");
    assert_near(value_of(rig, "beam.width"), 0.2948, 0.0002);
    assert_near(value_of(rig, "satellite.transmit_gain"), 52.95, 0.01);
    rig_run(rig, "import pattern %s",
            rig_write(rig, "cut.csv", "angle,gain\n0,0\n0.1474,-3.0103\n0.5,-30\n"));
    assert_near(value_of(rig, "beam.width"), 0.2948, 1e-5);
    assert_near(value_of(rig, "satellite.transmit_gain"), 52.95, 0.01);
    rig_run(rig, "set link.loss 2; undo");
    assert_near(value_of(rig, "beam.width"), 0.2948, 1e-5);
    rig_close(rig);
}

TEST(a_country_takes_five_commands_and_a_dish_twice_the_size_gains_six_decibels)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new kenya like=ka; set plan.effort 0.02");
    rig_run(rig, "set satellite.longitude 36; grid country Kenya mbps=300; "
                 "set link.availability 99.7; plan");
    assert_int_equal(integer_of(assert_valid(rig), "starved"), 0);
    assert_at_least(number_of(rig->json, "delivered_bps"), 0.9 * number_of(rig->json, "asked_bps"));
    assert_int_equal(json_array_size(json_object_get(rig->json, "doubts")), 0);
    const double gain_dbi = value_of(rig, "satellite.transmit_gain");
    const double width_deg = value_of(rig, "beam.width");
    rig_run(rig, "set antenna.diameter 4");
    assert_contains(text_string(&rig->text), "Following it: satellite.transmit_gain");
    assert_near(value_of(rig, "satellite.transmit_gain"), gain_dbi + 6.0206, 1e-4);
    assert_near(value_of(rig, "beam.width"), width_deg / 2, 1e-5);
    rig_close(rig);
}

/* assert_valid holds the running model against a fresh one. */
TEST(a_derived_change_reaches_the_model_the_history_and_the_file)
{
    static const char *const edits[] = {
        "set terminal.diameter 0.9",  "set carrier.rolloff 0.05", "set payload.carrier_power 7",
        "set antenna.efficiency 0.5", "set antenna.taper 14",     "set link.direction both",
        "set terminal.power 0.5",     "set beam.width 0.4",       "set beam.width auto"};
    Rig *rig = rig_open(NULL);
    Scenario before = {0};
    Error error;
    rig_run(rig, "new like=ka; set plan.blocks none; grid rings 1 10N 0; plan regular 4");
    for (int i = 0; i < COUNT_OF(edits); i++) {
        const double sinr_db = number_of(rig_run(rig, "summary"), "min_sinr_db");
        assert_ok(scenario_copy(&before, &rig->session.scenario, &error), &error);
        rig_run(rig, "%s", edits[i]);
        assert_at_least(fabs(number_of(assert_valid(rig), "min_sinr_db") - sinr_db), 0.01);
        rig_run(rig, "undo");
        assert_true(scenario_equal(&before, &rig->session.scenario));
        rig_run(rig, "redo");
    }
    assert_ok(scenario_copy(&before, &rig->session.scenario, &error), &error);
    rig_run(rig, "save %s", rig_path(rig, "a.scn"));
    rig_run(rig, "open %s", rig_path(rig, "a.scn"));
    assert_true(scenario_equal(&before, &rig->session.scenario));
    rig_run(rig, "set terminal.diameter 1.2; diff");
    assert_contains(text_string(&rig->text), "terminal.gain");
    assert_shell(rig, 0, "set satellite.eirp auto", "cat a.scn");
    scenario_free(&before);
    rig_close(rig);
}

TEST(a_sweep_derives_at_every_point)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig,
            "new like=ka; set plan.blocks none; set band.channels 1; set band.polarisations 1; "
            "beam add a 0 0; sweep terminal.diameter=0.6,1.2 method=A1");
    assert_near(number_of(row_of(rig->json, 1), "min_sinr_db") -
                    number_of(row_of(rig->json, 0), "min_sinr_db"),
                6.0206, 0.001);
    rig_close(rig);
}

TEST(a_value_that_cannot_follow_refuses_the_edit)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new like=l");
    assert_contains(rig_fail(rig, "set antenna.diameter 0.2"),
                    "beam.width is auto, and would come out over 20 deg");
    assert_contains(rig_fail(rig, "set link.loss auto"), "link.loss");
    rig_close(rig);
}

TEST(a_parameter_that_is_not_in_use_changes_nothing)
{
    static const char *const designs[] = {"like=l", "like=ku", "like=ka; set antenna.type s672",
                                          "; set antenna.type planar"};
    Rig *rig = rig_open(NULL);
    for (int d = 0; d < COUNT_OF(designs); d++) {
        rig_run(rig, "new %s; set band.channels 4; grid rings 1 0 0; plan A2", designs[d]);
        const double shannon_bps = number_of(rig_run(rig, "verify"), "shannon_bps");
        int unused = 0;
        for (int i = 0; i < parameter_count(); i++) {
            const Parameter *parameter = parameter_at(i);
            const Parameters *parameters = &rig->session.scenario.parameters;
            const double value = parameter_number(parameter, parameters);
            if (!parameter_in_use(parameter, parameters) && !isnan(value)) {
                rig_run(rig, "set %s %g", parameter->name, value == 0 ? 1 : 0.9 * value);
                assert_contains(text_string(&rig->text), "bears on the plan only when");
                assert_near(number_of(rig_run(rig, "verify"), "shannon_bps"), shannon_bps, 0);
                unused++;
            }
        }
        assert_at_least(unused, 5);
    }
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_auto_value_follows_its_formula),
        cmocka_unit_test(every_type_of_antenna_has_a_width_and_a_gain),
        cmocka_unit_test(
            a_country_takes_five_commands_and_a_dish_twice_the_size_gains_six_decibels),
        cmocka_unit_test(a_derived_change_reaches_the_model_the_history_and_the_file),
        cmocka_unit_test(a_sweep_derives_at_every_point),
        cmocka_unit_test(a_value_that_cannot_follow_refuses_the_edit),
        cmocka_unit_test(a_parameter_that_is_not_in_use_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
