#include "support/shell.h"

#include "beamplan/base/random.h"

#include <glob.h>
#include <stdio.h>
#include <string.h>

static const Doubts *doubts_of(Rig *rig)
{
    Error error;
    const Doubts *doubts = session_doubts(&rig->session, &error);
    assert_ok(doubts != NULL, &error);
    return doubts;
}

static int count_in(const json_t *object, const char *key)
{
    return (int)json_array_size(json_object_get(object, key));
}

static void assert_mends(Rig *rig, DoubtKind kind)
{
    const Doubt *found = doubts_of_kind(doubts_of(rig), kind);
    assert_non_null(found);
    const Doubt doubt = *found;
    assert_contains(doubt.text, doubt.fix);
    rig_run(rig, "%s", doubt.fix);
    if (doubts_of_kind(doubts_of(rig), kind)) {
        fail_msg("not mended: %s", doubt.text);
    }
}

TEST(each_doubt_names_its_parameters_and_a_command_that_mends_it)
{
    static const struct {
        const char *before;
        const char *edit;
        DoubtKind kind;
        const char *names;
    } cases[] = {
        {"new", "set band.spacing 20kHz", DOUBT_SYMBOL_RATE, "band.spacing 20 kHz"},
        {"new", "set carrier.symbol_rate 25kHz", DOUBT_SYMBOL_RATE, "carrier.noise_bandwidth"},
        {"new", "set carrier.symbol_rate 1MHz", DOUBT_SYMBOL_RATE, "carrier.symbol_rate 1 MHz"},
        {"new", "set antenna.diameter 25", DOUBT_CELL_EDGE, "antenna.diameter"},
        {"new", "set beam.width 0.4", DOUBT_CELL_EDGE, "edge 0.9 dB down"},
        {"new", "set antenna.diameter 0.1", DOUBT_CELL_EDGE, "beam.width 0.7"},
        {"open", "set beam.width 2", DOUBT_CELL_EDGE, "antenna.rings"},
        /* 20 log(pi 15.5 m / 0.18431 m) is 48.44 dBi. */
        {"new", "set satellite.gain 48.6", DOUBT_RECEIVE_GAIN, "allows 48.4 dBi"},
        {"new", "set satellite.gain 40", DOUBT_RECEIVE_GAIN, "would be 14 %"},
        {"open ka-dual", "set satellite.gain auto", DOUBT_TRANSMIT_GAIN, "at band.down"},
        {"open; set link.protection -3", "set link.loss 8", DOUBT_NO_MODCOD, "link.protection -3"},
        {"new; grid rings 1 0 0", "set beam.width 0.55", DOUBT_GAPS, "leaves 6 gaps"},
        {"new like=ka; grid rings 2 9N 0", "set antenna.diameter 4", DOUBT_GAPS, "leaves 24 gaps"},
        {"new; grid rings 2 0 0", "beam set 0 width 0.35", DOUBT_GAPS, "6 gaps"},
        {"new; grid rings 2 0 0", "beam move 0 0 1.5", DOUBT_GAPS, "between cells"},
        {"new; grid rings 1 0 0; put terminal 0 0", "beam rm 0", DOUBT_TERMINALS, "1 of 1"},
        {"new; beam add a 0 0", "put terminal 0 76", DOUBT_TERMINALS, "76.00E"},
    };
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        rig_run(rig, "%s", cases[i].before);
        assert_null(doubts_of_kind(doubts_of(rig), cases[i].kind));
        rig_run(rig, "%s", cases[i].edit);
        assert_contains(text_string(&rig->text), cases[i].names);
        assert_mends(rig, cases[i].kind);
    }
    rig_close(rig);
}

/* Also holds the doubts that are carried from step to step equal to those found afresh. */
TEST(every_fix_works_after_random_edits)
{
    Random random = {7};
    Rig *rig = rig_open(NULL);
    int mended = 0;
    for (int trial = 0; trial < 40; trial++) {
        rig_run(rig, "new %s; grid rings 2 %g %g", trial % 2 ? "like=ka" : "",
                random_between(&random, -40, 40), random_between(&random, -40, 40));
        const Place near = rig->session.scenario.beams[3].place;
        rig_run(rig, "beam move 3 %g %g; put terminal %g %g; beam set %d width %g",
                near.lat_deg + random_between(&random, -2, 2),
                near.lon_deg + random_between(&random, -2, 2),
                near.lat_deg + random_between(&random, -15, 15), near.lon_deg,
                random_below(&random, 19), random_between(&random, 0.2, 1));
        rig_run(
            rig, "set antenna.diameter %g; set link.direction %s; set carrier.symbol_rate %g",
            rig->session.scenario.parameters.antenna.diameter_m * random_between(&random, 0.4, 3),
            trial % 3 ? "both" : "down",
            rig->session.scenario.parameters.band.spacing_hz * random_between(&random, 0.5, 1.5));
        for (DoubtKind kind = 0; kind < DOUBT_KINDS; kind++) {
            const Doubts carried = *doubts_of(rig);
            rig->session.doubts_known = false;
            assert_int_equal(doubts_of(rig)->count, carried.count);
            if (doubts_of_kind(&carried, kind)) {
                assert_string_equal(doubts_of_kind(doubts_of(rig), kind)->text,
                                    doubts_of_kind(&carried, kind)->text);
                assert_mends(rig, kind);
                mended++;
            }
        }
    }
    assert_at_least(mended, 60);
    rig_close(rig);
}

TEST(a_doubt_is_mentioned_when_it_comes_and_fails_nothing)
{
    Rig *rig = rig_open(NULL);
    assert_int_equal(count_in(rig_run(rig, "set satellite.gain 50"), "warnings"), 1);
    assert_int_equal(count_in(rig_run(rig, "set link.loss 2.1"), "warnings"), 0);
    assert_int_equal(count_in(rig_run(rig, "set satellite.gain 49"), "warnings"), 0);
    assert_int_equal(count_in(rig_run(rig, "set satellite.gain 52"), "warnings"), 1);
    assert_int_equal(count_in(rig_run(rig, "summary"), "doubts"), 1);
    assert_int_equal(count_in(rig_run(rig, "verify"), "doubts"), 1);
    assert_int_equal(integer_of(rig->json, "violations"), 0);
    rig_close(rig);
}

TEST(a_far_climate_is_a_doubt_while_the_plan_depends_on_it)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; beam add a 0 0; import climate %s",
            rig_write(rig, "far.csv", "lat,lon,r001\n40,0,50\n"));
    assert_int_equal(doubts_of(rig)->count, 0);
    rig_run(rig, "set link.availability 99.5; set link.loss 3");
    assert_non_null(doubts_of_kind(doubts_of(rig), DOUBT_CLIMATE));
    rig_run(rig, "beam set a r001 60");
    assert_int_equal(doubts_of(rig)->count, 0);
    rig_close(rig);
}

TEST(a_missing_cell_or_a_lone_beam_is_no_gap)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; grid rings 3 30N 30E; beam rm 0; beam add a 0 0; beam add b 0 10W; "
                 "beam add c 9N 5W; set beam.width 0.9");
    assert_int_equal(doubts_of(rig)->count, 0);
    rig_close(rig);
}

TEST(a_contradiction_fails_verify_but_stops_no_planner)
{
    Rig *rig = rig_open(NULL);
    assert_shell(
        rig, 3, "NOT VALID: 1 violation;",
        "beamplan -c 'open ka-dual; plan regular; set carrier.symbol_rate 360MHz; verify'");
    assert_int_equal(integer_of(rig_run(rig, "set carrier.symbol_rate 50kHz"), "violations"), 1);
    assert_int_equal(integer_of(rig->json, "served"), 160);
    assert_int_equal(integer_of(rig_run(rig, "plan regular"), "cluster"), 3);
    assert_contains(text_string(&rig->text), "no plan is valid");
    assert_int_equal(integer_of(rig_run(rig, "set plan.effort 0.02; plan"), "served"), 160);
    assert_at_least(integer_of(rig_run(rig, "set plan.objective traffic; plan"), "served"), 80);
    assert_int_equal(integer_of(rig_run(rig, "verify"), "violations"), 1);
    assert_int_equal(count_in(rig->json, "contradictions"), 1);
    rig_close(rig);
}

TEST(no_bundled_scenario_has_a_doubt)
{
    Rig *rig = rig_open(NULL);
    glob_t files;
    assert_int_equal(glob("scenarios/*.scn", 0, NULL, &files), 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        rig_run(rig, "open %s", files.gl_pathv[i]);
        if (rig->session.scenario.beam_count > 0) {
            /* The calibration case forbids nothing, and its notes say which plan it is for. */
            rig_run(rig, "plan %s", strstr(files.gl_pathv[i], "tr38821") ? "regular 3" : "F");
        }
        const Doubts *doubts = doubts_of(rig);
        assert_int_equal(doubts->contradiction_count, 0);
        if (doubts->count > 0) {
            fail_msg("%s: %s", files.gl_pathv[i], doubts->items[0].text);
        }
    }
    globfree(&files);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_doubt_names_its_parameters_and_a_command_that_mends_it),
        cmocka_unit_test(every_fix_works_after_random_edits),
        cmocka_unit_test(a_doubt_is_mentioned_when_it_comes_and_fails_nothing),
        cmocka_unit_test(a_far_climate_is_a_doubt_while_the_plan_depends_on_it),
        cmocka_unit_test(a_missing_cell_or_a_lone_beam_is_no_gap),
        cmocka_unit_test(a_contradiction_fails_verify_but_stops_no_planner),
        cmocka_unit_test(no_bundled_scenario_has_a_doubt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
