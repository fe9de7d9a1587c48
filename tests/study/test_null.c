#include "support/rig.h"

#include "beamplan/base/maths.h"
#include "beamplan/study/nulling.h"

TEST(levels_match_an_independent_computation)
{
    static const struct {
        const char *others;
        double array_db, total_db;
    } cases[] = {{"1.25", -18.1, -43.8},
                 {"1.25,-1.25", -34.3, -60.0},
                 {"4,1.25,-1.25", -42.2, -67.9},
                 {"-4,-1.25,1.25,4", -60.4, -86.0},
                 {"-4.5,-1.5,1.5,4.5", -21.4, -49.2}};
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        rig_run(rig,
                "null lat=60 wanted=0 others=%s spacing=0.53 azimuth=90 drift=0.1 "
                "frequency=11.9917GHz diameter=7",
                cases[i].others);
        assert_near(number_of(rig->json, "array_db"), cases[i].array_db, 0.5);
        assert_near(number_of(rig->json, "total_db"), cases[i].total_db, 0.5);
        assert_contains(text_string(&rig->text), "cannot stand");
    }
    rig_close(rig);
}

TEST(half_a_cycle_gives_binomial_weights)
{
    /* Neighbours 1.3398 deg away are half a cycle off at 0.5346 m: a double zero, (1 + z)^2 / 4. */
    Rig *rig = rig_open(NULL);
    rig_run(rig, "null spacing=0.5346 table=weights");
    assert_near(number_of(row_of(rig->json, 0), "amplitude"), 0.25, 1e-3);
    assert_near(number_of(row_of(rig->json, 1), "amplitude"), 0.5, 1e-3);
    assert_near(number_of(rig->json, "power"), 0.375, 1e-3);
    assert_true(json_is_true(json_object_get(rig->json, "passive")));
    /* Two dishes a tenth of that apart each take 1 / (2 sin(pi / 20)). */
    rig_run(rig, "null others=1.25 spacing=0.05346 table=weights");
    assert_near(number_of(row_of(rig->json, 1), "amplitude"), 3.196, 0.01);
    assert_true(json_is_false(json_object_get(rig->json, "passive")));
    rig_close(rig);
}

/* In the Earth's axes and long double, sharing nothing with the study's own geometry. */
static double field_by_ranges(const NullArray *array, double longitude_deg)
{
    const NullSetup *setup = &array->setup;
    const long double lat = to_rad(setup->lat_deg);
    const long double lon = to_rad(longitude_deg);
    long double complex field = 0;
    for (int dish = 0; dish < setup->count; dish++) {
        const long double along_m = setup->spacing_m * (dish - (setup->count - 1) / 2.0);
        const long double north_m = along_m * cos(to_rad(setup->azimuth_deg));
        const long double east_m = along_m * sin(to_rad(setup->azimuth_deg));
        const long double x = 42164170 * cosl(lon) - 6378137 * cosl(lat) + north_m * sinl(lat);
        const long double y = 42164170 * sinl(lon) - east_m;
        const long double z = 6378137 * sinl(lat) + north_m * cosl(lat);
        const long double cycles = sqrtl(x * x + y * y + z * z) / setup->wavelength_m;
        field += array->weights[dish] * cexpl(2 * M_PI * I * (cycles - floorl(cycles)));
    }
    return (double)cabsl(field);
}

TEST(the_weights_null_the_exact_ranges)
{
    const NullSetup setup = {-35, {20, 17.5, 22, 25.5}, 4, 9.1, 62, 0.1, 0.05, 3, 50};
    NullArray array;
    Error error;
    assert_ok(null_solve(&setup, &array, &error), &error);
    for (int m = 0; m < setup.count; m++) {
        assert_near(field_by_ranges(&array, setup.satellites_deg[m]), m == 0, 1e-5);
    }
    assert_near(sqrt(null_level(&array, 21).array), field_by_ranges(&array, 21), 1e-5);
}

static double margin_db(const json_t *json)
{
    return number_of(json, "worst_db") - number_of(json, "wanted_db");
}

TEST(the_search_beats_a_grid)
{
    Rig *rig = rig_open(NULL);
    const char *station = "wanted=10 others=8.5,11.25,14 diameter=0.2";
    const double best_db = margin_db(rig_run(rig, "null search %s spacing=0.2,1.2", station));
    assert_true(json_is_true(json_object_get(rig->json, "passive")));
    rig_run(rig, "null %s spacing=%.12g azimuth=%.12g", station, number_of(rig->json, "spacing_m"),
            number_of(rig->json, "azimuth_deg"));
    assert_near(margin_db(rig->json), best_db, 1e-6);
    for (int i = 0; i < 120; i++) {
        if (rig_try(rig, "null %s spacing=%g azimuth=%d", station, 0.2 + i / 120.0,
                    20 + i * 37 % 140) &&
            json_is_true(json_object_get(rig->json, "passive"))) {
            assert_at_least(margin_db(rig->json), best_db);
        }
    }
    rig_run(rig, "null search spacing=1");
    assert_near(number_of(rig->json, "spacing_m"), 1, 0);
    /* Foreshortened to the 0.537 m that suits the neighbours. */
    assert_near(sin(to_rad(number_of(rig->json, "azimuth_deg"))), 0.537, 0.005);
    assert_near(number_of(rig_run(rig, "null search azimuth=90"), "spacing_m"), 0.537, 0.005);
    rig_close(rig);
}

TEST(every_plot_passes_through_the_given_array)
{
    static const struct {
        const char *plot, *key;
        double x;
    } cases[] = {{"angle", "longitude_deg", 1.15},
                 {"spacing", "spacing_m", 0.53},
                 {"azimuth", "azimuth_deg", 90},
                 {"drift", "drift_deg", 0.1}};
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        rig_run(rig, "null others=1.25 plot=%s table=curve", cases[i].plot);
        int row = 0;
        while (number_of(row_of(rig->json, row), cases[i].key) < cases[i].x - 1e-9) {
            row++;
        }
        assert_near(number_of(row_of(rig->json, row), "total_db"), -43.8, 0.5);
        assert_near(rig->session.last_plot.series[0].points[row].y, -43.8, 0.5);
    }
    rig_close(rig);
}

TEST(a_singular_system_names_its_cause)
{
    static const char *const cases[][2] = {
        {"null others=0", "share the longitude 0"},
        {"null others=2,2", "share the longitude 2"},
        {"null azimuth=0", "runs across the arc"},
        {"null azimuth=0 others=1.25", "turn its azimuth"},
        {"null spacing=1mm", "too close together"},
        {"null others=1.25 spacing=1.07", "grating lobe"},
        {"null others=0.05", "drifts onto the wanted"},
        {"null wanted=75", "below the horizon"},
        {"null lat=85", "below the horizon"},
        {"null others=1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16", "at most 15"},
        {"null search drift=0", "give some drift"},
        {"null search spacing=0.001,0.002", "widen the range"},
        {"null search spacing=1,1000", "narrow its range"},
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
        cmocka_unit_test(levels_match_an_independent_computation),
        cmocka_unit_test(half_a_cycle_gives_binomial_weights),
        cmocka_unit_test(the_weights_null_the_exact_ranges),
        cmocka_unit_test(the_search_beats_a_grid),
        cmocka_unit_test(every_plot_passes_through_the_given_array),
        cmocka_unit_test(a_singular_system_names_its_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
