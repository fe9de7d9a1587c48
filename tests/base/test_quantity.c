#include "support/check.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/plot.h"
#include "beamplan/base/quantity.h"
#include "beamplan/network/channels.h"

TEST(coordinates_are_read_in_every_usual_form)
{
    static const struct {
        const char *text;
        Axis axis;
        double value_deg;
    } cases[] = {
        {"55.03", AXIS_LATITUDE, 55.03},       {"55.03s", AXIS_LATITUDE, -55.03},
        {"N 55.5", AXIS_LATITUDE, 55.5},       {"55°30'N", AXIS_LATITUDE, 55.5},
        {"55°30′36″S", AXIS_LATITUDE, -55.51}, {"-0°30'", AXIS_LATITUDE, -0.5},
        {"−12.5", AXIS_LONGITUDE, -12.5},      {"82.9E", AXIS_LONGITUDE, 82.9},
        {"82 54 W", AXIS_LONGITUDE, -82.9},    {"351.27", AXIS_LONGITUDE, -8.73},
        {"180", AXIS_LONGITUDE, 180},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        double value_deg = NAN;
        Error error;
        assert_ok(coordinate_parse(cases[i].text, cases[i].axis, &value_deg, &error), &error);
        assert_near(value_deg, cases[i].value_deg, 1e-12);
    }
}

TEST(doubtful_coordinates_are_refused)
{
    static const char *const latitudes[] = {"",         "90.1", "55E", "-55S", "55°61'",
                                            "55.5°30'", "nan",  "inf", "0x10", "5,5"};
    for (int i = 0; i < COUNT_OF(latitudes); i++) {
        double value_deg;
        Error error;
        assert_false(coordinate_parse(latitudes[i], AXIS_LATITUDE, &value_deg, &error));
    }
}

TEST(numbers_are_written_short_and_exact)
{
    assert_string_equal(number_text(0.1).text, "0.1");
    assert_string_equal(number_text(0.1 + 0.2).text, "0.30000000000000004");
    assert_string_equal(si_text(6.24e6, 4, "bit/s").text, "6.24 Mbit/s");
    assert_string_equal(si_text(999999, 4, "bit/s").text, "1 Mbit/s");
    assert_string_equal(coordinate_text(-0.001, AXIS_LATITUDE).text, "0.00N");
}

TEST(channel_lists_read_back_as_written)
{
    static const char *const lists[] = {"0",       "3,6,10-14",     "0,3,6,9",
                                        "1-199/2", "62-66,127,128", "0-40/10,41,43"};
    for (int i = 0; i < COUNT_OF(lists); i++) {
        BitWord set[4] = {0};
        Text text = {0};
        Error error;
        assert_ok(channels_parse(lists[i], 200, set, &error), &error);
        channels_format(set, COUNT_OF(set), &text);
        assert_string_equal(text_string(&text), lists[i]);
        text_free(&text);
    }
}

TEST(a_plot_has_round_ticks_that_hold_its_data)
{
    Plot plot = {0};
    plot_begin(&plot, "x", "y", "title");
    plot_series(&plot, SERIES_LINE, "line");
    plot_point(&plot, 1, -7);
    plot_point(&plot, 2, NAN);
    plot_point(&plot, 3, 31);
    const PlotScale scale = plot_y_scale(&plot, 4);
    assert_near(scale.step, 10, 0);
    assert_near(scale.min, -10, 0);
    assert_near(scale.max, 40, 0);
    plot_free(&plot);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(coordinates_are_read_in_every_usual_form),
        cmocka_unit_test(doubtful_coordinates_are_refused),
        cmocka_unit_test(numbers_are_written_short_and_exact),
        cmocka_unit_test(channel_lists_read_back_as_written),
        cmocka_unit_test(a_plot_has_round_ticks_that_hold_its_data),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
