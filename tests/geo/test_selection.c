#include "support/rig.h"

#include "beamplan/geo/selection.h"

#include <stdio.h>

/* `expected` has the names with spaces between. */
static void check(Rig *rig, const char *word, const char *expected)
{
    const Scenario *scenario = &rig->session.scenario;
    Selection selection = {0};
    Text names = {0};
    Error error = {0};
    const Model *model =
        selection_reads_plan(word, scenario) ? session_model(&rig->session, &error) : NULL;
    assert_ok(selection_add(&selection, word, scenario, model, &error), &error);
    for (int i = 0; i < selection.count; i++) {
        text_format(&names, "%s%s", i ? " " : "", scenario->beams[selection.beams[i]].name);
    }
    assert_string_equal(text_string(&names), expected);
    text_free(&names);
    selection_free(&selection);
}

static int count_of(Rig *rig, const char *word)
{
    return integer_of(rig_run(rig, "unban %s 0", word), "selected");
}

TEST(names_ranges_and_patterns_combine)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; grid rings 1 0 0; beam add nz1 0 20; beam add nz2 0 25; beam add 12 0 30");
    check(rig, "all", "0 1 2 3 4 5 6 nz1 nz2 12");
    check(rig, "5-12", "5 6 12");
    check(rig, "nz*", "nz1 nz2");
    check(rig, "12,nz2,0", "0 nz2 12");
    check(rig, "*2&0-20,nz1", "2 nz1 12");
    check(rig, "!0-6&!nz1", "nz2 12");
    check(rig, "13-99", "");
    rig_close(rig);
}

TEST(an_exact_name_always_means_that_beam)
{
    static const char *const names[] = {"all", "1-2", "a*", "a,b", "in:India", "sinr<1", "!a"};
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; beam add 1 0 0; beam add 2 0 5; beam add a 20 75; beam add b 0 10");
    for (int i = 0; i < COUNT_OF(names); i++) {
        rig_run(rig, "beam add '%s' 10 %d", names[i], 5 * i);
    }
    for (int i = 0; i < COUNT_OF(names); i++) {
        check(rig, names[i], names[i]);
    }
    check(rig, "b,all,!a", "b all !a");
    rig_close(rig);
}

/* Ring n of a hexagonal lattice has 6 n cells. */
TEST(near_takes_whole_rings)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set beam.width 0.2; grid rings 10 40N 20E");
    for (int rings = 0; rings <= 9; rings++) {
        char word[32];
        snprintf(word, sizeof word, "near:0:%d", rings);
        assert_int_equal(count_of(rig, word), 1 + 3 * rings * (rings + 1));
    }
    check(rig, "near:0", "0 1 2 3 4 5 6");
    rig_close(rig);
}

TEST(a_territory_takes_the_cells_that_a_grid_lays_on_it)
{
    static const struct {
        const char *name;
        int longitude_deg;
    } places[] = {
        {"Kenya", 20}, {"Rwanda", 30}, {"Sri_Lanka", 40}, {"Indonesia", 110}, {"Africa", 20}};
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(places); i++) {
        char word[32];
        snprintf(word, sizeof word, "in:%s", places[i].name);
        rig_run(rig, "new; set satellite.longitude %d; grid country %s  prefix=c",
                places[i].longitude_deg, places[i].name);
        const int laid = integer_of(rig->json, "added");
        rig_run(rig, "grid disc");
        assert_int_equal(count_of(rig, word), laid);
        snprintf(word, sizeof word, "in:%s&c*", places[i].name);
        assert_int_equal(count_of(rig, word), laid);
    }
    rig_run(rig, "new; set satellite.longitude 60; beam add Delhi 28.6 77.2; "
                 "beam add Colombo 6.9 79.9 width=0.2; beam add Nairobi -1.3 36.8; "
                 "beam add sea -20 80; beam add Paris 48.9 2.4");
    check(rig, "in:India", "Delhi");
    check(rig, "in:asia", "Delhi Colombo");
    check(rig, "in:KE,in:Europe", "Nairobi Paris");
    assert_int_equal(count_of(rig, "in:\"Sri Lanka\""), 1);
    rig_close(rig);
}

TEST(tests_read_fields_places_and_the_plan)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set band.channels 4; beam add a 0 0 demand=6; beam add b 0 30 users=9; "
                 "beam add c 40 0 mbps=0.02 priority=2; beam add d -40 -10 width=1; plan E2");
    check(rig, "demand=2", "b"); /* 9 users in carriers of 8 slots */
    check(rig, "demand=none", "d");
    check(rig, "mbps>=20kbit/s", "c");
    check(rig, "mbps!=none", "c");
    check(rig, "priority<=1", "a b d");
    check(rig, "width>0.7", "d");
    check(rig, "lat<10S,lon>20E", "b d");
    check(rig, "elevation>89", "a");
    rig_run(rig, "beam rm b,c,d; beam add e 40 0 demand=1; pin e 0; ban a 0");
    check(rig, "unmet=3&carriers=3", "a");
    check(rig, "short>0", "a");
    check(rig, "pinned>0,banned>1", "e");
    rig_close(rig);

    rig = rig_open(NULL);
    const int thin = count_of(rig, "margin<1");
    int expected = 0;
    rig_run(rig, "beams");
    for (int i = 0; i < rows_in(rig->json); i++) {
        expected += number_of(row_of(rig->json, i), "min_sinr_db") < 5 + 1;
    }
    assert_in_range(expected, 1, 39);
    assert_int_equal(thin, expected);
    rig_close(rig);
}

TEST(bad_selections_name_their_cause)
{
    static const char *const cases[][2] = {
        {"in:Peru", "no beam matches 'in:Peru'"},
        {"in:Indai", "did you mean 'India'"},
        {"margn<1", "did you mean 'margin'"},
        {"margin<", "not a test"},
        {"margin<1MHz", "margin: "},
        {"9-3", "runs backwards"},
        {"3,,4", "is empty"},
        {"3,400", "there is no beam '400'"},
        {"near:3:x", "near:BEAM:RINGS"},
        {"near:x:1", "there is no beam 'x'"},
        {"3&4", "no beam matches"},
    };
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(rig_fail(rig, "beam rm %s", cases[i][0]), cases[i][1]);
    }
    assert_contains(rig_fail(rig, "beams 3 x*"), "no beam matches 'x*'");
    assert_int_equal(rows_in(rig_run(rig, "beams all 3")), 40);
    rig_close(rig);
}

TEST(a_scenario_file_selects_without_a_model)
{
    Rig *rig = rig_open(NULL);
    const long rows = rig->session.model.work.coupling_rows;
    rig_run(rig, "open %s",
            rig_write(rig, "a.scn", "grid rings 1 0 0 demand=1\nbeam scale 1-6&lat>1 3\n"));
    check(rig, "demand=3", "2 3");
    assert_int_equal(rig->session.model.work.coupling_rows, rows);
    assert_contains(
        rig_fail(rig, "open %s", rig_write(rig, "b.scn", "grid rings 1 0 0\nbeam off margin<1\n")),
        "b.scn:2: margin is a figure of a plan");
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_ranges_and_patterns_combine),
        cmocka_unit_test(an_exact_name_always_means_that_beam),
        cmocka_unit_test(near_takes_whole_rings),
        cmocka_unit_test(a_territory_takes_the_cells_that_a_grid_lays_on_it),
        cmocka_unit_test(tests_read_fields_places_and_the_plan),
        cmocka_unit_test(bad_selections_name_their_cause),
        cmocka_unit_test(a_scenario_file_selects_without_a_model),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
