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

static double parsed(const char *text, Unit unit, double max)
{
    double value = NAN;
    return quantity_parse(text, (Range){unit, unit ? -max : 0, max}, &value, &(Error){0}) ? value
                                                                                          : NAN;
}

TEST(units_are_converted)
{
    assert_near(parsed("23.4 ksps", UNIT_HZ, 1e12), 23400, 0);
    assert_near(parsed("38.6 dBm", UNIT_DBW, 99), 8.6, 0);
    assert_near(parsed("-10dBm", UNIT_DBW, 99), -40, 0);
    assert_near(parsed("2 kW", UNIT_DBW, 99), 33.0103, 1e-4);
    assert_near(parsed("50dBm", UNIT_W, 1e9), 100, 0);
    assert_near(parsed("5mW", UNIT_W, 1e9), 0.005, 0);
    assert_near(parsed("5MW", UNIT_W, 1e9), 5e6, 0);
    assert_near(parsed("288.15K", UNIT_CELSIUS, 60), 15, 0);
    assert_near(parsed("101.3 kPa", UNIT_HPA, 2000), 1013, 0);
    assert_near(parsed("20 dBW/MHz", UNIT_DBW_HZ, 99), -40, 0);
    assert_near(parsed("10W", UNIT_DEG_EAST, 180), -10, 0);
    assert_near(parsed("65%", UNIT_NONE, 1), 0.65, 0);
    assert_true(isnan(parsed("65%", UNIT_NONE, 100)));
    assert_true(isnan(parsed("0 W", UNIT_DBW, 99)));
}

TEST(bytes_are_not_bits)
{
    assert_near(parsed("64 kBps", UNIT_MBPS, 99), 0.512, 0);
    assert_near(parsed("2 MB/s", UNIT_MBPS, 99), 16, 0);
    assert_near(parsed("2 Mb/s", UNIT_MBPS, 99), 2, 0);
    assert_near(parsed("2 MBPS", UNIT_MBPS, 99), 2, 0);
    assert_near(parsed("2 MBit/s", UNIT_MBPS, 99), 2, 0);
}

TEST(a_count_with_a_point_for_thousands_is_refused)
{
    int value;
    Error error;
    assert_false(integer_parse("500.000", 0, 1000000, &value, &error));
    assert_contains(error.text, "write 500 or 500000");
    assert_ok(integer_parse("5.000", 0, 100, &value, &error), &error);
    assert_int_equal(value, 5);
}

TEST(a_unit_stands_for_the_bare_numbers_before_it)
{
    static const char *const items[] = {"60cm", "90cm", "120cm", "1e0", "2m", "3m", "auto", "4"};
    QuantityList list = {"60,90,120cm,1e0,2,3m,auto,4", ',', NULL};
    NumberText item;
    Error error;
    for (int i = 0; i < COUNT_OF(items); i++) {
        assert_ok(quantity_list_take(&list, (Range){UNIT_M, 0.1, 100}, &item, &error), &error);
        assert_string_equal(item.text, items[i]);
    }
    assert_null(list.next);
}

TEST(ranges_share_their_unit)
{
    static const struct {
        const char *text;
        Range range;
        QuantitySteps steps;
    } cases[] = {
        {"30:50:10kHz", {UNIT_HZ, 1, 1e11}, {30e3, 50e3, 10e3}},
        {"30:50kHz", {UNIT_HZ, 1, 1e11}, {30e3, 50e3, 1e3}},
        {"1:2GHz:100MHz", {UNIT_HZ, 1, 1e11}, {1e9, 2e9, 1e8}},
        {"1600000000:1700000000:10MHz", {UNIT_HZ, 1, 1e11}, {1.6e9, 1.7e9, 1e7}},
        {"30:40:2dBm", {UNIT_DBW, -99, 99}, {0, 10, 2}},
        {"1W:10W:2dB", {UNIT_DBW, -99, 99}, {0, 10, 2}},
        {"10W:30W:10", {UNIT_DEG_EAST, -180, 360}, {-10, -30, 10}},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        QuantitySteps steps;
        Error error;
        assert_ok(quantity_steps_parse(cases[i].text, cases[i].range, &steps, &error), &error);
        assert_near(steps.from, cases[i].steps.from, 0);
        assert_near(steps.to, cases[i].steps.to, 0);
        assert_near(steps.step, cases[i].steps.step, 0);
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
    const PlotScale scale = plot_scales(&plot, (PlotRoom){1, 1, 4, 4, false}).y;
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
        cmocka_unit_test(units_are_converted),
        cmocka_unit_test(bytes_are_not_bits),
        cmocka_unit_test(a_count_with_a_point_for_thousands_is_refused),
        cmocka_unit_test(a_unit_stands_for_the_bare_numbers_before_it),
        cmocka_unit_test(ranges_share_their_unit),
        cmocka_unit_test(numbers_are_written_short_and_exact),
        cmocka_unit_test(channel_lists_read_back_as_written),
        cmocka_unit_test(a_plot_has_round_ticks_that_hold_its_data),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
