/* The parts of the screen that need no terminal. */
#include "support/rig.h"

#include "beamplan/ui/layout.h"

#include <stdlib.h>
#include <string.h>

TEST(view_keeps_what_it_is_not_told)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "view map layer=margin zoom=8 lat=55N lon=83E; view filter='margin < 1 dB'");
    const json_t *view = rig_run(rig, "view");
    assert_string_equal(text_of(view, "pane"), "map");
    assert_string_equal(text_of(view, "layer"), "margin");
    assert_near(number_of(view, "lon"), 83, 0);
    char *again = strdup(text_of(view, "message"));
    view_init(&rig->session.view);
    rig_run(rig, "%s", again);
    assert_string_equal(text_of(rig_run(rig, "view"), "message"), again);
    free(again);
    rig_close(rig);
}

TEST(a_bad_view_changes_nothing)
{
    Rig *rig = rig_open(NULL);
    assert_contains(rig_fail(rig, "view mapp"), "did you mean 'map'?");
    assert_contains(rig_fail(rig, "view map lat=3"), "together");
    assert_contains(rig_fail(rig, "view map filter=margn<1"), "did you mean 'margin'?");
    assert_contains(rig_fail(rig, "view map filter=sinr<"), "filter: ");
    assert_string_equal(text_of(rig_run(rig, "view"), "pane"), "all");
    rig_close(rig);
}

TEST(select_names_a_beam_and_a_channel)
{
    Rig *rig = rig_open(NULL);
    assert_contains(text_of(rig_run(rig, "select"), "message"), "No beam");
    assert_int_equal(integer_of(rig_run(rig, "select 3 7; select 4"), "channel"), 7);
    assert_contains(rig_fail(rig, "select 5 12"), "0 to 11");
    assert_contains(rig_fail(rig, "select nobody"), "no beam");
    assert_string_equal(text_of(rig_run(rig, "select"), "beam"), "4");
    assert_null(json_object_get(rig_run(rig, "select 4 weakest"), "channel"));
    rig_close(rig);
}

static int count_filtered(Rig *rig, const char *filter)
{
    Selection selection = {0};
    Error error;
    const Model *model = session_model(&rig->session, &error);
    assert_ok(filter_apply(filter, &rig->session.scenario, model, &selection, &error), &error);
    const int count = selection.count;
    selection_free(&selection);
    return count;
}

TEST(a_filter_is_part_of_a_name_or_a_selection)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; beam add 'New York' 0 0 demand=1; beam add Newark 0 20 demand=2; beam add 7 "
                 "20 0 demand=3; beam add 17 20 20 demand=3");
    assert_int_equal(count_filtered(rig, ""), 4);
    assert_int_equal(count_filtered(rig, "york"), 1);
    assert_int_equal(count_filtered(rig, "7"), 2);
    assert_int_equal(count_filtered(rig, "Boston"), 0);
    assert_int_equal(count_filtered(rig, "unmet >= 2"), 3);
    assert_int_equal(count_filtered(rig, "New*&unmet>1"), 1);
    assert_int_equal(count_filtered(rig, "5-9,Newark"), 2);
    rig_close(rig);
}

TEST(selecting_several_beams_filters_the_panes)
{
    Rig *rig = rig_open(NULL);
    const json_t *answer = rig_run(rig, "select 5; select 3-9");
    assert_int_equal(json_array_size(json_object_get(answer, "beams")), 7);
    assert_string_equal(text_of(answer, "beam"), "5");
    assert_string_equal(text_of(rig_run(rig, "select 20-22; select 30"), "beam"), "30");
    assert_contains(rig_fail(rig, "select margin>50"), "margin>50");
    assert_contains(rig_fail(rig, "select 1-2 99"), "0 to 11");
    assert_string_equal(text_of(rig_run(rig, "view"), "filter"), "20-22");
    assert_string_equal(text_of(rig_run(rig, "select all; view"), "filter"), "");
    rig_close(rig);
}

static bool overlap(Box a, Box b)
{
    const Box common = box_part(a, b.x - a.x, b.y - a.y, b.width, b.height);
    return common.width > 0 && common.height > 0;
}

static void check_layout(LayoutRequest request)
{
    const Layout layout = layout_make(request);
    Box boxes[PANE_COUNT + 3] = {layout.header, layout.prompt, layout.key_bar};
    memcpy(boxes + 3, layout.panes, sizeof layout.panes);
    assert_int_equal(layout.prompt.height, 1);
    for (int i = 0; i < COUNT_OF(boxes); i++) {
        const Box box = boxes[i];
        assert_true(box.width >= 0 && box.height >= 0);
        assert_true(box.width * box.height == 0 ||
                    (box.x >= 0 && box.x + box.width <= request.width && box.y >= 0 &&
                     box.y + box.height <= request.height));
        for (int k = 0; k < i; k++) {
            assert_false(overlap(box, boxes[k]));
        }
    }
    const bool all_four = request.width >= 80 && request.height >= 24 &&
                          request.shown == PANE_ALL && request.spread <= SPREAD_LITTLE;
    for (Pane pane = 0; all_four && pane <= PANE_PATTERN; pane++) {
        assert_at_least(layout_body(&layout, pane).height, 4);
    }
}

TEST(panes_never_overlap_or_leave_the_screen)
{
    static const int widths[] = {1, 2, 30, 59, 60, 80, 160, 400};
    for (int i = 0; i < COUNT_OF(widths) * 60; i++) {
        for (int k = 0; k < (PANE_ALL + 1) * (SPREAD_FULLY + 1) * 4; k++) {
            check_layout((LayoutRequest){widths[i / 60], i % 60 + 1, (Pane)(k % (PANE_ALL + 1)),
                                         PANE_CONSOLE,
                                         (ConsoleSpread)(k / (PANE_ALL + 1) % (SPREAD_FULLY + 1)),
                                         1 << 2 * (k / (PANE_ALL + 1) / (SPREAD_FULLY + 1))});
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(view_keeps_what_it_is_not_told),
        cmocka_unit_test(a_bad_view_changes_nothing),
        cmocka_unit_test(select_names_a_beam_and_a_channel),
        cmocka_unit_test(a_filter_is_part_of_a_name_or_a_selection),
        cmocka_unit_test(selecting_several_beams_filters_the_panes),
        cmocka_unit_test(panes_never_overlap_or_leave_the_screen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
