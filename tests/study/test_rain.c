#include "support/check.h"

#include "beamplan/radio/rain.h"

#include <math.h>

/* Expected values: ITU-R Study Group 3 validation examples, revision 8.1.1. */
static const RainPath london = {51.5, 0.031383, 2.452733, 14.25e9, 31.076991, 0, 26.48052};
static const RainPath miami = {25.78, 0.008617, 4.569461, 14.25e9, 52.678985, 0, 78.299499};
static const RainPath rio = {22.9, 0, 4.158779, 14.25e9, 22.278335, 0, 50.639304};

TEST(rain_matches_the_validation_examples)
{
    RainPath ka_band = london;
    ka_band.frequency_hz = 29e9;
    assert_near(rain_specific_db_km(&london), 1.581308, 1e-5);
    assert_near(rain_attenuation_db(&london, 1), 0.495317, 1e-4);
    assert_near(rain_attenuation_db(&london, 0.01), 6.798072, 1e-4);
    assert_near(rain_attenuation_db(&ka_band, 0.001), 45.198656, 1e-4);
    assert_near(rain_attenuation_db(&miami, 0.1), 6.297247, 1e-4);
    assert_near(rain_attenuation_db(&rio, 0.001), 29.911713, 1e-4);
}

TEST(a_dry_path_loses_nothing)
{
    RainPath path = london;
    path.r001_mm_h = 0;
    assert_near(rain_attenuation_db(&path, 0.1), 0, 0);
    path = london;
    path.height_km = path.rain_height_km;
    assert_near(rain_attenuation_db(&path, 0.1), 0, 0);
    path.height_km = 4;
    assert_near(rain_attenuation_db(&path, 0.1), 0, 0);
}

TEST(rain_is_finite_from_horizon_to_zenith)
{
    RainPath path = london;
    for (int step = 0; step <= 180; step++) {
        path.elevation_deg = step / 2.0;
        assert_at_least(rain_attenuation_db(&path, 0.01), 3);
        assert_at_most(rain_attenuation_db(&path, 0.01), 100);
    }
}

TEST(rain_refuses_what_it_does_not_cover)
{
    Error error;
    RainPath path = london;
    assert_ok(rain_check(&path, 100 - 99.999, &error), &error);
    assert_false(rain_check(&path, 10, &error));
    assert_contains(error.text, "0.001 to 5 %");
    assert_false(rain_check(&path, NAN, &error));
    path.frequency_hz = 60e9;
    assert_false(rain_check(&path, 1, &error));
    assert_contains(error.text, "1 to 55 GHz");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rain_matches_the_validation_examples),
        cmocka_unit_test(a_dry_path_loses_nothing),
        cmocka_unit_test(rain_is_finite_from_horizon_to_zenith),
        cmocka_unit_test(rain_refuses_what_it_does_not_cover),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
