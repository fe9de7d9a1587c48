#include "support/rig.h"

#include "beamplan/base/random.h"
#include "beamplan/geo/serving.h"

/* Two beams 2 degrees wide. Seen from the satellite, B is 1.418 degrees east of A. */
static Rig *open_pair(void)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set satellite.longitude 0; set satellite.orbit_radius 42164.17; "
                 "set earth.radius 6378.137; set beam.width 2; set band.channels 8; "
                 "set plan.guard 1; set terminal.min_elevation 5; set plan.spacing 1.5:1; "
                 "beam add A 0 0 demand=3 power=1; beam add B 0 8");
    return rig;
}

static const json_t *import(Rig *rig, const char *kind, const char *table, const char *options)
{
    return rig_run(rig, "import %s %s %s", kind, rig_write(rig, "t.csv", table), options);
}

static double field_of(const Rig *rig, int beam, BeamField field)
{
    return rig->session.scenario.beams[beam].fields[field];
}

static void assert_marks(const Rig *rig, int beam, Mark mark, const char *expected)
{
    const Scenario *scenario = &rig->session.scenario;
    Text list = {0};
    channels_format(scenario_marks(scenario, beam, mark), scenario->words, &list);
    assert_string_equal(text_string(&list), expected);
    text_free(&list);
}

TEST(beams_are_updated_by_name_and_the_new_are_added)
{
    Rig *rig = open_pair();
    const Scenario *scenario = &rig->session.scenario;
    import(rig, "beams", "beam,lat,lon,mbps\nKöln,50.9,7,\nA,,,20\n", "");
    assert_int_equal(integer_of(rig->json, "added"), 1);
    assert_int_equal(integer_of(rig->json, "updated"), 1);
    assert_true(isnan(field_of(rig, 0, BEAM_DEMAND)));
    assert_near(field_of(rig, 0, BEAM_MBPS), 20, 0);
    assert_near(field_of(rig, 0, BEAM_POWER), 1, 0);
    assert_true(beam_is_open(&scenario->beams[2]));

    import(rig, "beams", "Name,Demand (Mbit/s),power\nKo\u0308ln,5,\nA,6,\n", "");
    assert_int_equal(scenario->beam_count, 3);
    assert_near(field_of(rig, 2, BEAM_MBPS), 5, 0);
    assert_true(isnan(field_of(rig, 0, BEAM_POWER)));

    rig_run(rig, "beam add 'Cape Town' -34 18");
    import(rig, "beams", "beam,users\nCape\u00a0Town,8\n", "");
    assert_near(field_of(rig, 3, BEAM_USERS), 8, 0);

    rig_run(rig, "ban B 4");
    import(rig, "beams", "beam,lat,lon\nB,0,8\nA,1,0\n", "replace=yes");
    assert_int_equal(integer_of(rig->json, "removed"), 2);
    assert_string_equal(scenario->beams[0].name, "B");
    assert_marks(rig, 0, MARK_BANNED, "4");
    assert_true(beam_is_open(&scenario->beams[1]));
    rig_close(rig);
}

TEST(derived_demand_stays_derived_until_it_is_edited)
{
    Rig *rig = open_pair();
    import(rig, "beams", "beam,demand,users,derived_demand\nA,3,40,3\nB,4,17,3\n", "");
    assert_true(isnan(field_of(rig, 0, BEAM_DEMAND)));
    assert_near(field_of(rig, 1, BEAM_DEMAND), 4, 0);
    rig_close(rig);
}

TEST(a_table_switches_a_beam_off_and_on_with_its_pins)
{
    Rig *rig = open_pair();
    rig_run(rig, "pin A 7");
    import(rig, "beams", "beam,off\nA,yes\n", "");
    assert_marks(rig, 0, MARK_HELD, "");
    assert_contains(rig_fail(rig, "import bans %s", rig_write(rig, "t.csv", "beam,7\nA,ban\n")),
                    "is pinned");
    import(rig, "beams", "beam,off\nA,no\n", "");
    assert_marks(rig, 0, MARK_PINNED, "7");
    rig_close(rig);
}

TEST(swapped_coordinates_need_a_word_from_the_user)
{
    static const char table[] = "beam,lat,lon\nC,83,55\nD,92,56\n";
    Rig *rig = rig_open(NULL);
    assert_contains(rig_fail(rig, "import beams %s", rig_write(rig, "t.csv", table)), "swap=yes");
    assert_contains(rig_fail(rig, "import beams %s swap=no", rig->path), "t.csv:2: beam C");
    import(rig, "beams", table, "swap=yes");
    assert_near(rig->session.scenario.beams[41].place.lat_deg, 56, 0);
    assert_near(rig->session.scenario.beams[41].place.lon_deg, 92, 0);
    rig_close(rig);
}

/* By the sine rule, an angle t from nadir meets the ground asin(sin t * H / R) - t away: 5.625
 * degrees for A's rim at t = 1, and 3.984 for the point midway to B, at t = 0.709. */
TEST(each_terminal_goes_to_the_nearest_beam_that_covers_it)
{
    Rig *rig = open_pair();
    rig_run(rig, "beam add C 40 0 demand=9");
    import(rig, "users",
           "lat,lon,mbps\n5.6,0,0.1\n5.65,0,100\n0,3.95,0.2\n0,4.02,7\n0,180,1000\n0,9,1\n", "");
    assert_int_equal(integer_of(rig->json, "covered"), 4);
    assert_int_equal(integer_of(rig->json, "uncovered"), 2);
    assert_near(number_of(rig->json, "uncovered_mbps"), 1100, 0);
    assert_contains(text_string(&rig->text), "1 of them under terminal.min_elevation");
    assert_near(field_of(rig, 0, BEAM_USERS), 2, 0);
    assert_near(field_of(rig, 0, BEAM_MBPS), 0.3, 0);
    assert_near(field_of(rig, 1, BEAM_MBPS), 8, 0);
    assert_near(field_of(rig, 2, BEAM_USERS), 0, 0);
    assert_true(isnan(field_of(rig, 2, BEAM_DEMAND)));
    assert_int_equal(shared_count(rig->session.scenario.terminals), 6);

    /* The nearer beam is now too narrow, and without traffic the users count. */
    rig_run(rig, "beam set B width 1");
    import(rig, "users", "lat,lon\n0,4.02\n", "");
    assert_near(field_of(rig, 0, BEAM_USERS), 1, 0);
    assert_true(isnan(field_of(rig, 0, BEAM_MBPS)));
    assert_contains(text_of(rig_run(rig, "export users -"), "output"), "\n0,4.02,0,A\n");
    rig_close(rig);
}

/* The nearest beam whose cell holds the place, by trying them all. */
static int nearest_covering_beam(const Scenario *scenario, Place place)
{
    const Orbit *orbit = &scenario->parameters.orbit;
    const Direction towards = direction_to_place(orbit, place);
    double nearest_deg = INFINITY;
    int found = SERVING_NO_BEAM;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const Direction axis = direction_to_place(orbit, scenario->beams[beam].place);
        const double off_axis_deg =
            to_deg(acos(axis.u * towards.u + axis.v * towards.v + axis.w * towards.w));
        if (off_axis_deg <= scenario_beam_width_deg(scenario, beam) / 2 &&
            off_axis_deg < nearest_deg) {
            nearest_deg = off_axis_deg;
            found = beam;
        }
    }
    return found;
}

TEST(the_grid_agrees_with_a_search_of_every_beam)
{
    Rig *rig = open_pair();
    Random random = {7};
    Error error;
    for (int i = 0; i < 150; i++) {
        const double lat_deg = random_between(&random, -50, 50);
        const double lon_deg = random_between(&random, -50, 50);
        rig_run(rig, "beam add b%d %f %f width=%f", i, lat_deg, lon_deg,
                0.05 + 3 * square(random_between(&random, 0, 1)));
    }
    Serving serving;
    const Scenario *scenario = &rig->session.scenario;
    assert_ok(serving_init(&serving, scenario, &error), &error);
    int covered = 0;
    for (int i = 0; i < 5000; i++) {
        const double lat_deg = random_between(&random, -55, 55);
        const Place place = {lat_deg, random_between(&random, -55, 55)};
        const int beam = serving_find(&serving, place);
        assert_int_equal(beam, nearest_covering_beam(scenario, place));
        covered += beam >= 0;
    }
    assert_in_range(covered, 1000, 4500);
    serving_free(&serving);
    rig_close(rig);
}

TEST(a_plan_replaces_all_but_the_pins_and_is_kept_though_invalid)
{
    Rig *rig = open_pair();
    rig_run(rig, "pin A 7; assign B 5; ban B 3");
    import(rig, "plan", "beam;channel;pinned\nA;1,0;\nB;1-3;no\nB;0;yes\n", "");
    assert_marks(rig, 0, MARK_HELD, "1,7");
    assert_marks(rig, 0, MARK_MANUAL, "1");
    assert_marks(rig, 1, MARK_MANUAL, "0-3");
    assert_marks(rig, 1, MARK_PINNED, "0");
    assert_string_equal(rig->session.scenario.method, "imported");
    assert_contains(text_string(&rig->text), "is kept but does not hold");
    assert_at_least(integer_of(rig_run(rig, "verify"), "violations"), 2);
    rig_close(rig);
}

TEST(a_plan_may_count_from_one_and_name_its_polarisations)
{
    Rig *rig = open_pair();
    rig_run(rig, "set band.polarisations 2");
    import(rig, "plan", "beam,channel,pol\nA,1,H\nA,1,V\nB,\"2,8\",v\n", "first=1");
    assert_marks(rig, 0, MARK_HELD, "0,8");
    assert_marks(rig, 1, MARK_HELD, "9,15");
    assert_contains(rig_fail(rig, "import plan %s",
                             rig_write(rig, "t.csv", "beam,channel,pol\nA,9,1\nB,2,1\n")),
                    "t.csv:3: the polarisation contradicts the channel");
    rig_close(rig);
}

TEST(colours_share_out_the_band)
{
    static const char table[] = "beam,hue\nA,10\nB,2\nC,1\nD,3\n";
    Rig *rig = open_pair();
    rig_run(rig, "beam add C 8 0; beam add D 8 8");
    import(rig, "plan", table, "columns=colour:hue");
    assert_marks(rig, 0, MARK_HELD, "3,7");
    assert_marks(rig, 1, MARK_HELD, "1,5");
    rig_run(rig, "set band.polarisations 2");
    import(rig, "plan", table, "columns=colour:hue");
    assert_marks(rig, 0, MARK_HELD, "9,11,13"); /* its demand is 3 */
    assert_marks(rig, 2, MARK_HELD, "0,2,4,6");
    assert_marks(rig, 3, MARK_HELD, "8,10,12,14");
    rig_close(rig);
}

TEST(a_two_sided_cut_in_dbi_is_folded_and_normalised)
{
    static const CutPoint expected[] = {{0, 0}, {1, -2.9}, {2, -20}, {3, -30}};
    Rig *rig = open_pair();
    import(rig, "pattern",
           "Theta (deg),Gain (dBi)\n1,48.2\n0,51.4\n359,48.5\n-2,26.4\n2,31.4\n3,21.4\n", "");
    const Scenario *scenario = &rig->session.scenario;
    assert_int_equal(scenario->parameters.antenna.type, ANTENNA_TABLE);
    assert_int_equal(shared_count(scenario->pattern), COUNT_OF(expected));
    assert_memory_equal(shared_items(scenario->pattern), expected, sizeof expected);
    assert_near(number_of(rig->json, "width_deg"), 2 * (1 + 0.1103 / 17.1), 1e-5);
    rig_close(rig);
}

TEST(imported_modcods_set_the_rate)
{
    Rig *rig = rig_open(NULL); /* 160 carriers of 23,400 symbols a second, all from 5 to 8 dB */
    import(rig, "modcods", "MODCOD,Es/N0 (dB),Spectral efficiency\nfast,30,4\nslow,2,1.5\n", "");
    assert_near(number_of(rig_run(rig, "summary"), "rate_bps"), 160 * 23400 * 1.5, 0);
    rig_close(rig);
}

TEST(the_published_field_matrix_is_reproduced)
{
    Rig *rig = rig_open("tests/cases/thesis-4.scn");
    rig_run(rig, "plan A1; import field tests/reference/thesis-4.csv");
    assert_int_equal(integer_of(rig->json, "cells"), 48);
    assert_at_most(number_of(rig->json, "max_difference_db"), 0.03);
    import(rig, "field", "beam,2,0.0\n0,6.84,4.92\n", ""); /* published: 3.92 */
    assert_near(number_of(rig->json, "max_difference_db"), 1, 0.03);
    assert_int_equal(integer_of(rig->json, "channel"), 0);
    rig_close(rig);
}

TEST(a_bad_table_changes_nothing)
{
    static const char *const cases[][3] = {
        {"beams", "beam,lat,lon\nC,1,1\nC,2,2\n", ":3: there is already a beam 'C', on line 2"},
        {"beams", "beam,lat,lon\nC,1,1\nD,0,120\n", ":3: beam D at"},
        {"beams", "beam,x_km,y_km\nC,0,0\nD,9000,0\n", ":3: x_km 9000, y_km 0 is off the Earth"},
        {"beams", "beam,demand\nA,1\nC,2\n", ":3: the new beam 'C' needs lat and lon"},
        {"beams", "beam,lat,demand\nA,1,1\n", ":1: there is no column lon"},
        {"beams", "beam,demand\nA,1.5\n", ":2: demand: 1.5 is not a whole number"},
        {"beams", "beam,Power (W)\nA,20\n", ":1: the column 'Power (W)' is in W"},
        {"beams", "beam,lat,N/S,lon\nA,-1,N,1\n", ":2: '-1 N' is not a latitude"},
        {"beams", "beam,lat,lon\nB,8,0\n", "seem to be swapped"},
        {"users", "lat,lon\n9,0\n10,1\n", "seem to be swapped"},
        {"users", "lat,lon,mbps\n0,0,1\n0,0,-1\n", ":3: mbps: -1 is out of range"},
        {"plan", "beam,channel\nA,1\nZ,2\n", ":3: there is no beam 'Z'"},
        {"plan", "beam,channel\nA,2000\n", "say first=1"},
        {"plan", "beam,channel\nA,1\nA,0-2\n", ":3: beam A is given channel 1 twice"},
        {"plan", "beam,channel\nA,\"1,200\"\n", "may be channel 1200 or a list"},
        {"plan", "beam,channel,pol\nA,1,V\n", "set band.polarisations 2"},
        {"plan", "beam,colour\nA,red\nB,Red\n", "write it one way"},
        {"bans", "beam,0,2000\nA,ban,ban\n", ":1: there is no channel 2000"},
        {"bans", "beam,0,1\nA,ban,bna\n", "did you mean 'ban'?"},
        {"bans", "beam,0,7\nA,ban,ban\n", "is pinned"},
        {"pattern", "angle,gain\n0,1\n1,0.5\n2,0.01\n", "give it in dB"},
        {"pattern", "angle,gain\n0,0\n1,3\n2,20\n", "20.0 dB under the peak"},
        {"pattern", "angle,gain\n0.5,0\n1,-9\n", "must reach the beam's axis"},
        {"pattern", "angle,gain\n0,0\n1,-9\n1,-8\n", ":4: the angle 1 has another gain on line 3"},
        {"modcods", "name,esn0_db,bits\na,1,1\na,2,2\n", ":3: there is already a modcod 'a'"},
        {"modcods", "name,esn0_db,bits\na,1,0\n", ":2: bits_per_symbol: 0 is out of range"},
        {"modcods", "name,esn0_db,bits\n", "at least one"},
    };
    Rig *rig = open_pair();
    rig_run(rig, "set band.channels 2000; pin A 7");
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const char *path = rig_write(rig, "t.csv", cases[i][1]);
        assert_contains(rig_fail(rig, "import %s %s", cases[i][0], path), cases[i][2]);
    }
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(beams_are_updated_by_name_and_the_new_are_added),
        cmocka_unit_test(derived_demand_stays_derived_until_it_is_edited),
        cmocka_unit_test(a_table_switches_a_beam_off_and_on_with_its_pins),
        cmocka_unit_test(swapped_coordinates_need_a_word_from_the_user),
        cmocka_unit_test(each_terminal_goes_to_the_nearest_beam_that_covers_it),
        cmocka_unit_test(the_grid_agrees_with_a_search_of_every_beam),
        cmocka_unit_test(a_plan_replaces_all_but_the_pins_and_is_kept_though_invalid),
        cmocka_unit_test(a_plan_may_count_from_one_and_name_its_polarisations),
        cmocka_unit_test(colours_share_out_the_band),
        cmocka_unit_test(a_two_sided_cut_in_dbi_is_folded_and_normalised),
        cmocka_unit_test(imported_modcods_set_the_rate),
        cmocka_unit_test(the_published_field_matrix_is_reproduced),
        cmocka_unit_test(a_bad_table_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
