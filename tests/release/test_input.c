/* Scripts as they reach the real program, and sweeps that are split among several. */
#include "support/shell.h"

#define FAULT_ON_LINE_3 "printf 'tag a%s%sbeam rm nobody%s'"

TEST(a_piped_script_may_have_any_line_ends)
{
    static const char *const ends[] = {"\\n", "\\r\\n", "\\r"};
    for (int i = 0; i < COUNT_OF(ends); i++) {
        assert_shell(*state, 1,
                     "Tagged r1 as a.\nbeamplan: stdin:3: ", FAULT_ON_LINE_3 " | beamplan", ends[i],
                     ends[i], ends[i]);
    }
}

TEST(a_piped_script_may_be_in_any_form_of_unicode)
{
    static const char *const forms[] = {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32"};
    for (int i = 0; i < COUNT_OF(forms); i++) {
        assert_shell(*state, 1, "Tagged r1 as a.\nbeamplan: stdin:3: ",
                     FAULT_ON_LINE_3 " | iconv -t %s | beamplan", "\\r\\n", "\\r\\n", "", forms[i]);
    }
    assert_shell(*state, 0, "Tagged", "printf '\\357\\273\\277tag a' | beamplan");
}

TEST(the_advice_on_a_code_page_can_be_followed)
{
    assert_shell(*state, 1, "old.bp:2: the text is not UTF-8; name its code page, as in -c 'source",
                 "printf '\\nnew \\314\\n' > old.bp; beamplan -f old.bp");
    assert_shell(*state, 1, "stdin:2: the text is not UTF-8; name its code page, as in -c 'source",
                 "beamplan < old.bp");
    assert_shell(*state, 0, "", "beamplan -c 'source old.bp encoding=cp1251'");
}

TEST(an_empty_scenario_opens_with_a_warning)
{
    assert_shell(*state, 0, "warning: empty.scn holds no commands",
                 "echo '# nothing' > empty.scn; beamplan empty.scn -c quit");
}

TEST(only_the_last_part_of_a_coordinate_has_a_point)
{
    assert_contains(rig_fail(*state, "look 48.000.123 90"), "is not a latitude");
    assert_contains(rig_fail(*state, "look 48 90:30.0.5"), "is not a longitude");
    const double range_km = number_of(rig_run(*state, "look 48.5 90"), "range_km");
    assert_near(number_of(rig_run(*state, "look 48:30.0 90"), "range_km"), range_km, 0);
}

/* With 8 shards of 6 points some are empty, the first among them. */
TEST(shards_run_by_gnu_parallel_join_to_the_whole)
{
    assert_shell(
        *state, 0, "7\n",
        "sweep='sweep link.protection=4,7 terminal.eirp=8:10:1 method=E2'\n"
        "beamplan --csv -c \"$sweep\" > whole.csv || exit\n"
        "for n in 4 8; do\n"
        "  seq $n | parallel -j2 \"beamplan --csv -c '$sweep shard='{}/$n > $n-{}.csv\" &&\n"
        "  cat $n-?.csv | diff whole.csv - || exit\n"
        "done; wc -l < whole.csv");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_piped_script_may_have_any_line_ends),
        cmocka_unit_test(a_piped_script_may_be_in_any_form_of_unicode),
        cmocka_unit_test(the_advice_on_a_code_page_can_be_followed),
        cmocka_unit_test(an_empty_scenario_opens_with_a_warning),
        cmocka_unit_test(only_the_last_part_of_a_coordinate_has_a_point),
        cmocka_unit_test(shards_run_by_gnu_parallel_join_to_the_whole),
    };
    return cmocka_run_group_tests_name("input", tests, shell_setup, shell_teardown);
}
