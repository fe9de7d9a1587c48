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

static void trim_two_beams(Rig *rig)
{
    rig_run(
        rig, "set plan.trim -3:3; import plan %s",
        rig_write(rig, "trims.csv", "beam,channel,Trim (dB)\n0,0,-1.5\n0,1,\n0,3,-1.5\n9,8,2\n"));
}

TEST(trims_and_the_newer_fields_come_back)
{
    static const char *const kinds[] = {"beams", "plan"};
    Rig *rig = rig_open("tests/cases/traffic-127.scn");
    Rig *other = rig_open("tests/cases/traffic-127.scn");
    rig_run(rig, "beam set 0 priority 2; beam set 0 r001 45; beam set 0 rain_height 4.2; "
                 "beam set 0 height 0.3; beam set 5 off 1");
    trim_two_beams(rig);
    export_all(rig, kinds, COUNT_OF(kinds));
    rig_run(other, "set plan.trim -3:3; import beams %s", rig_path(rig, "beams"));
    rig_run(other, "beam set 0 trim 3; import plan %s", rig_path(rig, "plan"));
    assert_near(beam_value(&other->session.scenario.beams[0], BEAM_TRIM), -1.5, 0);
    assert_true(scenario_equal(&rig->session.scenario, &other->session.scenario));

    assert_contains(rig_fail(rig, "import plan %s",
                             rig_write(rig, "t.csv", "beam,channel,trim\n0,0,1\n0,1,2\n")),
                    "t.csv:3: beam 0 has a trim of 1 dB on line 2");
    rig_run(rig, "import plan %s", rig_write(rig, "t.csv", "beam,channel\n0,0\n"));
    assert_false(beam_has(&rig->session.scenario.beams[0], BEAM_TRIM));
    rig_close(other);
    rig_close(rig);
}

/* A carrier of 10 W trimmed by -1.5 dB takes 7.0795 W, and three take 21.2384. */
TEST(every_export_tells_of_watts_and_traffic)
{
    Rig *rig = rig_open("tests/cases/traffic-127.scn");
    rig_run(rig, "set satellite.transmit_gain 50; set satellite.eirp 60; beam set 0 mbps 5");
    trim_two_beams(rig);
    assert_contains(exported(rig, "plan"), ",pinned,trim,watts\n");
    assert_contains(exported(rig, "plan"), ",no,-1.5,7.0795\n");
    assert_contains(exported(rig, "beams"), ",derived_demand,priority,r001,rain_height,height,trim,"
                                            "watts,blocks,delivered_mbps,fade_db,");
    assert_contains(exported(rig, "beams"), ",-1.5,21.2384,2,5.000000,0.000,\n");
    assert_contains(exported(rig, "geojson"),
                    "\"asked_bps\":5000000.0,\"delivered_bps\":5000000.0,\"priority\":1.0,\"trim_"
                    "db\":-1.5,\"power_w\":21.2384,\"blocks\":2,");
    /* With a demand in carriers, Mbit/s are not what the beam asks for. */
    rig_run(rig, "import beams %s", rig_write(rig, "t.csv", "beam,demand,mbps\n0,2,7\n"));
    Text asked = {0};
    text_format(&asked, ",%.6f,", number_of(row_of(rig_run(rig, "beams"), 0), "asked_mbps"));
    assert_contains(exported(rig, "beams"), text_string(&asked));
    assert_null(strstr(exported(rig, "beams"), ",7.000000,"));
    text_free(&asked);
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
    assert_contains(exported(rig, "table"), "\nlink.protection,5,dB");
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
        cmocka_unit_test(trims_and_the_newer_fields_come_back),
        cmocka_unit_test(every_export_tells_of_watts_and_traffic),
        cmocka_unit_test(a_formula_exported_as_a_cut_gives_the_same_plan),
        cmocka_unit_test(the_latest_table_is_exported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
