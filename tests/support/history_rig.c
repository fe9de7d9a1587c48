#include "support/history_rig.h"

#include "beamplan/commands/groups.h"

#include <sqlite3.h>
#include <stdio.h>

static void gather(void *context, const Result *result)
{
    Rig *rig = context;
    text_format(&rig->text, "%s%s%s", text_string(&result->message), text_string(&result->warnings),
                result->ok ? "" : result->error.text);
}

void rig_stop(Rig *rig)
{
    ResultListener *listener = rig->session.listener;
    const Job job = rig->session.job;
    session_free(&rig->session);
    session_init(&rig->session, command_groups);
    rig->session.job = job;
    rig->session.listener = listener;
    rig->session.listener_context = rig;
}

bool rig_restart(Rig *rig, Startup startup)
{
    ResultListener *listener = rig->session.listener;
    rig_stop(rig);
    text_clear(&rig->text);
    rig->session.listener = gather;
    const bool ok = startup_run(&rig->session, &startup);
    rig->session.listener = listener;
    return ok;
}

const char *rig_database(Rig *rig)
{
    return rig_path(rig, "history.db");
}

bool rig_start_on_disk(Rig *rig)
{
    return rig_restart(rig, (Startup){.history = {true, rig_database(rig), false}});
}

bool rig_resume(Rig *rig)
{
    return rig_restart(rig, (Startup){.history = {true, rig_database(rig), true}});
}

enum { VALUE_SIZE = 256 };

static int keep_value(void *context, int count, char **values, char **names)
{
    (void)count, (void)names;
    snprintf(context, VALUE_SIZE, "%s", values[0] ? values[0] : "");
    return 0;
}

const char *sql_run(const char *path, const char *sql)
{
    static char value[VALUE_SIZE];
    sqlite3 *connection = NULL;
    value[0] = '\0';
    if (sqlite3_open(path, &connection) != SQLITE_OK ||
        sqlite3_exec(connection, sql, keep_value, value, NULL) != SQLITE_OK) {
        fail_msg("%.200s: %s", sql, sqlite3_errmsg(connection));
    }
    sqlite3_close(connection);
    return value;
}

void assert_sound(const char *path)
{
    assert_string_equal(sql_run(path, "PRAGMA integrity_check"), "ok");
    assert_string_equal(sql_run(path, "PRAGMA foreign_key_check"), "");
}

Scenario rig_scenario(const Rig *rig)
{
    Scenario copy = {0};
    Error error;
    assert_ok(scenario_copy(&copy, &rig->session.scenario, &error), &error);
    return copy;
}

void assert_second_sample(const Scenario *scenario)
{
    static const double paris[] = {
        [BEAM_PRIORITY] = 2.5, [BEAM_R001] = 32, [BEAM_RAIN_HEIGHT] = 3.1,
        [BEAM_HEIGHT] = 0.035, [BEAM_OFF] = 0,   [BEAM_TRIM] = -1.5};
    const Parameters *parameters = &scenario->parameters;
    assert_int_equal(scenario->beam_count, 2);
    for (BeamField field = BEAM_PRIORITY; field <= BEAM_TRIM; field++) {
        assert_near(beam_value(&scenario->beams[0], field), paris[field], 0);
    }
    assert_true(beam_is_off(&scenario->beams[1]));
    assert_true(scenario_marked(scenario, 0, MARK_PINNED, 1));
    assert_true(scenario_marked(scenario, 1, MARK_SHELVED, 7));
    assert_int_equal(scenario_carriers(scenario, 1), 0);
    assert_near(parameters->plan.trim.low_db, -3, 0);
    assert_near(parameters->carrier.noise_bandwidth_hz, parameters->carrier.symbol_rate_hz, 0);
    assert_int_equal(shared_count(scenario->climate.sites), 1);
    const ClimateSite *site = shared_items(scenario->climate.sites);
    assert_near(site->place.lon_deg, 5, 0);
    assert_near(site->values[CLIMATE_R001], 41.5, 0);
    assert_true(isnan(site->values[CLIMATE_RAIN_HEIGHT]));
    assert_near(site->values[CLIMATE_HEIGHT], 0.25, 0);
}

void add_single_beam_edit(const Scenario *scenario, Random *random, Text *out)
{
    const Beam *beam = &scenario->beams[random_below(random, scenario->beam_count)];
    if (random_below(random, 2) == 0) {
        text_format(out, "beam set %s demand %d", beam->name, random_below(random, 16));
        return;
    }
    const double lat_deg = beam->place.lat_deg + random_between(random, -0.2, 0.2);
    const double lon_deg = beam->place.lon_deg + random_between(random, -0.2, 0.2);
    text_format(out, "beam move %s %.5f %.5f", beam->name, lat_deg, lon_deg);
}
