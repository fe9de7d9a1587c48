#include "support/networks.h"
#include "support/reference.h"

#include "beamplan/geo/coverage.h"
#include "beamplan/model/spot.h"

static void assert_calibrated(const json_t *coverage, const double *published)
{
    static const char *const keys[] = {"ci_5_db", "ci_50_db", "ci_95_db", "sinr_50_db"};
    for (int i = 0; i < COUNT_OF(keys); i++) {
        assert_near(number_of(coverage, keys[i]), published[i], 0.4);
    }
}

TEST(the_percentiles_are_those_of_the_3gpp_calibration)
{
    enum { COLOURS = 5, PUBLISHED = 10 };
    const Reference reference = reference_read("tr38821.csv");
    assert_int_equal(reference.rows, 5);
    Rig *rig = rig_open("tr38821");
    assert_calibrated(rig_run(rig, "plan regular 3; coverage 0-18"),
                      &reference.values[1][PUBLISHED]);
    for (int row = 0; row < reference.rows; row++) {
        const double *is = reference.values[row];
        rig_run(rig,
                "new; set link.direction down; set link.protection -20; set plan.spacing none; "
                "set band.spacing 1MHz; set carrier.noise_bandwidth 1MHz; set band.down %gGHz; "
                "set antenna.diameter %g; set satellite.gain %g; set satellite.eirp %g; "
                "set beam.width %g; set band.channels %g; grid rings %g 0 38.86; "
                "set terminal.gain %g; set terminal.noise %g; set link.loss %g",
                is[0], is[1], is[2], is[3], is[4], is[5], is[6], is[7], is[8], is[9]);
        assert_calibrated(rig_run(rig, "plan regular %g; coverage 0-18", is[COLOURS]),
                          &is[PUBLISHED]);
    }
    rig_close(rig);
}

/* One beam whose gain is -3 (x / r)^2 dB at x from the axis, with r to the corners. */
static double open_parabola(Rig *rig, const char *direction)
{
    rig_run(rig,
            "new; set link.direction %s; set antenna.type s672; set band.channels 1; "
            "beam add a 0 0; assign a 0",
            direction);
    return number_of(rig_run(rig, "look 0 0"), "sinr_db");
}

/* By hand: a share s of a hexagon lies within (x / r)^2 = s 3 sqrt(3) / (2 pi) = 0.827 s of its
 * centre, and the mean of (x / r)^2 is 5 / 12. */
TEST(a_hexagon_is_sampled_evenly)
{
    Rig *rig = rig_open(NULL);
    for (int up = 0; up < 2; up++) {
        const double axis_db = open_parabola(rig, up ? "up" : "down");
        rig_run(rig, "coverage");
        assert_near(number_of(rig->json, "sinr_50_db"), axis_db - 3 * 0.827 * 0.5, 0.015);
        assert_near(number_of(rig->json, "sinr_95_db"), axis_db - 3 * 0.827 * 0.05, 0.015);
        assert_near(number_of(row_of(rig->json, 0), "mean_sinr_db"), axis_db - 1.25, 0.005);
        assert_true(json_is_null(json_object_get(rig->json, "ci_50_db")));
        /* The corners move from 0.35 to 0.42 degrees. */
        rig_run(rig, "set antenna.pointing 0.07; coverage");
        assert_near(number_of(row_of(rig->json, 0), "mean_sinr_db"), axis_db - 1.25 * 1.44, 0.005);
    }
    rig_close(rig);
}

/* With 7 dB on the axis, the rates 9/10, 8/9, 5/6 and 4/5 hold within 0.58, 0.80, 1.82 and 2.32 dB
 * of it, and 3/4 within 2.97: all but a ten-thousandth of the cell. Past 2.25 dB, the apothem, the
 * circle is cut by the sides, which leaves a share of 0.9288 within 2.32 dB. */
TEST(the_mean_rate_weighs_each_modcod_by_its_area)
{
    const double share_db = 1 / (3 * 0.827);
    const double code_rate = share_db * (0.58 * 9 / 10 + 0.22 * 8 / 9 + 1.02 * 5 / 6) +
                             (0.9288 - 1.82 * share_db) * 4 / 5 + (1 - 0.9288) * 3 / 4;
    Rig *rig = rig_open(NULL);
    const double axis_db = open_parabola(rig, "down");
    rig_run(rig, "set link.protection 0; set satellite.eirp %.9f; coverage", 48 + 7 - axis_db);
    assert_near(number_of(rig->json, "mean_rate_bps"), 23400 * 2 * code_rate, 30);
    assert_near(number_of(rig->json, "rate_bps"), 23400 * 2 * 2 / 3.0, 1e-6);
    rig_close(rig);
}

/* The narrow beam is 6 dB stronger and has a fifth of the area, so the wide one's median is at
 * 40 % of the whole. */
TEST(a_cell_weighs_by_its_area)
{
    Rig *rig = rig_open(NULL);
    const double axis_db = open_parabola(rig, "down");
    rig_run(rig, "set interference.model none; beam add b 0 10 width=0.35; assign b 0; coverage");
    assert_near(number_of(rig->json, "sinr_50_db"), axis_db - 3 * 0.827 * (1 - 0.5 / 0.8), 0.015);
    rig_close(rig);
}

static double lowest_at_the_corners_db(const Model *model, int beam)
{
    const Cell *cell = &model->payload.cells[beam];
    double lowest_db = INFINITY;
    for (int corner = 0; corner < CELL_CORNERS; corner++) {
        Place place;
        assert_true(ground_place(&model->scenario.parameters.orbit,
                                 cell_corner(cell->points[CELL_CENTRE], cell->radius_rad, corner),
                                 &place));
        lowest_db = fmin(lowest_db, spot_sinr_db(model, beam, place));
    }
    return lowest_db;
}

TEST(a_terminal_at_the_worst_corner_has_what_the_plan_is_made_for)
{
    static const char *const directions[] = {"down", "up", "both"};
    Rig *rig = rig_open("tests/cases/traffic-127.scn");
    rig_run(rig, "set satellite.noise 600; set terminal.eirp 58; set payload.power none; "
                 "import plan tests/cases/traffic-127-four.csv; set link.protection -20; "
                 "beam set 63 trim 2; beam set 64 power -1; beam set 50 width 0.3; "
                 "set antenna.pointing 0.03; set link.availability 99.7; "
                 "set terminal.power_control 1");
    for (int i = 0; i < COUNT_OF(directions); i++) {
        rig_run(rig, "set link.direction %s", directions[i]);
        const Model *model = model_of(rig);
        for (int beam = 45; beam < 70; beam++) {
            assert_near(lowest_at_the_corners_db(model, beam),
                        figures_of_beam(model, beam).min_sinr_db, 1e-4);
        }
    }
    rig_close(rig);
}

TEST(the_heat_map_agrees_with_look)
{
    enum { PLACES = 400 };
    Rig *rig = rig_open("ka-dual");
    Random random = {7};
    Place places[PLACES];
    double sinr_db[PLACES];
    Error error;
    int covered = 0;
    rig_run(rig, "plan regular");
    for (int i = 0; i < PLACES; i++) {
        /* Half of them crowd into one or two cells, so that those take several batches. */
        const double span_deg = i % 2 ? 0.001 : 0.05;
        places[i] = (Place){47 + span_deg * (random_below(&random, 1000) - 500),
                            9 + span_deg * (random_below(&random, 1000) - 500)};
    }
    assert_ok(ground_sinr(model_of(rig), places, PLACES, sinr_db, &(Job){.threads = 3}, &error),
              &error);
    for (int i = 0; i < PLACES; i++) {
        rig_run(rig, "look %.17g %.17g", places[i].lat_deg, places[i].lon_deg);
        if (json_is_true(json_object_get(rig->json, "covered"))) {
            assert_near(sinr_db[i], number_of(rig->json, "sinr_db"), 1e-6);
            covered++;
        } else {
            assert_true(isnan(sinr_db[i]));
        }
    }
    assert_in_range(covered, PLACES / 2 + 1, PLACES - 1);
    rig_close(rig);
}

static bool stop_halfway(void *context, const char *stage, double fraction)
{
    assert_string_equal(stage, "coverage");
    *(double *)context = fraction;
    return fraction < 0.5;
}

TEST(threads_change_nothing_and_the_work_can_be_stopped)
{
    static const int beams[] = {3, 4, 5, 6, 7, 8, 9, 10};
    Rig *rig = rig_open("ka-dual");
    Coverage one;
    Coverage many;
    Error error;
    double reached = 0;
    rig_run(rig, "plan regular");
    const Model *model = model_of(rig);
    assert_ok(coverage_sample(&one, model, beams, 8, &(Job){.plain = true}, &error), &error);
    assert_ok(coverage_sample(&many, model, beams, 8, &(Job){.threads = 3}, &error), &error);
    assert_memory_equal(one.ci, many.ci, sizeof *one.ci);
    assert_memory_equal(one.sinr, many.sinr, sizeof *one.sinr);
    assert_near(one.mean_rate_bps, many.mean_rate_bps, 0);
    coverage_free(&one);
    coverage_free(&many);
    const Job job = {.poll = stop_halfway, .context = &reached};
    assert_false(coverage_sample(&one, model, beams, 8, &job, &error));
    assert_contains(error.text, "interrupted");
    assert_near(reached, 0.5, 0);
    coverage_free(&one);
    rig_close(rig);
}

TEST(beams_with_no_carrier_are_named)
{
    Rig *rig = rig_open("ka-dual");
    assert_contains(rig_fail(rig, "coverage"), "run 'plan'");
    rig_run(rig, "assign 3 0; coverage 3,4");
    assert_contains(text_string(&rig->text), "leave out 1 beam with no carrier");
    assert_near(number_of(row_of(rig->json, 1), "mean_rate_bps"), 0, 0);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_percentiles_are_those_of_the_3gpp_calibration),
        cmocka_unit_test(a_hexagon_is_sampled_evenly),
        cmocka_unit_test(the_mean_rate_weighs_each_modcod_by_its_area),
        cmocka_unit_test(a_cell_weighs_by_its_area),
        cmocka_unit_test(a_terminal_at_the_worst_corner_has_what_the_plan_is_made_for),
        cmocka_unit_test(the_heat_map_agrees_with_look),
        cmocka_unit_test(threads_change_nothing_and_the_work_can_be_stopped),
        cmocka_unit_test(beams_with_no_carrier_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
