#include "support/rig.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/random.h"
#include "beamplan/study/sky.h"

#include <string.h>

/* Computed independently, to about 15 %: the published model's four gains, then the physical's. */
static const double expected[8][8] = {
    {2.85, 1.91, 1.61, 1.32, 19.2, 11.9, 7.85, 5.81},
    {1.56, 0.93, 0.75, 0.58, 17.4, 9.96, 5.93, 4.14},
    {1.38, 0.72, 0.60, 0.49, 16.3, 5.32, 3.59, 2.12},
    {0.77, 0.29, 0.23, 0.17, 14.8, 4.21, 2.66, 1.38},
    {1.24, 0.72, 0.49, 0.37, 3.16, 1.58, 1.24, 0.90},
    {0.58, 0.12, 0.054, 0.040, 1.72, 0.68, 0.46, 0.24},
    {0.49, 0.28, 0.19, 0.14, 1.40, 0.48, 0.37, 0.28},
    {0.19, 0.038, 0.015, 0.010, 0.75, 0.13, 0.085, 0.045},
};

TEST(the_table_matches_an_independent_computation)
{
    Rig *rig = rig_open(NULL);
    assert_int_equal(rows_in(rig_run(rig, "terrestrial table")), 32);
    for (int i = 0; i < 32; i++) {
        const json_t *row = row_of(rig->json, i);
        assert_near(number_of(row, "published") / expected[i / 4][i % 4], 1, 0.15);
        assert_near(number_of(row, "physical") / expected[i / 4][4 + i % 4], 1, 0.15);
    }
    const double in_table = number_of(row_of(rig->json, 30), "published");
    rig_run(rig, "terrestrial gain=42 noise=-135 spacing=10 avoid=1.5 model=published");
    assert_near(number_of(rig->json, "percent") / in_table, 1, 0.01);
    rig_close(rig);
}

TEST(the_short_term_is_the_long_term_at_a_raised_limit)
{
    /* At 1.5 GHz scintillation raises no path by 0.9 dB, so the 14 dB criterion decides, and the
     * share lies between the long-term ones at 13.1 and 14 dB. */
    const char *study = "terrestrial frequency=1.5 mask=-125 spacing=45";
    Rig *rig = rig_open(NULL);
    const double short_percent = number_of(rig_run(rig, "%s limit=14", study), "short_percent");
    assert_at_least(number_of(rig->json, "percent"), 0.01);
    assert_at_least(short_percent, 1.01 * number_of(rig->json, "percent"));
    rig->session.job.threads = rig->session.job.threads == 3 ? 1 : 3;
    assert_at_most(short_percent, number_of(rig_run(rig, "%s limit=13.1", study), "percent"));
    assert_near(number_of(rig->json, "short_percent"), short_percent, 0);
    rig_close(rig);
}

TEST(the_angle_from_the_arc_is_that_to_its_nearest_point)
{
    Random random = {1};
    for (int i = 0; i < 40; i++) {
        const Sky sky = sky_at(random_between(&random, -80, 80));
        const SkyVector on = sky_unit(sky_satellite_km(sky, random_between(&random, -180, 180)));
        const SkyVector axis = sky_unit((SkyVector){on.east, on.north + 0.05, on.up - 0.03});
        double least_deg = 180;
        for (int step = 0; step < 36000; step++) {
            least_deg = fmin(least_deg, sky_angle_deg(axis, sky_satellite_km(sky, step / 100.0)));
        }
        assert_near(fabs(to_deg(asin(sky_sine_from_arc(sky, axis)))), least_deg,
                    5e-4 * least_deg + 2e-4);
    }
}

static double crossing_deg(const Rig *rig, size_t which)
{
    return json_number_value(json_array_get(json_object_get(rig->json, "crossings_deg"), which));
}

TEST(one_station_matches_a_hand_derivation)
{
    Rig *rig = rig_open(NULL);
    /* At 60N the arc sets at a longitude of acos(0.15127 / 0.5) = 72.39 deg, and so at an azimuth
     * of 180 - atan(tan 72.39 / sin 60). */
    rig_run(rig, "terrestrial station lat=60");
    assert_near(crossing_deg(rig, 0), 105.37, 0.01);
    assert_near(crossing_deg(rig, 1), 254.63, 0.01);
    rig_run(rig, "terrestrial station lat=60S");
    assert_near(crossing_deg(rig, 0), 74.63, 0.01);

    /* One satellite, due south and 21.93 deg up: a flux of -106.53, gas of 0.146 / sin 21.93 =
     * 0.39, a gain of 39 and an aperture of -48.18, against -142. */
    rig_run(rig, "terrestrial station lat=60 elevation=21.934 spacing=90 offset=0 table=curve");
    assert_near(number_of(row_of(rig->json, 1800), "in_db"), 25.89, 0.02);
    /* 29 - 25 log(angle) + 2.175 falls the 35.89 dB to the limit at 13.27 deg, which is 14.31 deg
     * of azimuth on each side. */
    assert_near(number_of(rig->json, "percent") * 3.6, 2 * 14.31, 0.05);
    rig_close(rig);
}

static const json_t *only_sector(const Rig *rig, const char *kind)
{
    const json_t *found = NULL;
    for (int row = 0; row < rows_in(rig->json); row++) {
        if (strcmp(text_of(row_of(rig->json, row), "sector"), kind) == 0) {
            assert_null(found);
            found = row_of(rig->json, row);
        }
    }
    assert_non_null(found);
    return found;
}

TEST(sectors_may_hold_north_or_the_whole_horizon)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "terrestrial station lat=-60 elevation=21.934 spacing=90 offset=0");
    assert_near(number_of(only_sector(rig, "interference"), "from_deg"), 360 - 14.31, 0.05);
    assert_near(number_of(only_sector(rig, "interference"), "to_deg"), 14.31, 0.05);
    rig_run(rig, "terrestrial station mask=-50 offset=0");
    assert_near(number_of(only_sector(rig, "interference"), "width_deg"), 360, 0);
    rig_run(rig, "terrestrial station lat=89 elevation=10");
    assert_int_equal(rows_in(rig->json), 0);
    assert_contains(text_string(&rig->text), "No satellite");
    rig_close(rig);
}

TEST(bad_masks_and_bands_are_refused)
{
    Rig *rig = rig_open(NULL);
    assert_contains(rig_fail(rig, "terrestrial mask=-115,-110,-105"), "give one for each");
    assert_contains(rig_fail(rig, "terrestrial mask_angles=25,5"), "must rise");
    assert_contains(rig_fail(rig, "terrestrial table frequency=39,42"), "1 to 40 GHz");
    assert_contains(rig_fail(rig, "terrestrial spacing=0.1"), "use 0.5 to 90");
    rig_close(rig);
}

static bool stop(void *context, const char *stage, double fraction)
{
    (void)context;
    (void)stage;
    (void)fraction;
    return false;
}

TEST(long_studies_can_be_interrupted)
{
    static const char *const commands[] = {"terrestrial", "terrestrial table refine=8",
                                           "terrestrial station", "null search"};
    Rig *rig = rig_open(NULL);
    rig->session.job.poll = stop;
    for (int i = 0; i < COUNT_OF(commands); i++) {
        assert_contains(rig_fail(rig, "%s", commands[i]), "interrupted");
    }
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_table_matches_an_independent_computation),
        cmocka_unit_test(the_short_term_is_the_long_term_at_a_raised_limit),
        cmocka_unit_test(the_angle_from_the_arc_is_that_to_its_nearest_point),
        cmocka_unit_test(one_station_matches_a_hand_derivation),
        cmocka_unit_test(sectors_may_hold_north_or_the_whole_horizon),
        cmocka_unit_test(bad_masks_and_bands_are_refused),
        cmocka_unit_test(long_studies_can_be_interrupted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
