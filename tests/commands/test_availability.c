#include "support/networks.h"
#include "support/reference.h"

#include "beamplan/model/figures.h"
#include "beamplan/model/ring.h"
#include "beamplan/study/availability.h"

static const char *const directions[] = {"down", "up", "both"};

/* Its protection ratio is so low that no edit moves a carrier. */
static Rig *open_four_colours(void)
{
    Rig *rig = rig_open("tests/cases/traffic-127.scn");
    rig_run(rig, "set satellite.noise 600; set terminal.eirp 55; set link.protection -30; "
                 "import plan tests/cases/traffic-127-four.csv");
    return rig;
}

static double lowest_sinr_db(Rig *rig, int beam)
{
    return figures_of_beam(model_of(rig), beam).min_sinr_db;
}

TEST(each_margin_matches_an_independent_model)
{
    static const char *const columns[] = {
        "set antenna.pointing 0",
        "set antenna.taper 12",
        "set antenna.taper 0; set antenna.pointing 0.03",
        "set antenna.pointing 0; set link.availability 99.7",
        "set antenna.taper 12; set antenna.pointing 0.03",
    };
    const Reference reference = reference_read("traffic-127-margins.csv");
    assert_int_equal(reference.rows, 127);
    Rig *rig = open_four_colours();
    for (int column = 0; column < COUNT_OF(columns); column++) {
        double lowest_db = INFINITY;
        rig_run(rig, "%s", columns[column]);
        rig_run(rig, "availability");
        for (int beam = 0; beam < reference.rows; beam++) {
            const double *expected = reference.values[beam];
            assert_near(lowest_sinr_db(rig, beam), expected[1 + column], 0.03);
            assert_near(number_of(row_of(rig->json, beam), "fade_db"), expected[0], 0.03);
            lowest_db = fmin(lowest_db, expected[1 + column]);
        }
        assert_near(number_of(rig_run(rig, "verify"), "min_sinr_db"), lowest_db, 0.03);
    }
    rig_close(rig);
}

TEST(pointing_moves_no_cell_and_no_neighbour)
{
    Rig *rig = open_four_colours();
    const double distance = payload_distance(&model_of(rig)->payload, 0, 1);
    const double sinr_db = number_of(rig_run(rig, "link 5"), "sinr_db");
    const Cell before = model_of(rig)->payload.cells[5];
    rig_run(rig, "set antenna.pointing 0.05; link 5");
    assert_at_most(number_of(rig->json, "sinr_db"), sinr_db - 0.5);
    const Payload *payload = &model_of(rig)->payload;
    assert_near(payload_distance(payload, 0, 1), distance, 0);
    assert_near(payload->cells[5].radius_rad, before.radius_rad, 0);
    assert_near(payload_pointing_loss_db(payload, payload->links, 5, 0),
                to_db(before.edge_gain[0] / payload->cells[5].edge_gain[0]), 1e-12);
    rig_close(rig);
}

TEST(the_uplink_loses_its_fade_less_the_power_control)
{
    Rig *rig = open_four_colours();
    rig_run(rig, "set link.direction up; beam set 8 r001 0; beam set 9 height 3.5");
    const double clear_db[] = {lowest_sinr_db(rig, 7), lowest_sinr_db(rig, 8),
                               lowest_sinr_db(rig, 9)};
    const long rows = model_of(rig)->work.coupling_rows;
    rig_run(rig, "set link.availability 99.7");
    const double fade_db = payload_fade_db(&model_of(rig)->payload, 7);
    assert_at_least(fade_db, 4);
    assert_near(lowest_sinr_db(rig, 7), clear_db[0] - fade_db, 1e-9);
    assert_near(lowest_sinr_db(rig, 8), clear_db[1], 1e-9);
    assert_near(lowest_sinr_db(rig, 9), clear_db[2], 1e-9);
    rig_run(rig, "set terminal.power_control 3");
    assert_near(lowest_sinr_db(rig, 7), clear_db[0] - fade_db + 3, 1e-9);
    rig_run(rig, "set terminal.power_control 20");
    assert_near(lowest_sinr_db(rig, 7), clear_db[0], 1e-9);
    assert_int_equal(model_of(rig)->work.coupling_rows, rows);
    rig_close(rig);
}

TEST(the_answer_is_the_same_whatever_rain_is_planned_for)
{
    Rig *rig = open_four_colours();
    for (int i = 0; i < COUNT_OF(directions); i++) {
        rig_run(rig, "set link.direction %s; set terminal.power_control 1", directions[i]);
        const Figures clear = figures_of_plan(model_of(rig));
        const BeamAvailability asked = availability_of_beam(model_of(rig), 40, 99.5);
        rig_run(rig, "set link.availability 99.5");
        const Figures faded = figures_of_plan(model_of(rig));
        assert_near(asked.margin_db, lowest_sinr_db(rig, 40) + 30, 1e-9);
        assert_near(asked.faded_bps, figures_of_beam(model_of(rig), 40).rate_bps, 1e-3);
        rig_run(rig, "set link.availability 99; availability 99.5%%");
        assert_near(number_of(row_of(rig->json, 40), "margin_db"), asked.margin_db, 1e-9);
        assert_near(number_of(row_of(rig->json, 40), "clear_bps"), asked.clear_bps, 1e-3);
        assert_near(number_of(rig->json, "clear_delivered_bps"), clear.delivered_bps, 1);
        assert_near(number_of(rig->json, "faded_delivered_bps"), faded.delivered_bps, 1);
        assert_at_most(faded.delivered_bps, clear.delivered_bps - 1e9);
        rig_run(rig, "set link.availability none");
    }
    rig_close(rig);
}

TEST(the_margin_is_nil_at_the_availability_that_a_beam_reaches)
{
    Rig *rig = open_four_colours();
    for (int i = 0; i < COUNT_OF(directions); i++) {
        rig_run(rig, "set link.direction %s; set terminal.power_control 2; set link.protection 1",
                directions[i]);
        for (int beam = 0; beam < 127; beam += 9) {
            const BeamAvailability found = availability_of_beam(model_of(rig), beam, 99);
            assert_int_equal(found.reach, REACH_WITHIN);
            assert_near(availability_of_beam(model_of(rig), beam, found.reached_percent).margin_db,
                        0, 1e-6);
        }
    }
    rig_close(rig);
}

static void assert_limit(Rig *rig, int beam, const char *limit, double percent)
{
    assert_string_equal(text_of(row_of(rig->json, beam), "limit"), limit);
    assert_near(number_of(row_of(rig->json, beam), "availability_percent"), percent, 1e-12);
}

TEST(nothing_is_extrapolated)
{
    Rig *rig = rig_open("ka-dual");
    rig_run(rig, "beam set 0 r001 0; beam set 1 r001 300; beam set 1 rain_height 9; "
                 "beam set 1 power -4; beam set 2 power -30; pin 0 0; pin 1 1; pin 2 2; "
                 "beam set 3 demand 0; availability");
    assert_limit(rig, 0, "over", 99.999);
    assert_limit(rig, 1, "under", 95);
    assert_limit(rig, 2, "under", 95);
    assert_contains(text_string(&rig->text), "even in clear sky");
    assert_contains(text_string(&rig->text), "1 of 128 beams keep");
    assert_true(json_is_null(json_object_get(row_of(rig->json, 3), "availability_percent")));
    rig_run(rig, "availability 95; availability 99.999");
    assert_contains(rig_fail(rig, "availability 99.9999"), "95 to 99.999");
    assert_contains(rig_fail(rig, "availability 0.3"), "95 to 99.999");
    rig_run(rig, "set band.down 60GHz");
    assert_contains(rig_fail(rig, "availability"), "1 to 55 GHz");
    assert_contains(rig_fail(rig, "set link.availability 99"), "1 to 55 GHz");
    rig_close(rig);
}

TEST(every_planner_and_repair_hold_in_the_rain)
{
    static const char *const methods[] = {"regular", "A1", "E2", "H", "best"};
    Rig *rig = rig_open("ka-band");
    rig_run(rig, "set plan.effort 0.02; plan E2");
    const double clear_reach_rad = ring_reach_rad(&model_of(rig)->payload, 0);
    assert_at_least(integer_of(rig_run(rig, "availability 99.7"), "failing_beams"), 1);
    rig_run(rig, "set link.availability 99.7");
    assert_at_most(ring_reach_rad(&model_of(rig)->payload, 0), 0.9 * clear_reach_rad);
    rig_run(rig, "set ring.min -5");
    for (int i = -1; i < COUNT_OF(methods); i++) {
        if (i >= 0) {
            rig_run(rig, "plan %s", methods[i]);
        }
        assert_at_least(integer_of(assert_valid(rig), "served"), 400);
        assert_int_equal(integer_of(rig_run(rig, "availability"), "failing_beams"), 0);
    }
    rig_close(rig);
}

/* By hand, from the budget's C/N 11.04 dB and C/I 10.42 dB: a fade of 10.25 dB takes the noise from
 * 250 K to 499 K, which leaves a C/N of -2.21 dB and a SINR of -2.44. */
TEST(the_link_budget_counts_the_noise_of_the_rain)
{
    Rig *rig = rig_open("ka-band");
    rig_run(rig, "plan regular; link 14 availability=99.9 r001=60 rain_height=4.5");
    assert_near(number_of(rig->json, "rain_margin_db") + 5, -2.44, 0.005);
    assert_contains(rig_fail(rig, "link 14 r001=60"), "availability=");
    rig_run(rig, "set link.availability 99.5; link 14");
    const double planned_db = lowest_sinr_db(rig, 14);
    assert_near(number_of(rig->json, "sinr_db"), planned_db, 1e-9);
    assert_near(number_of(rig->json, "rain_margin_db"), planned_db - 5, 1e-9);
    assert_at_least(number_of(rig->json, "clear_sinr_db"), planned_db + 1);
    assert_near(number_of(rig->json, "power_w"), from_db(55 - 50.5), 1e-9);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_margin_matches_an_independent_model),
        cmocka_unit_test(pointing_moves_no_cell_and_no_neighbour),
        cmocka_unit_test(the_uplink_loses_its_fade_less_the_power_control),
        cmocka_unit_test(the_answer_is_the_same_whatever_rain_is_planned_for),
        cmocka_unit_test(the_margin_is_nil_at_the_availability_that_a_beam_reaches),
        cmocka_unit_test(nothing_is_extrapolated),
        cmocka_unit_test(every_planner_and_repair_hold_in_the_rain),
        cmocka_unit_test(the_link_budget_counts_the_noise_of_the_rain),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
