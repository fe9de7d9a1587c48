#include "support/rig.h"

#include <string.h>

static const char *exported(Rig *rig, const char *kind)
{
    return text_of(rig_run(rig, "export %s -", kind), "output");
}

/* Dual-polarised, with every kind of demand, awkward names, a pin, bans, and tables of its own. */
static Rig *open_busy(void)
{
    Rig *rig = rig_open("tests/format/format-1.scn");
    rig_run(rig,
            "beam add '=SUM(A1)' 10.123456789012345 -160 mbps=0.3; beam add -1 20 -160 users=17");
    rig_run(rig, "beam add \"'@ a,\\x0ab \" -5 -150 demand=0; beam add '# 4' 30 -170 demand=2");
    return rig;
}

static void export_all(Rig *rig, const char *const *kinds, int count)
{
    for (int i = 0; i < count; i++) {
        rig_run(rig, "export %s %s", kinds[i], rig_path(rig, kinds[i]));
    }
}

TEST(exports_rebuild_the_network_from_nothing)
{
    static const char *const kinds[] = {"pattern", "modcods", "beams", "bans", "plan"};
    Rig *rig = open_busy();
    Rig *other = rig_open(NULL);
    export_all(rig, kinds, COUNT_OF(kinds));
    rig_run(other, "new; set satellite.longitude -170.5; set band.channels 70; "
                   "set band.polarisations 2");
    for (int i = 0; i < COUNT_OF(kinds); i++) {
        rig_run(other, "import %s %s", kinds[i], rig_path(rig, kinds[i]));
    }
    const Scenario *before = &rig->session.scenario;
    const Scenario *after = &other->session.scenario;
    assert_int_equal(after->beam_count, 7);
    assert_true(shared_equal(before->pattern, after->pattern));
    assert_true(shared_equal(before->modcods, after->modcods));
    for (int beam = 0; beam < before->beam_count; beam++) {
        assert_true(beam_equal(&before->beams[beam], &after->beams[beam]));
        for (Mark mark = 0; mark < MARK_COUNT; mark++) {
            assert_true(
                bits_equal(scenario_marks(before, beam, mark == MARK_MANUAL ? MARK_HELD : mark),
                           scenario_marks(after, beam, mark), before->words));
        }
    }
    rig_run(rig, "export users %s", rig_path(rig, "users"));
    rig_run(other, "import users %s", rig->path);
    assert_true(shared_equal(before->terminals, after->terminals));
    rig_close(other);
    rig_close(rig);
}

TEST(importing_an_export_into_the_same_network_changes_nothing)
{
    static const char *const kinds[] = {"beams", "bans", "field", "users"};
    Rig *rig = rig_open("tests/cases/thesis-load.scn");
    Scenario before = {0};
    Error error;
    rig_run(rig, "beam set 3 users 100; beam set 4 demand none; plan regular; ban 5 0-9");
    assert_ok(scenario_copy(&before, &rig->session.scenario, &error), &error);
    export_all(rig, kinds, COUNT_OF(kinds));
    for (int i = 0; i < COUNT_OF(kinds); i++) {
        rig_run(rig, "import %s %s", kinds[i], rig_path(rig, kinds[i]));
        assert_true(scenario_equal(&before, &rig->session.scenario));
    }
    scenario_free(&before);
    rig_close(rig);
}

/* Geniatulin, figure 4.6: beam 0 is 40254.89 km away, and holds channels 0, 3, 6 and 9 at rate 5/6,
 * 156 kbit/s in all. At the protection ratio a carrier runs at rate 4/5: 37.44 kbit/s. */
TEST(the_columns_are_those_that_scripts_rely_on)
{
    Rig *rig = rig_open("tests/cases/thesis-40.scn");
    rig_run(rig, "beam set 0 demand 5; plan regular");
    const char *beams = exported(rig, "beams");
    assert_ptr_equal(beams,
                     strstr(beams, "beam,lat,lon,x_km,y_km,range_km,elevation,demand,"
                                   "carriers,min_sinr_db,rate_bps,asked_mbps,offered_mbps,"));
    assert_contains(beams, ",-3621.000,3882.000,40254.");
    assert_contains(beams, ",5,4,5.4");
    assert_contains(beams, ",156000,0.187200,0.156000,");
    assert_contains(exported(rig, "plan"), "beam,channel,frequency_hz,sinr_db,modcod,rate_bps,");
    assert_contains(exported(rig, "plan"), "\n0,3,1625118462.5,5.4");
    assert_contains(exported(rig, "plan"), ",QPSK 5/6,39000,");
    assert_contains(exported(rig, "field"), "beam,0,1,2,3,4,5,6,7,8,9,10,11\n0,5.4");
    rig_run(rig, "ban 0 1");
    assert_contains(exported(rig, "bans"), "\n0,held,ban,guard,held,");
    rig_close(rig);
}

TEST(a_formula_exported_as_a_cut_gives_the_same_plan)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "export pattern %s", rig_path(rig, "cut.csv"));
    rig_run(rig, "import pattern %s", rig->path);
    assert_near(number_of(rig->json, "width_deg"), 1.071, 0.002);
    assert_int_equal(integer_of(rig->json, "served"), 160);
    assert_near(number_of(rig->json, "min_sinr_db"), 5.27, 0.03);
    rig_close(rig);
}

TEST(the_latest_table_is_exported)
{
    Rig *rig = rig_open(NULL);
    assert_contains(rig_fail(rig, "export table -"), "no command has returned a table");
    rig_run(rig, "show link.protection; export plan -");
    assert_string_equal(exported(rig, "table"), "name,value,unit\nlink.protection,5,dB\n");
    rig_run(rig, "beam set 0 demand 0; beams; export table %s", rig_path(rig, "beams.csv"));
    const int served = integer_of(rig_run(rig, "summary"), "served");
    assert_int_equal(integer_of(rig_run(rig, "import plan %s", rig->path), "carriers"), served);
    assert_int_equal(json_array_size(json_object_get(rig->json, "changed")), 0);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exports_rebuild_the_network_from_nothing),
        cmocka_unit_test(importing_an_export_into_the_same_network_changes_nothing),
        cmocka_unit_test(the_columns_are_those_that_scripts_rely_on),
        cmocka_unit_test(a_formula_exported_as_a_cut_gives_the_same_plan),
        cmocka_unit_test(the_latest_table_is_exported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
