#include "support/history_rig.h"

#include "beamplan/format/text_file.h"

#include <string.h>

static Rig *rig_with(const char *sample)
{
    Rig *rig = rig_open(NULL);
    Text sql = {0};
    Error error;
    assert_ok(text_file_read(sample, NULL, &sql, &error), &error);
    sql_run(rig_database(rig), sql.bytes);
    text_free(&sql);
    return rig;
}

static Rig *rig_with_sample(void)
{
    return rig_with("tests/history/history-1.sql");
}

static void assert_marks(const Scenario *scenario, int beam, Mark mark, const char *expected)
{
    Text list = {0};
    channels_format(scenario_marks(scenario, beam, mark), scenario->words, &list);
    assert_string_equal(text_string(&list), expected);
    text_free(&list);
}

/* The values are those of the sample's commands. */
static void assert_is_revision_12(const Scenario *scenario)
{
    assert_near(scenario->parameters.orbit.longitude_deg, 9, 0);
    assert_int_equal(scenario->parameters.band.channels, 70);
    assert_int_equal(scenario->parameters.plan.spacing.items[0].channels, 2);
    assert_string_equal(scenario->method, "manual");
    if (scenario_find(scenario, "Київ") != 1 || scenario->beam_count != 3) {
        fail_msg("the beams are not those of the sample");
        return;
    }
    assert_near(scenario->beams[1].place.lat_deg, 50.45, 0);
    assert_near(scenario->beams[1].place.lon_deg, 30.52, 0);
    assert_near(scenario->beams[0].fields[BEAM_DEMAND], 3, 0);
    assert_near(scenario->beams[1].fields[BEAM_USERS], 9, 0);
    assert_near(scenario->beams[2].fields[BEAM_MBPS], 0.02, 0);
    assert_near(scenario->beams[1].fields[BEAM_WIDTH], 0.8, 0);
    assert_near(scenario->beams[1].fields[BEAM_POWER], -1.5, 0);
    assert_marks(scenario, 0, MARK_HELD, "1,69");
    assert_marks(scenario, 0, MARK_MANUAL, "1");
    assert_marks(scenario, 0, MARK_PINNED, "69");
    assert_marks(scenario, 1, MARK_BANNED, "0-3");

    const CutPoint *points = shared_items(scenario->pattern);
    const Modcod *modcods = shared_items(scenario->modcods);
    const Terminal *terminals = shared_items(scenario->terminals);
    assert_int_equal(shared_count(scenario->pattern), 2);
    assert_near(points[1].angle_deg, 1.5, 0);
    assert_near(points[1].gain_db, -30, 0);
    assert_string_equal(modcods[0].name, "QPSK 1/2");
    assert_near(modcods[0].bits_per_symbol, 0.988858, 0);
    assert_near(terminals[0].place.lon_deg, 2.25, 0);
    assert_near(terminals[0].mbps, 1.5, 0);
}

TEST(the_sample_of_version_1_opens_whole)
{
    static const int beams[] = {4, 0, 0, 0, 0, 1, 2, 3, 3, 3, 3, 3, 2, 3};
    Rig *rig = rig_with_sample();
    assert_true(rig_resume(rig));
    assert_true(journal_on_disk(&rig->session));
    assert_string_equal(rig->session.origin.name, "sample");
    assert_is_revision_12(&rig->session.scenario);
    assert_int_equal(integer_of(rig_run(rig, "redo"), "revision"), 13);
    assert_int_equal(integer_of(rig_run(rig, "checkout planned"), "revision"), 11);
    assert_int_equal(rows_in(rig_run(rig, "log")), COUNT_OF(beams));
    assert_string_equal(text_of(row_of(rig->json, 0), "time"), "2026-12-20T06:59:35Z");
    for (int i = 0; i < COUNT_OF(beams); i++) {
        rig_run(rig, "checkout %d", i + 1);
        assert_int_equal(rig->session.scenario.beam_count, beams[i]);
    }
    assert_near(rig->session.scenario.beams[2].place.lat_deg, 41.5, 0);
    assert_int_equal(integer_of(rig_run(rig, "beam rm Roma"), "revision"), 15);
    assert_sound(rig_database(rig));
    rig_close(rig);
}

/* Opens the rig's file as a later release would, that had these two more steps. */
static Database *open_later(Rig *rig, const char *first, const char *second, Error *error)
{
    const char *steps[64];
    const int version = history_schema.version;
    memcpy(steps, history_schema.steps, (size_t)version * sizeof *steps);
    steps[version] = first;
    steps[version + 1] = second;
    bool remote;
    return database_file_open(rig_database(rig),
                              &(Schema){history_schema.application_id, version + 2, steps}, &remote,
                              error);
}

TEST(a_migration_takes_each_step_once_and_keeps_the_revisions)
{
    Rig *rig = rig_with_sample();
    for (int opening = 0; opening < 2; opening++) {
        Error error;
        Scenario scenario = {0};
        History history = {.database = open_later(rig, "ALTER TABLE revision ADD note DEFAULT 1",
                                                  "UPDATE revision SET note = note + 1", &error)};
        assert_ok(history.database && history_restore(&history, 12, &scenario, &error), &error);
        assert_is_revision_12(&scenario);
        scenario_free(&scenario);
        history_close(&history);
        assert_string_equal(sql_run(rig_database(rig), "SELECT sum(note) FROM revision"), "28");
    }
    assert_false(rig_resume(rig));
    assert_contains(rig->text.bytes, "a newer beamplan");
    rig_close(rig);
}

TEST(a_migration_that_fails_changes_nothing)
{
    Rig *rig = rig_with_sample();
    Error error;
    assert_null(open_later(rig, "DELETE FROM snapshot", "DROP TABLE missing", &error));
    assert_string_equal(sql_run(rig_database(rig), "PRAGMA user_version"), "1");
    assert_true(rig_resume(rig));
    assert_is_revision_12(&rig->session.scenario);
    rig_close(rig);
}

TEST(version_1_gains_the_new_totals_only_for_new_revisions)
{
    Rig *rig = rig_with_sample();
    assert_true(rig_resume(rig));
    rig_run(rig, "beam set Roma priority 3; put climate 45 5 40 none none; log");
    assert_true(json_is_number(json_object_get(row_of(rig->json, 0), "asked_bps")));
    assert_true(json_is_null(json_object_get(row_of(rig->json, 2), "asked_bps")));
    assert_near(number_of(row_of(rig->json, 2), "rate_bps"), 126360, 0);
    assert_int_equal(integer_of(rig_run(rig, "diff 11 12"), "differences"), 3);
    assert_true(rig_resume(rig));
    assert_near(beam_value(&rig->session.scenario.beams[2], BEAM_PRIORITY), 3, 0);
    assert_int_equal(shared_count(rig->session.scenario.climate.sites), 1);
    /* What makes the first release refuse the file. */
    assert_string_equal(sql_run(rig_database(rig), "PRAGMA user_version"), "2");
    rig_close(rig);
}

TEST(the_sample_of_version_2_opens_whole)
{
    Rig *rig = rig_with("tests/history/history-2.sql");
    assert_true(rig_resume(rig));
    const Scenario *scenario = &rig->session.scenario;
    assert_second_sample(scenario);
    assert_int_equal(shared_count(scenario->climate.maps[CLIMATE_RAIN_HEIGHT]), 121 * 241);
    assert_near(*(const float *)shared_items(scenario->climate.maps[CLIMATE_RAIN_HEIGHT]), 4.5, 0);
    const json_t *latest = row_of(rig_run(rig, "log"), 0);
    assert_near(number_of(latest, "asked_bps"), 3000, 1e-9);
    assert_near(number_of(latest, "power_w"), 7.079, 0.001); /* 70 - 60 - 1.5 dBW */
    assert_contains(rig->text.bytes, "delivered");
    assert_sound(rig_database(rig));
    rig_close(rig);
}

TEST(a_map_stays_in_the_history_but_out_of_saved_files)
{
    Rig *rig = rig_with("tests/history/history-2.sql");
    assert_true(rig_resume(rig));
    Scenario with_map = rig_scenario(rig);
    rig_run(rig, "save %s", rig_path(rig, "s.scn"));
    assert_contains(rig->text.bytes, "climate at its 2 beams only");
    rig_run(rig, "open %s", rig->path);
    assert_int_equal(shared_count(rig->session.scenario.climate.maps[CLIMATE_RAIN_HEIGHT]), 0);
    const Scenario *opened = &rig->session.scenario;
    assert_near(climate_of_beam(&opened->climate, &opened->parameters, &opened->beams[1])
                    .values[CLIMATE_RAIN_HEIGHT],
                0.36, 1e-12);
    /* Pruned by another, the scenario is written down afresh, map and all. */
    rig_run(rig, "undo");
    Rig *other = rig_open(NULL);
    assert_true(rig_restart(other, (Startup){.history = {true, rig_database(rig), false}}));
    rig_run(other, "prune s");
    rig_close(other);
    assert_string_equal(sql_run(rig_database(rig), "SELECT count(*) FROM attachment"), "0");
    rig_run(rig, "tag again");
    assert_true(rig_resume(rig));
    assert_true(scenario_equal(&rig->session.scenario, &with_map));
    scenario_free(&with_map);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sample_of_version_1_opens_whole),
        cmocka_unit_test(a_migration_takes_each_step_once_and_keeps_the_revisions),
        cmocka_unit_test(a_migration_that_fails_changes_nothing),
        cmocka_unit_test(version_1_gains_the_new_totals_only_for_new_revisions),
        cmocka_unit_test(the_sample_of_version_2_opens_whole),
        cmocka_unit_test(a_map_stays_in_the_history_but_out_of_saved_files),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
