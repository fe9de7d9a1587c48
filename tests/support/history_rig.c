#include "support/history_rig.h"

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
    session_init(&rig->session);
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
