#include "support/rig.h"

#include "beamplan/shell/complete.h"

#include <string.h>
#include <sys/stat.h>

/* `expected` has the items with "|" between. */
static void check(Rig *rig, const char *line, size_t start, const char *expected)
{
    Completions found = complete_line(&rig->session, line);
    Text items = {0};
    for (int i = 0; i < found.count; i++) {
        text_format(&items, "%s%s", i ? "|" : "", found.items[i]);
    }
    assert_string_equal(text_string(&items), expected);
    assert_int_equal(found.start, start);
    text_free(&items);
    completions_free(&found);
}

TEST(commands_and_their_second_words)
{
    Rig *rig = rig_open(NULL);
    check(rig, "bea", 0, "beam|beams");
    check(rig, "beam ", 5, "add|move|off|on|rm|scale|set|split");
    check(rig, "BEAM M", 5, "move");
    check(rig, "plan; unpi", 6, "unpin");
    check(rig, "help beam a", 10, "add");
    check(rig, "plan # unpi", 7, "");
    check(rig, "nonsense ", 9, "");
    rig_close(rig);
}

TEST(parameters_and_their_values)
{
    Rig *rig = rig_open(NULL);
    check(rig, "set link.", 4, "link.availability|link.direction|link.loss|link.protection");
    check(rig, "set link.direction ", 19, "both|down|up");
    check(rig, "set terminal.eirp ", 18, "8.5|auto");
    check(rig, "help ring.", 5, "ring.max|ring.min");
    rig_run(rig, "set plan.spacing 1.5:2 2:1");
    check(rig, "set plan.spacing ", 17, "\"1.5:2 2:1\"");
    rig_run(rig, "set plan.spacing \"1.5:2 2:1\"");
    rig_close(rig);
}

TEST(options_and_their_choices)
{
    Rig *rig = rig_open(NULL);
    check(rig, "beam add x 50 90 p", 17, "power=|priority=");
    check(rig, "beam add x 50 90 demand=2 power=1 p", 34, "priority=");
    check(rig, "sweep sc", 6, "scale=");
    check(rig, "sweep link.l", 6, "link.loss=");
    check(rig, "view p", 5, "parameters|pattern|plot=|projection=");
    check(rig, "view layer=m", 11, "margin");
    check(rig, "beam set 3 w", 11, "width");
    rig_close(rig);
}

TEST(beams_are_quoted_where_they_must_be)
{
    Rig *rig = rig_open(NULL);
    check(rig, "why 3", 4, "3|30|31|32|33|34|35|36|37|38|39");
    rig_run(rig, "new; beam add 'New York' 0 0; beam add Newark 0 5; beam add Омск 0 10; "
                 "beam add \"a\\x1b;\" 0 15");
    check(rig, "why Ne", 4, "\"New York\"|\"Newark\"");
    check(rig, "why \"New Y", 4, "\"New York\"");
    check(rig, "why Newa", 4, "Newark");
    check(rig, "why О", 4, "Омск");
    check(rig, "why a", 4, "\"a\\x1b;\"");
    check(rig, "beam set 'New York' po", 20, "power");
    rig_close(rig);
}

TEST(selections_complete_item_by_item)
{
    Rig *rig = rig_open(NULL);
    check(rig, "ban al", 4, "all");
    check(rig, "ban 7,39,al", 4, "7,39,all");
    check(rig, "beam off in:Sri", 9, "in:Sri_Lanka");
    check(rig, "beam off margin>=1&!in:Eu", 9, "margin>=1&!in:Europe");
    check(rig, "beam off off=1&in:Eu", 9, "off=1&in:Europe");
    check(rig, "pin near:39", 4, "near:39:");
    check(rig, "beam rm 3&marg", 8, "3&margin");
    check(rig, "sweep scale=1,2 beams=in:Ken", 22, "in:Kenya");
    Completions found = complete_line(&rig->session, "ban ne");
    assert_true(found.count == 1 && found.unfinished);
    completions_free(&found);
    rig_close(rig);
}

TEST(files_scenarios_and_tags)
{
    Rig *rig = rig_open(NULL);
    char line[PATH_MAX + 16];
    char expected[2 * PATH_MAX];
    rig_write(rig, "west.scn", "");
    rig_write(rig, ".hidden", "");
    assert_int_equal(mkdir(rig_path(rig, "work"), S_IRWXU), 0);
    snprintf(line, sizeof line, "open %s/", rig->folder);
    snprintf(expected, sizeof expected, "%s/west.scn|%s/work/", rig->folder, rig->folder);
    check(rig, line, 5, expected);
    check(rig, "open thesis-4", 5, "thesis-4|thesis-40");
    rig_run(rig, "tag baseline");
    check(rig, "checkout b", 9, "baseline");
    rig_close(rig);
}

TEST(the_command_being_typed_is_known)
{
    Rig *rig = rig_open(NULL);
    assert_string_equal(complete_command(&rig->session, "plan; beam move \"New Y")->name,
                        "beam move");
    assert_null(complete_command(&rig->session, "plan; "));
    assert_null(complete_command(&rig->session, "beam"));
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(commands_and_their_second_words),
        cmocka_unit_test(parameters_and_their_values),
        cmocka_unit_test(options_and_their_choices),
        cmocka_unit_test(beams_are_quoted_where_they_must_be),
        cmocka_unit_test(selections_complete_item_by_item),
        cmocka_unit_test(files_scenarios_and_tags),
        cmocka_unit_test(the_command_being_typed_is_known),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
