#include "support/check.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/random.h"
#include "beamplan/study/ellipse.h"

static const Direction nadir = {0, 0, 1};

/* `along_deg` lies at `turn_deg` from east. */
static Direction point_at(Direction axis, double along_deg, double across_deg, double turn_deg)
{
    return direction_offset(axis, to_rad(hypot(along_deg, across_deg)),
                            atan2(across_deg, along_deg) + to_rad(turn_deg));
}

static Ellipse round_points(const Direction *points, int count, double least_width_deg)
{
    Ellipse ellipse;
    Error error;
    assert_ok(ellipse_round(points, count, least_width_deg, &ellipse, &error), &error);
    const EllipseFrame frame = ellipse_frame(&ellipse);
    for (int i = 0; i < count; i++) {
        assert_at_most(ellipse_radius(&frame, points[i]), 1 + 1e-12);
    }
    return ellipse;
}

TEST(a_rectangle_takes_an_ellipse_root_two_times_its_size)
{
    const Direction axis = point_at(nadir, 3, 5, 0);
    const Direction points[] = {point_at(axis, 2, 1, 30),   point_at(axis, -2, 1, 30),
                                point_at(axis, 2, -1, 30),  point_at(axis, -2, -1, 30),
                                point_at(axis, 1.9, 0, 30), point_at(axis, 2.5, 0.1, 30)};
    const Ellipse ellipse = round_points(points, COUNT_OF(points), 0.6);
    assert_near(ellipse.major_deg, 4 * M_SQRT2, 1e-3);
    assert_near(ellipse.minor_deg, 2 * M_SQRT2, 1e-3);
    assert_near(ellipse.orientation_deg, 30, 0.01);
    assert_near(to_deg(angle_between_rad(ellipse.axis, axis)), 0, 1e-3);
}

TEST(a_triangle_takes_its_steiner_ellipse)
{
    /* Its area is 4 pi / 3^1.5 times the triangle's, here 1.5. */
    const Direction points[] = {point_at(nadir, 0, 0, 0), point_at(nadir, 3, 0, 0),
                                point_at(nadir, 0, 1, 0)};
    const Ellipse ellipse = round_points(points, COUNT_OF(points), 0.01);
    assert_near(ellipse.major_deg * ellipse.minor_deg / 4, 1.5 * 4 / pow(3, 1.5), 1e-3);
}

TEST(a_point_or_a_line_takes_the_least_width)
{
    const Direction points[] = {point_at(nadir, 1, 0, 120), point_at(nadir, 1, 0, 120),
                                point_at(nadir, 4, 0, 120), point_at(nadir, 2, 0, 120)};
    Ellipse ellipse = round_points(points, 2, 0.6);
    assert_near(ellipse.major_deg, 0.6, 1e-9);
    assert_near(ellipse.minor_deg, 0.6, 1e-9);
    ellipse = round_points(points, 4, 0.6);
    assert_near(ellipse.major_deg, 3, 0.01);
    assert_near(ellipse.minor_deg, 0.6, 0.01);
    assert_near(ellipse.orientation_deg, 120, 0.1);
}

TEST(no_ellipse_that_holds_the_points_is_smaller)
{
    Random random = {3};
    Direction points[300];
    for (int trial = 0; trial < 60; trial++) {
        const int count = 3 + random_below(&random, COUNT_OF(points) - 3);
        const double major_deg = random_between(&random, 2, 12);
        const double minor_deg = random_between(&random, 0.1, major_deg);
        for (int i = 0; i < count; i++) {
            const double bearing_rad = random_between(&random, 0, 2 * M_PI);
            const double reach = trial % 2 ? 0.5 : random_between(&random, 0, 0.5);
            points[i] = point_at(nadir, reach * major_deg * cos(bearing_rad),
                                 reach * minor_deg * sin(bearing_rad), 7 * trial);
        }
        const Ellipse ellipse = round_points(points, count, 0.01);
        assert_at_most(ellipse.major_deg * ellipse.minor_deg, 1.001 * major_deg * minor_deg);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_rectangle_takes_an_ellipse_root_two_times_its_size),
        cmocka_unit_test(a_triangle_takes_its_steiner_ellipse),
        cmocka_unit_test(a_point_or_a_line_takes_the_least_width),
        cmocka_unit_test(no_ellipse_that_holds_the_points_is_smaller),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
