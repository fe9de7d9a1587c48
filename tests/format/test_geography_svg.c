#include "support/rig.h"

#include "beamplan/format/svg/svg.h"
#include "beamplan/format/text_file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int occurrences(const char *text, const char *part)
{
    int count = 0;
    for (; (text = strstr(text, part)); text++) {
        count++;
    }
    return count;
}

/* Every element is closed, and every number is one. */
static void assert_whole(const char *svg)
{
    assert_int_equal(occurrences(svg, "<"), occurrences(svg, ">"));
    assert_int_equal(occurrences(svg, "<") - occurrences(svg, "<?"),
                     2 * occurrences(svg, "</") + occurrences(svg, "/>"));
    assert_int_equal(occurrences(svg, "nan") + occurrences(svg, "inf"), 0);
}

static const char *draw(Rig *rig, Text *svg, const char *options)
{
    Error error = {0};
    rig_run(rig, "export svg %s %s", rig_path(rig, "out.svg"), options);
    text_clear(svg);
    assert_ok(text_file_read(rig_path(rig, "out.svg"), NULL, svg, &error), &error);
    assert_whole(text_string(svg));
    return text_string(svg);
}

TEST(the_map_letters_each_colour_and_explains_it)
{
    Rig *rig = rig_open(NULL);
    Text svg = {0};
    const char *map = draw(rig, &svg, "");
    assert_int_equal(occurrences(map, "</title></path>"), 40);
    assert_int_equal(occurrences(map, ">A<") + occurrences(map, ">B<") + occurrences(map, ">C<"),
                     40 + 3);
    assert_contains(map, ">ch 1,4,7,10<");
    assert_contains(map, ">1625.04-1625.39 MHz<"); /* 1 and 10 steps of 39.4875 kHz */
    assert_contains(map, "Natural Earth");
    assert_contains(draw(rig, &svg, "layer=sinr projection=ground level=3"), ">5.3 dB<");
    assert_contains(draw(rig, &svg, "layer=load extent=disc"), ">Load in carriers, capital<");
    assert_contains(draw(rig, &svg, "channel=4"), ">Channel 4, 1625.16 MHz<");
    rig_run(rig, "import users %s", rig_write(rig, "u.csv", "lat,lon\n55,83\n0,90\n0,-90\n"));
    assert_contains(draw(rig, &svg, "projection=ground"), ">2 terminals uncovered<");
    rig_run(rig, "new");
    assert_contains(draw(rig, &svg, "projection=ground layer=sinr"), "0 beams");
    text_free(&svg);
    rig_close(rig);
}

TEST(a_beam_across_180_degrees_is_drawn_in_one_piece)
{
    Rig *rig = rig_open(NULL);
    Text svg = {0};
    char *outlines[2];
    for (int i = 0; i < 2; i++) {
        rig_run(rig, "new; set satellite.longitude %d; beam add a 17S %d", 180 * i - 3,
                180 * i + 1);
        const char *path = strstr(draw(rig, &svg, "projection=ground"), "id=\"beams\"");
        outlines[i] = strndup(path, (size_t)(strstr(path, "</g>") - path));
    }
    assert_string_equal(outlines[0], outlines[1]);
    assert_contains(text_string(&svg), ">180\u00b0<");
    free(outlines[0]);
    free(outlines[1]);
    text_free(&svg);
    rig_close(rig);
}

TEST(names_stay_text)
{
    Rig *rig = rig_open(NULL);
    Text svg = {0};
    rig_run(rig, "new; beam add \"<b>&\\x01\" 0 0; footprint \"<b>&\\x01\"");
    assert_contains(draw(rig, &svg, "title=']]></svg>'"), ">&lt;b&gt;&amp;\uFFFD<");
    assert_contains(draw(rig, &svg, "plot"), "beam &lt;b&gt;&amp;\uFFFD<");
    text_free(&svg);
    rig_close(rig);
}

TEST(a_plot_is_drawn_to_scale_and_broken_at_gaps)
{
    Plot plot = {0};
    Text svg = {0};
    plot_begin(&plot, "x", "y", "t");
    plot.x = (PlotAxis){"x", 0, 4};
    plot_series(&plot, SERIES_LINE, "line");
    static const double values[] = {0, 2e6, NAN, 2e6, 1e6};
    for (int i = 0; i < COUNT_OF(values); i++) {
        plot_point(&plot, i, values[i]);
    }
    plot_series(&plot, SERIES_BARS, "bars");
    plot_point(&plot, 1, -INFINITY);
    svg_plot(&plot, plot.title, &svg);
    assert_whole(text_string(&svg));
    /* The frame runs from 92 to 924 across, and from 500 up to 52. */
    assert_contains(text_string(&svg), "\"M92.0,500.0 300.0,52.0M716.0,52.0 924.0,276.0\"");
    assert_contains(text_string(&svg), ">1.5M<");
    text_free(&svg);
    plot_free(&plot);
}

TEST(every_layer_is_drawn_with_a_plan_or_without)
{
    Rig *rig = rig_open(NULL);
    Text svg = {0};
    rig_run(rig, "new; grid rings 1 0 0; select 0");
    for (int i = 0; i < 2 * (LAYER_AUTO + 1); i++) {
        char options[64];
        snprintf(options, sizeof options, "layer=%s %s",
                 view_choice(LAYER_CHOICES, i % (LAYER_AUTO + 1)).text,
                 i % (LAYER_AUTO + 1) == LAYER_CHANNEL ? "channel=0" : "");
        assert_int_equal(occurrences(draw(rig, &svg, options), "</title></path>"), 7);
        if (i == LAYER_AUTO) {
            rig_run(rig, "plan regular");
        }
    }
    assert_contains(draw(rig, &svg, "layer=heat projection=ground"), " dB or more<");
    assert_contains(draw(rig, &svg, "beams=0-2"), ">not 0-2<");
    text_free(&svg);
    rig_close(rig);
}

/* The strip runs from 104 to 936, so each of 8 channels is 104 wide; the row is 14 high, from 104.
 */
TEST(the_spectrum_is_drawn_to_scale_with_its_marks)
{
    Rig *rig = rig_open(NULL);
    Text svg = {0};
    rig_run(rig, "new; set band.channels 8; set plan.guard 1; beam add <a> 0 0; ban <a> 4-7; plan "
                 "E2; pin <a> 0");
    const char *spectrum = draw(rig, &svg, "spectrum");
    assert_contains(spectrum, "fill=\"#000\" d=\"M104.0,104.0H208.0v14.0H104.0z");
    assert_contains(spectrum, "fill=\"#0072b2\" d=\"M208.0,105.4H520.0v11.2H208.0z");
    assert_contains(spectrum, "fill=\"#d7191c\" d=\"M520.0,109.2H936.0v3.5H520.0z");
    assert_contains(spectrum, ">&lt;a&gt;<");
    rig_run(rig, "unban <a> 7");
    assert_contains(draw(rig, &svg, "spectrum"), "d=\"M832.0,106.1H936.0v9.8H832.0z");
    assert_contains(text_string(&svg), ">just gained<");
    rig_run(rig, "new");
    assert_contains(draw(rig, &svg, "spectrum"), "0 beams");
    text_free(&svg);
    rig_close(rig);
}

TEST(what_cannot_be_drawn_is_refused)
{
    static const char *const cases[][2] = {
        {"plot", "no plot yet"},
        {"plot layer=sinr", "is for the map"},
        {"channel=12", "from 0 to 11"},
        {"layer=channel", "go together"},
        {"spectrum level=3", "is for the map"},
        {"layer=ring", "select BEAM"},
        {"beams=margin>50", "margin>50"},
        {"level=3,6", "takes one level"},
        {"shape=cell level=3", "no level"},
    };
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(rig_fail(rig, "export svg - %s", cases[i][0]), cases[i][1]);
    }
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_map_letters_each_colour_and_explains_it),
        cmocka_unit_test(a_beam_across_180_degrees_is_drawn_in_one_piece),
        cmocka_unit_test(names_stay_text),
        cmocka_unit_test(a_plot_is_drawn_to_scale_and_broken_at_gaps),
        cmocka_unit_test(every_layer_is_drawn_with_a_plan_or_without),
        cmocka_unit_test(the_spectrum_is_drawn_to_scale_with_its_marks),
        cmocka_unit_test(what_cannot_be_drawn_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
