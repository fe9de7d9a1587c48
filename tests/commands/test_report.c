#include "support/rig.h"

#include <string.h>

static const char *page(Rig *rig, const char *arguments)
{
    return text_of(rig_run(rig, "report - %s", arguments), "output");
}

static int count_of(const char *text, const char *part)
{
    int count = 0;
    for (; (text = strstr(text, part)); text++) {
        count++;
    }
    return count;
}

/* Every element is closed in order, and every id is used once. */
static void assert_well_formed(const char *html)
{
    const char *open[32] = {0};
    int depth = 0;
    for (const char *at = strstr(html, "<html"); (at = strchr(at, '<')); at++) {
        const char *name = at + 1 + (at[1] == '/');
        const size_t length = strcspn(name, " >");
        if (at[1] == '/') {
            assert_true(depth > 0 && strncmp(open[--depth], name, length) == 0);
        } else if (name[strcspn(name, ">") - 1] != '/') {
            assert_true(depth < COUNT_OF(open));
            open[depth++] = name;
        }
    }
    assert_int_equal(depth, 0);
    for (const char *at = html; (at = strstr(at, " id=\"")); at++) {
        Text id = {0};
        text_add_bytes(&id, at, strlen(" id=\"") + strcspn(at + strlen(" id=\""), "\"") + 1);
        assert_int_equal(count_of(html, id.bytes), 1);
        text_free(&id);
    }
}

TEST(the_page_has_every_part_and_needs_nothing_else)
{
    static const char *const parts[] = {"Valid: ",
                                        "<h2>Totals",
                                        "<dd>160</dd>",
                                        "<dd>6.24 Mbit/s</dd>",
                                        "<h2>Doubts",
                                        "<h2>Maps",
                                        "<h2>Spectrum",
                                        "<h2>Assumptions",
                                        "<td>link.protection</td><td>5 dB</td>",
                                        "<h2>Beams",
                                        "<td>0,3,6,9</td>"};
    static const char *const outside[] = {
        "<script", "<link", "<img", " src=", "@import", "href=\"h", "<?xml"};
    Rig *rig = rig_open(NULL);
    const int rows = rows_in(rig_run(rig, "show link"));
    const char *html = page(rig, "");
    for (int i = 0; i < COUNT_OF(parts); i++) {
        assert_contains(html, parts[i]);
    }
    for (int i = 0; i < COUNT_OF(outside); i++) {
        assert_null(strstr(html, outside[i]));
    }
    assert_null(strstr(html, "Difference"));
    assert_int_equal(count_of(strstr(html, "<h2>Beams"), "<tr>"), 1 + 40);
    assert_well_formed(html);
    assert_int_equal(table_rows(&rig->session.last_table), rows);
    rig_run(rig, "report %s; report %s", rig_path(rig, "r.html"), rig->path);
    assert_null(json_object_get(rig->json, "warnings"));
    rig_close(rig);
}

TEST(the_users_text_stays_text)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new '<i>n'; beam add '<script>&lt;' 0 0; tag '<u>t'; beam add \"<b>\\\"\\x1b\" "
                 "10 10; plan E2; put method '<s>'");
    const char *html = page(rig, "'<u>t' title='</title><em>'");
    static const char *const tags[] = {"<i>", "<script>", "<u>", "<b>", "<s>", "<em>", "\033"};
    for (int i = 0; i < COUNT_OF(tags); i++) {
        assert_null(strstr(html, tags[i]));
    }
    assert_contains(html, "<td>&lt;script&gt;&amp;lt;</td>");
    assert_contains(html, "<h1>&lt;/title&gt;&lt;em&gt;</h1>");
    assert_contains(html, "Difference from &lt;u&gt;t");
    assert_well_formed(html);
    rig_close(rig);
}

TEST(traffic_and_the_difference_from_a_revision)
{
    Rig *rig = rig_open("tests/cases/traffic-127.scn");
    rig_run(rig, "plan regular; tag before; beam off 40");
    const char *html = page(rig, "before");
    assert_contains(html, "<dt>asked</dt>\n<dd>57.74 Gbit/s</dd>");
    assert_contains(html, "<td>beam 40 off</td><td>no</td><td>yes</td>");
    assert_contains(html, "Beam 40 lost every carrier.");
    assert_contains(html, "Traffic delivered");
    assert_contains(html, "2 of 2");
    assert_well_formed(html);
    assert_contains(rig_fail(rig, "report - befroe"), "did you mean 'before'");
    rig_close(rig);
}

TEST(a_plan_that_is_missing_or_broken_is_not_passed_off)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "put carriers 30 0-11");
    assert_contains(page(rig, ""), "alarm\">NOT VALID");
    assert_contains(rig->text.bytes, "the plan is not valid");
    rig_run(rig, "new");
    assert_contains(rig_fail(rig, "report -"), "no beams");
    rig_run(rig, "beam add a 0 0");
    assert_contains(page(rig, ""), "has not been planned");
    rig_close(rig);
}

TEST(doubts_and_rain_are_on_the_page)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig,
            "new like=ka; grid rings 1 0 0 mbps=100; set link.availability 99.5; plan regular");
    assert_contains(page(rig, ""), "raise none");
    rig_run(rig, "set satellite.transmit_gain 70");
    const char *html = page(rig, "");
    assert_contains(strstr(html, "<h2>Doubts"), "<li>satellite.transmit_gain 70 dBi");
    assert_contains(html, "99.5 % of the year");
    assert_contains(html, "<title>Availability");
    assert_well_formed(html);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_page_has_every_part_and_needs_nothing_else),
        cmocka_unit_test(the_users_text_stays_text),
        cmocka_unit_test(traffic_and_the_difference_from_a_revision),
        cmocka_unit_test(a_plan_that_is_missing_or_broken_is_not_passed_off),
        cmocka_unit_test(doubts_and_rain_are_on_the_page),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
