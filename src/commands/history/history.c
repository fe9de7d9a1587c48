#include "beamplan/commands/groups.h"
#include "beamplan/shell/commit.h"
#include "beamplan/shell/history_text.h"
#include "history_commands.h"

#include <inttypes.h>

static const Option log_options[] = {
    {"last",
     OPTION_INTEGER,
     {UNIT_NONE, 1, INT_MAX - 1},
     .help =
         "How many revisions to list. The default is 200 in the workstation, and all in batch."},
    {"scenario", OPTION_TEXT, .help = "List only the revisions of the scenario with this name."},
    {0},
};

static bool arrive(Call *call, void *arrival)
{
    return journal_arrive(call->session, arrival, call->result);
}

static bool go_to(Call *call, const Revision *revision, int64_t undone)
{
    Arrival arrival = {.undone = undone};
    result_text(call->result, "scenario", text_string(&revision->scenario));
    const bool ok = journal_fetch(call->session, revision, &arrival, call->error) &&
                    commit_restored(call, &arrival.scenario, arrive, &arrival);
    arrival_free(&arrival);
    return ok;
}

static bool jump_to(Call *call, const Revision *revision)
{
    Text lead = {0};
    text_format(&lead, "Left r%" PRId64 " for", journal_revision(call->session));
    say_revision(call->result, text_string(&lead), revision, ".");
    text_free(&lead);
    return go_to(call, revision, 0);
}

/* Appends the revision that the command's COUNT steps lead to. */
static bool walk(Call *call, History *history, Heading heading, Revisions *list, int *steps)
{
    const char *verb = heading == TOWARDS_ROOT ? "undo" : "redo";
    int64_t target = journal_revision(call->session);
    int wanted = 1;
    if (call->count > 0 && !integer_parse(call->arguments[0], 1, INT_MAX, &wanted, call->error)) {
        return FAIL_WITHIN(call->error, "COUNT: ");
    }
    *steps = wanted;
    if (!history_walk(history, heading, &target, steps, call->error)) {
        return false;
    }
    if (*steps == 0) {
        return FAIL(call->error, "there is nothing to %s", verb);
    }
    if (*steps < wanted) {
        return FAIL(call->error, "there %s only %d step%s to %s", *steps == 1 ? "is" : "are",
                    *steps, plural(*steps), verb);
    }
    return catalogue_revision(history, target, list, call->error);
}

static bool undo(Call *call, History *history, Revisions *list)
{
    const int64_t present = journal_revision(call->session);
    int steps;
    if (!walk(call, history, TOWARDS_ROOT, list, &steps) ||
        !catalogue_revision(history, present, list, call->error)) {
        return false;
    }
    say_step(call->result, "Undid", steps, &list->items[1], &list->items[0]);
    return go_to(call, &list->items[0], present);
}

static bool redo(Call *call, History *history, Revisions *list)
{
    int steps;
    if (!walk(call, history, TOWARDS_LEAVES, list, &steps)) {
        return false;
    }
    say_step(call->result, "Redid", steps, list->items, list->items);
    return go_to(call, list->items, 0);
}

static bool checkout(Call *call, History *history, Revisions *list)
{
    return call_revision(call, history, call->arguments[0], list) && jump_to(call, list->items);
}

static bool reopen(Call *call, History *history, Revisions *list)
{
    const char *name = call->count > 0 ? call->arguments[0] : NULL;
    char key[PATH_MAX];
    if ((name && !find_scenario_key(call, history, name, key)) ||
        !catalogue_latest(history, name ? key : NULL, journal_revision(call->session), list,
                          call->error)) {
        return false;
    }
    if (list->count == 0) {
        return name ? fail_unknown_scenario(call, history, name)
                    : FAIL(call->error, "the history holds no work yet");
    }
    return jump_to(call, list->items);
}

static bool run_undo(Call *call)
{
    return with_revisions(call, undo);
}

static bool run_redo(Call *call)
{
    return with_revisions(call, redo);
}

static bool run_checkout(Call *call)
{
    return with_revisions(call, checkout);
}

static bool run_reopen(Call *call)
{
    return with_revisions(call, reopen);
}

const Command history_commands[] = {
    {
        .name = "undo",
        .kind = COMMAND_ACTION,
        .run = run_undo,
        .arguments = {{"COUNT", .optional = true}},
        .summary = "take back the last step, or the last COUNT",
        .details = "Any step can be undone, 'plan', 'open' and 'new' too. An edit after an undo "
                   "starts a branch, and what was undone stays in the history.",
        .example = "beam rm 39; undo",
    },
    {
        .name = "redo",
        .kind = COMMAND_ACTION,
        .run = run_redo,
        .arguments = {{"COUNT", .optional = true}},
        .summary = "take an undone step again, or COUNT of them",
        .details = "At a fork it follows the branch that was last undone, or else the newest.",
        .example = "beam rm 39; undo; redo",
    },
    {
        .name = "log",
        .kind = COMMAND_QUERY,
        .run = history_run_log,
        .options = log_options,
        .summary = "show the tree of revisions, newest first",
        .details =
            "'@' marks the present revision and 'o' the start of a tree; tags stand in "
            "square brackets. Each line "
            "has the carriers served, the total rate and the worst SINR or, where demand is in "
            "Mbit/s, what is asked and delivered, the beams that are short, and the power.",
        .example = "beam set 30 demand 2; undo; beam rm 39; log",
    },
    {
        .name = "checkout",
        .kind = COMMAND_ACTION,
        .run = run_checkout,
        .arguments = {{"REV", .kind = ARGUMENT_REVISION}},
        .summary = "go to any revision, by number or by tag",
        .details = "The scenario and its plan come back exactly as they were; nothing is planned "
                   "again. The revision may belong to another scenario.",
        .example = "tag start; plan E2; checkout start",
    },
    {
        .name = "tag",
        .kind = COMMAND_QUERY,
        .run = history_run_tag,
        .arguments = {{"NAME", .optional = true}, {"REV", ARGUMENT_REVISION, .optional = true}},
        .summary = "name the present revision or REV; alone, list the tags",
        .details = "Each scenario has its own tags. A name that is in use moves. A tagged revision "
                   "is never pruned.",
        .example = "tag baseline; tag",
    },
    {
        .name = "untag",
        .kind = COMMAND_QUERY,
        .run = history_run_untag,
        .arguments = {{"NAME", .kind = ARGUMENT_REVISION}},
        .summary = "remove a tag, but not its revision",
        .example = "tag draft; untag draft",
    },
    {
        .name = "scenarios",
        .kind = COMMAND_QUERY,
        .run = history_run_scenarios,
        .summary = "list the scenarios in the history, the latest first",
        .details = "Each row has the revision where work on that scenario last stood.",
        .example = "beam rm 39; new trial; scenarios",
    },
    {
        .name = "reopen",
        .kind = COMMAND_ACTION,
        .run = run_reopen,
        .arguments = {{"NAME", ARGUMENT_RECORDED, .optional = true}},
        .summary = "return to where work on a scenario last stood",
        .details =
            "It comes from the history, with the edits that were never saved, even if the file has "
            "just been opened again. With no NAME, goes to the latest work on any scenario.",
        .example = "beam rm 39; new trial; reopen thesis-40",
    },
    {
        .name = "prune",
        .kind = COMMAND_QUERY,
        .run = history_run_prune,
        .arguments = {{"NAME", .kind = ARGUMENT_RECORDED}},
        .summary = "remove a scenario's revisions from the history, for good",
        .details = "Tagged revisions and the present one are kept. No scenario file is touched. "
                   "This cannot be undone.",
        .example = "new trial; undo; prune trial",
    },
    {0},
};
