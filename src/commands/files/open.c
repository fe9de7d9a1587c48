#include "beamplan/base/bundle.h"
#include "beamplan/commands/groups.h"
#include "beamplan/shell/commit.h"
#include "beamplan/shell/planning.h"
#include "beamplan/shell/report.h"
#include "beamplan/shell/script.h"

#include <stdlib.h>
#include <string.h>

static const char built_in_scenario[] = "thesis-40.scn";

static const Option encoding_options[] = {
    {"encoding", OPTION_TEXT,
     .help = "The code page of a file that is not Unicode, such as cp1251."},
    {0},
};

static const Option new_options[] = {
    {"like", OPTION_CHOICE, .choices = "ka|ku|l",
     .help =
         "Start from a consistent design for that band, whose gains, widths and rates are auto: "
         "a Ka- or Ku-band forward link planned for traffic, or an L-band mobile uplink. The "
         "bundled files like-ka.scn, like-ku.scn and like-l.scn give the source of each figure."},
    {0},
};

static bool load_design(Call *call, Scenario *scenario)
{
    static const char *const files[] = {"like-ka.scn", "like-ku.scn", "like-l.scn"};
    if (!call_has(call, "like")) {
        return true;
    }
    const char *file = files[call_choice(call, "like", 0)];
    if (!script_load(call, bundle_find(file)->bytes, file, scenario)) {
        return false;
    }
    result_say(call->result, "Its satellite stands at 0 deg until you set satellite.longitude.");
    report_design(call->result, &scenario->parameters);
    return true;
}

static bool run_new(Call *call)
{
    Scenario scenario;
    scenario_init(&scenario);
    result_say(call->result,
               "A new network with no beams. Add some with 'grid', 'beam add' or 'import beams'.");
    const bool ok =
        load_design(call, &scenario) &&
        session_may_leave(call->session, "Start a new network", call->error) &&
        commit_opened(call, &scenario, call->count > 0 ? call->arguments[0] : "untitled", false);
    scenario_free(&scenario);
    return ok;
}

static bool adopt(Call *call, Scenario *scenario, const char *path, bool on_disk)
{
    Session *session = call->session;
    if (!commit_opened(call, scenario, path, on_disk)) {
        return false;
    }
    Text state = {0};
    if (session->figures_known) {
        report_totals(&session->figures, &session->scenario.parameters, &state);
    } else {
        text_add(&state, "not yet planned");
    }
    const int beams = session->scenario.beam_count;
    result_integer(call->result, "beams", beams);
    result_say(call->result, "Opened %s: %d beam%s, %s.", session->origin.name, beams,
               plural(beams), text_string(&state));
    text_free(&state);
    return true;
}

static bool open_built_in(Call *call, Scenario *scenario)
{
    return session_may_leave(call->session, "Open another network", call->error) &&
           script_load(call, bundle_find(built_in_scenario)->bytes, built_in_scenario, scenario) &&
           plan_scenario(call, scenario, (PlanRequest){.method = METHOD_REGULAR}, NULL) &&
           adopt(call, scenario, built_in_scenario, false);
}

static bool open_file(Call *call, Scenario *scenario)
{
    char path[PATH_MAX];
    bool on_disk = false;
    Text text = {0};
    bool ok = script_read(call, call->arguments[0], ".scn", &text, path, &on_disk) &&
              script_load(call, text_string(&text), path, scenario) &&
              session_may_leave(call->session, "Open another network", call->error);
    text_free(&text);
    PlanOutcome outcome = {0};
    if (ok && call->session->interactive && !scenario_is_planned(scenario) &&
        scenario->beam_count > 0) {
        if (call->session->preview) {
            call->session->preview(call->session->listener_context, scenario,
                                   origin_of(path, false).name);
        }
        ok = plan_scenario(call, scenario, (PlanRequest){.method = METHOD_BEST}, &outcome);
    }
    if (outcome.interrupted) {
        result_warn(call->result, "the search was stopped early; 'plan' does it in full");
    }
    return ok && adopt(call, scenario, path, on_disk);
}

static bool run_open(Call *call)
{
    Scenario scenario;
    scenario_init(&scenario);
    const bool ok = call->count > 0 ? open_file(call, &scenario) : open_built_in(call, &scenario);
    scenario_free(&scenario);
    return ok;
}

static bool check_nesting(const Session *session, const char *identity, Error *error)
{
    for (int i = 0; i < session->source_depth; i++) {
        if (strcmp(session->sources[i], identity) == 0) {
            return FAIL(error, "%s is already running: the scripts source one another in a cycle",
                        identity);
        }
    }
    return session->source_depth < MAX_SOURCE_DEPTH ||
           FAIL(error, "scripts may nest at most %d deep", MAX_SOURCE_DEPTH);
}

static bool run_source(Call *call)
{
    Session *session = call->session;
    char path[PATH_MAX];
    char real[PATH_MAX];
    bool on_disk = false;
    Text text = {0};
    bool ok = script_read(call, call->arguments[0], ".bp", &text, path, &on_disk);
    const char *identity = ok && on_disk && realpath(path, real) ? real : path;
    if (ok && (ok = check_nesting(session, identity, call->error))) {
        session->sources[session->source_depth++] = identity;
        ok = script_run(session, text_string(&text), path, 1) ||
             FAIL(call->error, "%s did not run to its end without error", path);
        session->sources[--session->source_depth] = NULL;
        call->result->already_reported = !ok;
    }
    text_free(&text);
    return ok;
}

const Command open_commands[] = {
    {
        .name = "new",
        .kind = COMMAND_ACTION,
        .run = run_new,
        .arguments = {{"NAME", .optional = true}},
        .options = new_options,
        .summary = "start again with no beams, from the default parameters or a ready design",
        .example = "new; grid rings 2 0 0; plan; new kenya like=ka",
    },
    {
        .name = "open",
        .kind = COMMAND_ACTION,
        .run = run_open,
        .arguments = {{"FILE", ARGUMENT_SCENARIO, .optional = true}},
        .options = encoding_options,
        .summary = "open a scenario file, or a bundled scenario by name",
        .details = "A scenario holds only commands that describe a network and its plan, and its "
                   "relative paths start from its own folder. With no FILE, opens the built-in "
                   "network, planned. The workstation plans a scenario that has no carriers; a "
                   "batch run leaves it empty until 'plan'.",
        .example = "open thesis-4",
    },
    {
        .name = "source",
        .kind = COMMAND_ACTION,
        .run = run_source,
        .arguments = {{"FILE", .kind = ARGUMENT_SCRIPT}},
        .options = encoding_options,
        .summary = "run the commands of a script",
        .details = "Each runs as if typed, and is a revision of its own. The script stops at its "
                   "first error. FILE may also name a bundled script.",
        .example = "source study-cluster",
    },
    {0},
};
