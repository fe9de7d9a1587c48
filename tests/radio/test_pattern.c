#include "support/reference.h"
#include "support/rig.h"

#include "beamplan/base/random.h"
#include "beamplan/radio/lobes.h"

#include <complex.h>

static double gain_db(Rig *rig, double angle_deg)
{
    return number_of(row_of(rig_run(rig, "pattern angle=%.10g", angle_deg), 0), "gain_db");
}

/* The array of Geniatulin's thesis at 1625 MHz; the figures were computed independently. */
TEST(the_ring_array_has_its_known_shape)
{
    Rig *rig = rig_open(NULL);
    assert_near(number_of(rig_run(rig, "pattern"), "width_deg"), 1.071, 0.0005);
    assert_near(number_of(rig->json, "sidelobe_db"), -22.88, 0.005);
    assert_near(gain_db(rig, 0.51535), -2.777, 0.001);
    assert_near(gain_db(rig, 0.9), -9.547, 0.001);
    assert_near(gain_db(rig, 1.2), -21.875, 0.001);
    assert_near(gain_db(rig, 3), -31.037, 0.001);
    rig_close(rig);
}

/* Table 2.1 of the thesis, whose first entry is misprinted as 13.5. */
TEST(the_planar_array_has_the_published_side_lobes)
{
    static const double lobes_db[] = {13.26, 17.82, 20.77, 22.96, 24.69,
                                      26.13, 27.36, 28.42, 29.36, 30.20};
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set antenna.type planar; set band.up 299792458; set antenna.pitch 0.5; "
                 "pattern span=14");
    for (int i = 0; i < COUNT_OF(lobes_db); i++) {
        assert_near(number_of(row_of(rig->json, i), "gain_db"), -lobes_db[i], 0.011);
    }
    rig_close(rig);
}

/* 2 J1(z)/z is 3 dB down at z = 1.616, and has its first side lobe 17.57 dB down. */
TEST(the_aperture_has_the_airy_pattern)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set band.up 2997924580; set antenna.diameter 10; pattern");
    assert_near(number_of(rig->json, "width_deg"), 2 * to_deg(asin(1.61634 / (100 * M_PI))), 1e-5);
    assert_near(number_of(rig->json, "sidelobe_db"), -17.57, 0.005);
    rig_close(rig);
}

/* A parabola on a pedestal; the figures were computed independently. */
TEST(a_taper_widens_the_beam_and_lowers_the_side_lobes)
{
    static const double table[][4] = {
        {0, 1.029, -17.57, 1}, {10, 1.137, -22.28, 0.917}, {20, 1.215, -24.27, 0.818}};
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set band.up 2997924580; set antenna.diameter 10; set antenna.efficiency 1; "
                 "set satellite.gain auto");
    for (int i = 0; i < COUNT_OF(table); i++) {
        rig_run(rig, "set antenna.taper %g; pattern", table[i][0]);
        assert_near(100 * to_rad(number_of(rig->json, "width_deg")), table[i][1], 0.0006);
        assert_near(number_of(rig->json, "sidelobe_db"), table[i][2], 0.006);
        assert_near(from_db(rig->session.scenario.parameters.satellite.gain_dbi) /
                        square(100 * M_PI),
                    table[i][3], 0.0006);
    }
    rig_close(rig);
}

static bool stop_at_third_poll(void *context, const char *stage, double fraction)
{
    (void)stage;
    assert_at_most(fraction, 0.01);
    return ++*(int *)context < 3;
}

TEST(an_envelope_and_a_table_can_be_interrupted_within_a_hundredth_of_their_work)
{
    PatternSpec spec = {
        .type = ANTENNA_RING, .envelope = true, .wavelength_m = 0.001, .rings = {{{5, 60}}, 1}};
    int polls = 0;
    const Job job = {.poll = stop_at_third_poll, .context = &polls};
    Pattern pattern;
    GainTable table;
    Error error;
    assert_false(pattern_build(&pattern, &spec, &job, &error));
    pattern_free(&pattern);
    spec.envelope = false;
    polls = 0;
    assert_ok(pattern_build(&pattern, &spec, &job, &error), &error);
    assert_false(gain_table_build(&table, &pattern, 0.3, &job, &error));
    assert_int_equal(polls, 3);
    gain_table_free(&table);
    pattern_free(&pattern);
}

TEST(the_s672_mask_follows_the_recommendation)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set antenna.type s672; set beam.width 2; set satellite.gain 50");
    assert_near(gain_db(rig, 2), -12, 1e-9);
    assert_near(gain_db(rig, 5), -20, 1e-9);
    assert_near(gain_db(rig, 10), -25, 1e-9);
    assert_near(gain_db(rig, 170), -50, 1e-9);
    rig_close(rig);
}

TEST(the_envelope_keeps_the_main_lobe_and_fills_the_nulls)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set band.up 2997924580; set antenna.diameter 10; set antenna.envelope on");
    const double deg_per_z = to_deg(1 / (100 * M_PI));
    assert_near(gain_db(rig, 1.61634 * deg_per_z), -3.0103, 0.001);
    assert_near(gain_db(rig, 3.8317 * deg_per_z), -17.57, 0.005); /* the first null */
    assert_near(gain_db(rig, 8.4172 * deg_per_z), -23.81, 0.01);  /* the second side lobe */
    const double null_db = gain_db(rig, 7.0156 * deg_per_z);
    assert_true(null_db < -17.57 && null_db > -23.81);
    rig_close(rig);
}

TEST(a_measured_cut_is_never_overshot)
{
    static const CutPoint points[] = {{0, 0},   {0.5, -0.2}, {0.6, -30},
                                      {2, -30}, {2.1, -18},  {9, -45}};
    Curve curve;
    Error error;
    assert_ok(curve_init(&curve, points, COUNT_OF(points), &error), &error);
    for (int i = 0; i + 1 < COUNT_OF(points); i++) {
        assert_near(curve_gain_db(&curve, points[i].angle_deg), points[i].gain_db, 1e-12);
        for (int k = 1; k < 50; k++) {
            const double level_db =
                curve_gain_db(&curve, points[i].angle_deg +
                                          (points[i + 1].angle_deg - points[i].angle_deg) * k / 50);
            assert_at_most(level_db, fmax(points[i].gain_db, points[i + 1].gain_db) + 1e-12);
            assert_at_least(level_db, fmin(points[i].gain_db, points[i + 1].gain_db) - 1e-12);
        }
    }
    curve_free(&curve);
}

TEST(the_ring_array_sum_agrees_with_libm)
{
    const RingList rings = {{{1, 7}, {4.98, 62}}, 2};
    Random random = {2};
    RingArray array;
    Error error;
    assert_ok(ring_array_init(&array, &rings, 0.02, false, &error), &error);
    for (int i = 0; i < 100; i++) {
        const double du = random_between(&random, -0.3, 0.3) / (1 + i);
        const double dv = random_between(&random, -0.3, 0.3) / (1 + i);
        double complex sum = 1;
        for (int m = 0; m < rings.count; m++) {
            for (int n = 0; n < rings.items[m].elements; n++) {
                const double bearing = 2 * M_PI * n / rings.items[m].elements;
                sum += cexp(I * 2 * M_PI / 0.02 * rings.items[m].radius_m *
                            (du * cos(bearing) + dv * sin(bearing)));
            }
        }
        assert_near(ring_array_gain(&array, du, dv), square(cabs(sum) / 70), 1e-11);
    }
    ring_array_free(&array);
}

/* Planners rely on this for their margin, at the mask's steps and the envelope's corner too. */
TEST(the_gain_table_stays_within_a_part_in_a_million)
{
    Random random = {3};
    for (int i = 0; i < 8; i++) {
        const PatternSpec spec = {.type = (AntennaType)(i / 2),
                                  .envelope = i % 2,
                                  .wavelength_m = 0.18,
                                  .rings = {{{2, 9}, {5, 20}}, 2},
                                  .elements = 40,
                                  .pitch_m = 0.3,
                                  .diameter_m = 15,
                                  .taper_db = 12,
                                  .width_deg = 0.7,
                                  .sidelobe_db = -25,
                                  .peak_dbi = 40};
        Pattern pattern;
        GainTable table;
        Error error;
        assert_ok(pattern_build(&pattern, &spec, &(Job){0}, &error) &&
                      gain_table_build(&table, &pattern, 0.3, &(Job){0}, &error),
                  &error);
        for (int k = 0; k < 40000; k++) {
            const double angle_rad = random_between(&random, 0, k % 2 ? 0.05 : 0.35);
            const double exact = pattern_cut(&pattern, angle_rad);
            assert_near(gain_table_cut(&table, angle_rad), exact, 1e-6 * exact + 1e-10);
        }
        gain_table_free(&table);
        pattern_free(&pattern);
    }
}

static double best_bits(const Reference *table, double sinr_db)
{
    double best = 0;
    for (int row = 0; row < table->rows; row++) {
        best = table->values[row][0] <= sinr_db ? fmax(best, table->values[row][1]) : best;
    }
    return best;
}

TEST(the_modcod_is_the_most_efficient_that_closes)
{
    const Reference s2 = reference_read("dvbs2.csv");
    const Reference s2x = reference_read("dvbs2x.csv");
    ModcodLadder ladder;
    for (ModcodSet set = MODCODS_DVBS2; set <= MODCODS_DVBS2X; set++) {
        modcod_ladder(&ladder, set, NULL, 0);
        for (int i = -300; i < 2100; i++) {
            const Modcod *modcod = modcod_best(&ladder, i / 100.0);
            assert_near(modcod ? modcod->bits_per_symbol : 0,
                        fmax(best_bits(&s2, i / 100.0),
                             set == MODCODS_DVBS2X ? best_bits(&s2x, i / 100.0) : 0),
                        0);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_ring_array_has_its_known_shape),
        cmocka_unit_test(the_planar_array_has_the_published_side_lobes),
        cmocka_unit_test(the_aperture_has_the_airy_pattern),
        cmocka_unit_test(a_taper_widens_the_beam_and_lowers_the_side_lobes),
        cmocka_unit_test(
            an_envelope_and_a_table_can_be_interrupted_within_a_hundredth_of_their_work),
        cmocka_unit_test(the_s672_mask_follows_the_recommendation),
        cmocka_unit_test(the_envelope_keeps_the_main_lobe_and_fills_the_nulls),
        cmocka_unit_test(a_measured_cut_is_never_overshot),
        cmocka_unit_test(the_ring_array_sum_agrees_with_libm),
        cmocka_unit_test(the_gain_table_stays_within_a_part_in_a_million),
        cmocka_unit_test(the_modcod_is_the_most_efficient_that_closes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
