#include "support/networks.h"
#include "support/reference.h"

#include "beamplan/model/verify.h"

static void assert_thesis_beam(const Model *model, int beam, const double *expected)
{
    const BeamFigures figures = figures_of_beam(model, beam);
    assert_near(model->payload.cells[beam].range_km, expected[0], 0.05);
    assert_int_equal(figures.carriers, 4);
    for (int i = 0; i < 4; i++) {
        assert_true(model_holds(model, beam, (int)expected[1] + 3 * i));
    }
    assert_near(figures.min_sinr_db, expected[2], 0.03);
    assert_near(figures.shannon_bps, expected[3],
                0.003 * expected[3]); /* 0.03 dB is worth 0.35 % */
    assert_near(figures.rate_bps, expected[4], 1e-6);
}

TEST(the_regular_plan_of_forty_beams_is_the_published_one)
{
    const Reference reference = reference_read("thesis-40.csv");
    const char *const scenarios[] = {"tests/cases/thesis-40.scn", "thesis-40"};
    assert_int_equal(reference.rows, 40);
    for (int i = 0; i < COUNT_OF(scenarios); i++) {
        Rig *rig = rig_open(scenarios[i]);
        assert_int_equal(integer_of(rig_run(rig, "plan regular"), "cluster"), 3);
        for (int beam = 0; beam < reference.rows; beam++) {
            assert_thesis_beam(model_of(rig), beam, reference.values[beam]);
        }
        const json_t *verified = assert_valid(rig);
        assert_int_equal(integer_of(verified, "served"), 160);
        assert_near(number_of(verified, "rate_bps"), 6.24e6, 1e-3);
        assert_near(number_of(verified, "shannon_bps"), 8.33e6, 0.005e6);
        assert_near(number_of(verified, "min_sinr_db"), 5.27, 0.03);
        assert_near(number_of(verified, "reuse"), 3, 1e-12);
        rig_close(rig);
    }
}

TEST(four_beams_under_a1_have_the_published_channels_and_field)
{
    static const char *const channels[] = {"2,5,8,11", "1,4,7,10", "0,3,6,9", "2,5,8,11"};
    const Reference reference = reference_read("thesis-4.csv");
    Rig *rig = rig_open("tests/cases/thesis-4.scn");
    for (int beam = 0; beam < 4; beam++) {
        assert_near(model_sinr_db(model_of(rig), beam, 0), reference.values[beam][0], 0.03);
    }
    rig_run(rig, "plan A1");
    for (int beam = 0; beam < 4; beam++) {
        assert_string_equal(channels_of(rig, reference.names[beam]), channels[beam]);
        for (int channel = 0; channel < 12; channel++) {
            assert_near(model_sinr_db(model_of(rig), beam, channel),
                        reference.values[beam][1 + channel], 0.03);
        }
    }
    rig_close(rig);
}

static const char *const physical_links[] = {
    "set link.direction up; set interference.terminals mean",
    "set interference.terminals worst",
    "set link.direction down",
};

TEST(the_physical_model_matches_an_independent_one)
{
    const Reference reference = reference_read("thesis-40-physical.csv");
    Rig *rig = rig_open("tests/cases/thesis-40.scn");
    rig_run(rig, "plan regular; set link.protection 0; set interference.model physical");
    for (int column = 0; column < COUNT_OF(physical_links); column++) {
        assert_int_equal(integer_of(rig_run(rig, "%s", physical_links[column]), "served"), 160);
        for (int beam = 0; beam < reference.rows; beam++) {
            const Scenario *scenario = &rig->session.scenario;
            const Place place = scenario->beams[beam].place;
            assert_near(place.lat_deg, reference.values[beam][0], 1e-4);
            assert_near(place.lon_deg, reference.values[beam][1], 1e-4);
            assert_near(look_from(&scenario->parameters.orbit, place).elevation_deg,
                        reference.values[beam][2], 1e-3);
            assert_near(figures_of_beam(model_of(rig), beam).min_sinr_db,
                        reference.values[beam][3 + column], 0.03);
        }
    }
    rig_close(rig);
}

/* Column 3 is both links at once: the lower of the worst uplink and the downlink. */
static double mixed_sinr_db(const double *row, int column)
{
    return column < 3 ? row[1 + column] : fmin(row[2], row[3]);
}

TEST(mixed_beams_on_two_polarisations_match_an_independent_model)
{
    const Reference reference = reference_read("mixed.csv");
    Rig *rig = rig_open("tests/cases/mixed.scn");
    for (int column = 0; column < 4; column++) {
        double lowest_db = INFINITY;
        rig_run(rig, "%s", column < 3 ? physical_links[column] : "set link.direction both");
        for (int row = 0; row < reference.rows; row++) {
            const double expected_db = mixed_sinr_db(reference.values[row], column);
            assert_near(model_sinr_db(model_of(rig), row / 4, row % 4), expected_db, 0.001);
            lowest_db = model_holds(model_of(rig), row / 4, row % 4) ? fmin(lowest_db, expected_db)
                                                                     : lowest_db;
        }
        assert_near(number_of(rig_run(rig, "verify"), "min_sinr_db"), lowest_db, 0.001);
    }
    rig_close(rig);
}

TEST(the_vector_path_and_threads_change_no_bit_of_the_coupling)
{
    Rig *rig = rig_open(NULL);
    Random random = {4};
    for (int i = 0; i < 30; i++) {
        Model plain = {0};
        Error error;
        network_draw(rig, &random, 19, 4, 1);
        assert_ok(model_sync(&plain, &rig->session.scenario, &(Job){.plain = true}, &error),
                  &error);
        const Model *tuned = model_of(rig);
        for (int source = 0; source < 19; source++) {
            assert_memory_equal(coupling_ratios(&plain.coupling, 0, source),
                                coupling_ratios(&tuned->coupling, 0, source),
                                19 * sizeof(float) * (size_t)plain.field.layers);
        }
        model_free(&plain);
    }
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_regular_plan_of_forty_beams_is_the_published_one),
        cmocka_unit_test(four_beams_under_a1_have_the_published_channels_and_field),
        cmocka_unit_test(the_physical_model_matches_an_independent_one),
        cmocka_unit_test(mixed_beams_on_two_polarisations_match_an_independent_model),
        cmocka_unit_test(the_vector_path_and_threads_change_no_bit_of_the_coupling),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
