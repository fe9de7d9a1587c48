#include "support/check.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/random.h"
#include "beamplan/radio/geometry.h"

static const Orbit greenwich = {0, 42164.17, 6378.137};

/* ITU-R Study Group 3's validation examples for P.618-14, which use the ellipsoid. */
TEST(elevations_match_the_itu_examples)
{
    static const struct {
        Place place;
        double satellite_deg;
        double elevation_deg;
    } cases[] = {
        {{51.5, -0.14}, 1, 31.077}, {{22.9, -43.23}, -100, 22.278}, {{3.133, 101.7}, 100, 85.805}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Orbit orbit = greenwich;
        orbit.longitude_deg = cases[i].satellite_deg;
        assert_near(look_from(&orbit, cases[i].place).elevation_deg, cases[i].elevation_deg, 0.05);
        const Place mirrored = {-cases[i].place.lat_deg, cases[i].place.lon_deg};
        assert_near(look_from(&orbit, mirrored).elevation_deg, cases[i].elevation_deg, 0.05);
    }
}

TEST(azimuths_point_at_the_satellite)
{
    assert_near(look_from(&greenwich, (Place){40, 0}).azimuth_deg, 180, 1e-9);
    assert_near(look_from(&greenwich, (Place){-40, 0}).azimuth_deg, 0, 1e-9);
    assert_near(look_from(&greenwich, (Place){0, -30}).azimuth_deg, 90, 1e-9);
    assert_near(look_from(&greenwich, (Place){0, 30}).azimuth_deg, 270, 1e-9);
    /* tan(azimuth - 180) = tan 45 / sin 30 */
    assert_near(look_from(&greenwich, (Place){30, 45}).azimuth_deg, 180 + to_deg(atan(2)), 1e-9);
}

TEST(the_zenith_and_the_horizon_are_exact)
{
    const Look zenith = look_from(&greenwich, (Place){0, 0});
    assert_near(zenith.elevation_deg, 90, 1e-12);
    assert_near(zenith.azimuth_deg, 0, 0);
    assert_near(zenith.range_km, 42164.17 - 6378.137, 1e-9);
    const double horizon_deg = to_deg(acos(6378.137 / 42164.17));
    assert_near(look_from(&greenwich, (Place){horizon_deg, 0}).elevation_deg, 0, 1e-9);
    Place place;
    assert_false(
        ground_place(&greenwich, direction_offset((Direction){0, 0, 1}, to_rad(8.71), 1), &place));
    assert_true(
        ground_place(&greenwich, direction_offset((Direction){0, 0, 1}, to_rad(8.69), 1), &place));
}

TEST(places_survive_the_trip_through_the_plane_across_180)
{
    const Orbit orbit = {175, 42164.17, 6378.137};
    Random random = {1};
    for (int i = 0; i < 200; i++) {
        const double lat_deg = random_between(&random, -55, 55);
        const double offset_deg = random_between(&random, -55, 55);
        const Place place = {lat_deg, wrap_deg(175 + offset_deg)};
        const PlanePoint point = plane_point(&orbit, direction_to_place(&orbit, place));
        Place back;
        assert_true(ground_place(&orbit, direction_to_plane(&orbit, point), &back));
        assert_near(back.lat_deg, place.lat_deg, 1e-8);
        assert_near(back.lon_deg, place.lon_deg, 1e-8);
        assert_true(point.x_km * offset_deg >= 0 && point.y_km * lat_deg >= 0);
        assert_near(look_from(&orbit, place).range_km,
                    look_from(&greenwich, (Place){lat_deg, offset_deg}).range_km, 1e-6);
    }
}

TEST(a_cell_has_a_corner_due_north)
{
    const Direction corner = cell_corner((Direction){0, 0, 1}, 0.01, 1);
    assert_near(corner.u, 0, 1e-15);
    assert_near(corner.v, sin(0.01), 1e-15);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(elevations_match_the_itu_examples),
        cmocka_unit_test(azimuths_point_at_the_satellite),
        cmocka_unit_test(the_zenith_and_the_horizon_are_exact),
        cmocka_unit_test(places_survive_the_trip_through_the_plane_across_180),
        cmocka_unit_test(a_cell_has_a_corner_due_north),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
