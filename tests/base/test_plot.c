#include "support/rig.h"

#include "beamplan/base/plot.h"

static const PlotRoom room = {800, 400, 10, 8, false};

static PlotScales scale_line(Plot *plot, PlotPoint from, PlotPoint to)
{
    plot_series(plot, SERIES_MARKED, "line");
    plot_point(plot, from.x, from.y);
    plot_point(plot, to.x, to.y);
    const PlotScales scales = plot_scales(plot, room);
    plot_free(plot);
    return scales;
}

static NumberText tick(const PlotScale *scale, int index)
{
    double value;
    NumberText text;
    return plot_tick(scale, index, &value, &text) ? text : (NumberText){"none"};
}

TEST(whole_numbers_get_whole_ticks)
{
    Plot plot = {0};
    plot_begin(&plot, "cluster size", "SINR, dB", "title");
    const PlotScales scales = scale_line(&plot, (PlotPoint){1, 0.5}, (PlotPoint){3, 2});
    assert_string_equal(tick(&scales.x, 1).text, "2");
    assert_string_equal(tick(&scales.x, 3).text, "none");
    assert_string_equal(tick(&scales.y, 3).text, "1.0"); /* from 0.4, by 0.2 */
}

TEST(a_prefix_goes_into_a_unit_that_takes_one)
{
    Plot plot = {0};
    plot_begin(&plot, "users", "rate, bit/s", "title");
    const PlotScales scales =
        scale_line(&plot, (PlotPoint){0, 41e9}, (PlotPoint){2e6, 44827281547});
    assert_string_equal(scales.y.label, "rate, Gbit/s");
    assert_string_equal(tick(&scales.y, 8).text, "45.0");
    assert_string_equal(scales.x.label, "users");
    assert_string_equal(tick(&scales.x, 1).text, "0.2M");
}

/* At 60 degrees north, a degree of longitude is half as long as one of latitude. */
TEST(a_footprint_keeps_its_shape)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; beam add a 60N 0; footprint a");
    const Plot *plot = &rig->session.last_plot;
    const PlotScales scales = plot_scales(plot, room);
    assert_near(room.width / (scales.x.max - scales.x.min),
                0.5 * room.height / (scales.y.max - scales.y.min), 1e-9);
    for (int i = 0; i < plot->series[0].count; i++) {
        const PlotPoint point = plot->series[0].points[i];
        assert_true(point.x > scales.x.min && point.x < scales.x.max && point.y > scales.y.min &&
                    point.y < scales.y.max);
    }
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(whole_numbers_get_whole_ticks),
        cmocka_unit_test(a_prefix_goes_into_a_unit_that_takes_one),
        cmocka_unit_test(a_footprint_keeps_its_shape),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
