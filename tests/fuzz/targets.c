#include "fuzz/targets.h"

#include "fuzz/scratch.h"

#include "beamplan/base/memory.h"
#include "beamplan/commands/groups.h"
#include "beamplan/format/csv/csv_write.h"
#include "beamplan/format/csv/sheet_load.h"
#include "beamplan/shell/render.h"
#include "beamplan/shell/script.h"
#include "beamplan/shell/startup.h"
#include "history/delta.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Long work is interrupted after a count of polls, not a time, so that a finding repeats. */
enum { POLLS_ALLOWED = 100 };

static const char small_network[] = "set satellite.longitude 90; set band.channels 6\n"
                                    "set antenna.type s672\n"
                                    "beam add 0 50 90 demand=2; beam add 1 45 80 demand=1\n"
                                    "beam add 2 40 100 demand=1; assign 0 0,3; pin 1 1\n";

typedef struct {
    Session session;
    Scenario before; /* the latest command */
    int polls;
} Bench;

static void require(bool ok, const char *promise, const char *detail)
{
    if (!ok) {
        fprintf(stderr, "Broken promise: %s. %s\n", promise, detail);
        abort();
    }
}

static bool poll_job(void *context, const char *stage, double fraction)
{
    (void)stage, (void)fraction;
    return ++((Bench *)context)->polls < POLLS_ALLOWED;
}

static void check_result(void *context, const Result *result)
{
    Bench *bench = context;
    Text out = {0};
    Error error;
    render_json(result, &out);
    json_t *json = json_loads(text_string(&out), 0, NULL);
    require(json || out.failed, "a result is valid JSON", text_string(&out));
    json_decref(json);
    render_text(result, &out);
    if (result->table.column_count > 0) {
        csv_add_table(&result->table, &out);
    }
    text_free(&out);
    require(result->ok || result->error.text[0], "a failure has a reason", "");
    require(result->ok || scenario_equal(&bench->before, &bench->session.scenario),
            "a failure changes nothing", result->error.text);
    require(scenario_copy(&bench->before, &bench->session.scenario, &error), "memory", "");
}

static void bench_open(Bench *bench)
{
    *bench = (Bench){0};
    session_init(&bench->session, command_groups);
    scenario_init(&bench->before);
    bench->session.listener = check_result;
    bench->session.listener_context = bench;
    bench->session.job = (Job){.poll = poll_job, .context = bench};
    bench->session.keep_going = true;
    scratch_write("small.scn", small_network, strlen(small_network));
    require(startup_run(&bench->session, &(Startup){.scenario = "small.scn"}), "it starts", "");
}

static bool bench_run(Bench *bench, const char *commands)
{
    bench->polls = 0;
    return script_run(&bench->session, commands, NULL, 1);
}

/* A saved file keeps of the climate only what gives each beam its values. */
static bool is_saved_whole(const Scenario *accepted, const Scenario *opened)
{
    Scenario expected = *accepted;
    expected.climate = opened->climate;
    bool same = scenario_equal(&expected, opened);
    for (int i = 0; same && i < opened->beam_count; i++) {
        const Beam *beam = &opened->beams[i];
        const BeamClimate before = climate_of_beam(&accepted->climate, &opened->parameters, beam);
        const BeamClimate after = climate_of_beam(&opened->climate, &opened->parameters, beam);
        for (int quantity = 0; quantity < CLIMATE_QUANTITY_COUNT; quantity++) {
            same &= before.values[quantity] == after.values[quantity];
        }
    }
    return same;
}

/* Whatever has been accepted saves, and opens again to the same state. */
static void bench_close(Bench *bench)
{
    Scenario accepted = {0};
    Error error;
    bench->session.quit = false;
    bench->session.listener = NULL;
    if (bench->session.changes > 1 && scenario_copy(&accepted, &bench->session.scenario, &error) &&
        bench_run(bench, "save round-trip.scn")) {
        Result result;
        bench->polls = 0;
        const bool opened = script_run_one(&bench->session, "open round-trip.scn", &result);
        require(opened || bench->polls >= POLLS_ALLOWED || strstr(result.error.text, "memory"),
                "a saved scenario opens", result.error.text);
        require(!opened || is_saved_whole(&accepted, &bench->session.scenario),
                "a saved scenario opens to the same state", "");
        result_free(&result);
    }
    scenario_free(&accepted);
    scenario_free(&bench->before);
    session_free(&bench->session);
}

/* Runs each of `commands` with the input in the file "input". True if any succeeds. */
static bool run_on_file(const Text *input, const char *const *commands, int count)
{
    Bench bench;
    bool accepted = false;
    bench_open(&bench);
    scratch_write("input", text_string(input), input->length);
    for (int i = 0; i < count; i++) {
        accepted |= bench_run(&bench, commands[i]);
    }
    bench_close(&bench);
    return accepted;
}

static bool fuzz_commands(const Text *input)
{
    Bench bench;
    bench_open(&bench);
    const bool accepted = bench_run(&bench, text_string(input));
    bench_close(&bench);
    return accepted;
}

static bool fuzz_scenario(const Text *input)
{
    return run_on_file(input, (const char *[]){"open input"}, 1);
}

/* Every cell is read in every way, which no one import does. */
static void read_cells(const Text *input)
{
    static const SheetColumn columns[] = {{"beam|name", .traits = COLUMN_TEXT},
                                          {"lat|latitude", .traits = COLUMN_LATITUDE}};
    const SheetLayout layout = {columns, COUNT_OF(columns), MAX_SHEET_ROWS, .numbered = true};
    Error error;
    Sheet *sheet = sheet_parse("input", text_string(input), input->length, &(SheetOptions){0},
                               &layout, &error);
    for (int row = 0; sheet && row < sheet_rows(sheet); row++) {
        for (int column = 0; column < sheet_columns(sheet); column++) {
            double value;
            bool flag;
            sheet_number(sheet, row, column, (Range){UNIT_MBPS, 0, 1e6}, &value, &error);
            sheet_coordinate(sheet, row, column, AXIS_LATITUDE, &value, &error);
            sheet_flag(sheet, row, column, &flag, &error);
        }
    }
    sheet_free(sheet);
}

static bool fuzz_table(const Text *input)
{
    static const char *const commands[] = {
        "import plan input",  "import bans input",    "import field input",   "import users input",
        "import beams input", "import modcods input", "import pattern input", "coordinate input"};
    read_cells(input);
    return run_on_file(input, commands, COUNT_OF(commands));
}

static bool fuzz_gxt(const Text *input)
{
    static const char *const commands[] = {"import gxt input",
                                           "import gxt input replace=yes spots=each",
                                           "grid polygon input width=4 replace=yes"};
    return run_on_file(input, commands, COUNT_OF(commands));
}

static bool fuzz_pattern(const Text *input)
{
    return run_on_file(input, (const char *[]){"import pattern input"}, 1);
}

/* No map is as small as an input, so the input also stands in for a cell of one. */
static bool fuzz_climate(const Text *input)
{
    static const char *const commands[] = {"import climate input"};
    const ClimateMapShape *shape = climate_map_shape(CLIMATE_RAIN_HEIGHT);
    Text map = {0};
    for (int cell = 0; cell < shape->rows * shape->columns; cell++) {
        const bool own = cell == (int)input->length;
        text_add_bytes(&map, own ? text_string(input) : "2", own ? input->length : 1);
        text_add(&map, (cell + 1) % shape->columns ? " " : "\n");
    }
    const bool as_cell = run_on_file(&map, commands, 1);
    text_free(&map);
    return run_on_file(input, commands, 1) || as_cell;
}

/* GeoJSON or KML. */
static bool fuzz_area(const Text *input)
{
    return run_on_file(input, (const char *[]){"grid polygon input width=4 replace=yes"}, 1);
}

/* The input is applied twice: as a checkpoint, and as a change to what that gave. */
static bool fuzz_delta(const Text *input)
{
    Scenario scenario;
    Scenario again;
    Text checkpoint = {0};
    Error error;
    scenario_init(&scenario);
    scenario_init(&again);
    const bool accepted = delta_apply(&scenario, bytes_of(input), &error);
    if (accepted) {
        delta_encode(NULL, &scenario, &checkpoint);
        require(delta_apply(&again, bytes_of(&checkpoint), &error), "a checkpoint is read back",
                error.text);
        require(scenario_equal(&scenario, &again), "a checkpoint gives the same scenario", "");
        delta_apply(&scenario, bytes_of(input), &error);
    }
    text_free(&checkpoint);
    scenario_free(&scenario);
    scenario_free(&again);
    return accepted;
}

const FuzzTarget fuzz_targets[] = {
    {"commands", fuzz_commands}, {"scenario", fuzz_scenario},
    {"table", fuzz_table},       {"delta", fuzz_delta},
    {"gxt", fuzz_gxt},           {"geojson", fuzz_area},
    {"kml", fuzz_area},          {"pattern", fuzz_pattern},
    {"climate", fuzz_climate},   {0},
};

bool fuzz_run(const FuzzTarget *target, const void *bytes, size_t size)
{
    Text input = {0};
    text_add_bytes(&input, bytes, size);
    scratch_enter();
    const bool accepted = target->run(&input);
    scratch_leave();
    text_free(&input);
    return accepted;
}
