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
    assert_contains(map, ">1,4,7,10<");
    assert_contains(map, "Natural Earth");
    assert_contains(draw(rig, &svg, "layer=sinr projection=ground level=3"), ">5.3<");
    assert_contains(draw(rig, &svg, "layer=load extent=disc"), ">all<");
    assert_contains(draw(rig, &svg, "channel=4"), ">Channel 4<");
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

TEST(what_cannot_be_drawn_is_refused)
{
    static const char *const cases[][2] = {
        {"plot", "no plot yet"},          {"plot layer=sinr", "is for the map"},
        {"channel=12", "from 0 to 11"},   {"layer=channel", "go together"},
        {"level=3,6", "takes one level"}, {"shape=cell level=3", "no level"},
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
        cmocka_unit_test(what_cannot_be_drawn_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
