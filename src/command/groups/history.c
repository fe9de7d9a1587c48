#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"
#include "beamplan/base/utf8.h"
#include "beamplan/command/commit.h"
#include "beamplan/command/groups.h"
#include "beamplan/command/history_text.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_TAG_BYTES = 64, WORKSTATION_LOG_ROWS = 200 };

static const Option log_options[] = {
    {"last",
     OPTION_INTEGER,
     {UNIT_NONE, 1, INT_MAX - 1},
     .help =
         "How many revisions to list. The default is 200 in the workstation, and all in batch."},
    {"scenario", OPTION_TEXT, .help = "List only the revisions of the scenario with this name."},
    {0},
};

/* A command that reads revisions into a list, which its caller frees. */
typedef bool ListCommand(Call *call, History *history, Revisions *list);

static bool with_list(Call *call, ListCommand *run)
{
    History *history = journal_history(call->session, call->result);
    Revisions list = {0};
    const bool ok = history && run(call, history, &list);
    revisions_free(&list);
    return ok;
}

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
    return call_revision(call, history, 0, list) && jump_to(call, list->items);
}

static bool fail_unknown_scenario(const Call *call, History *history, const char *name)
{
    Revisions known = {0};
    Suggestion suggestion = {.typed = name};
    if (catalogue_scenarios(history, &known, call->error)) {
        for (int i = 0; i < known.count; i++) {
            suggestion_offer(&suggestion, text_string(&known.items[i].scenario));
        }
        error_set(call->error, "the history has no scenario '%.128s'", name);
        suggestion_append(&suggestion, "'scenarios' lists them", call->error);
    }
    revisions_free(&known);
    return false;
}

static bool reopen(Call *call, History *history, Revisions *list)
{
    const char *name = call->count > 0 ? call->arguments[0] : NULL;
    if (!catalogue_latest(history, name, list, call->error)) {
        return false;
    }
    if (list->count == 0) {
        return name ? fail_unknown_scenario(call, history, name)
                    : FAIL(call->error, "the history holds no work yet");
    }
    return jump_to(call, list->items);
}

static void add_text_or_blank(Table *table, const Text *text)
{
    if (text->length > 0) {
        table_text(table, text->bytes);
    } else {
        table_blank(table);
    }
}

static void tabulate_log(Table *table, const Revisions *list, int64_t present)
{
    static const Column columns[] = {{"revision", 0}, {"parent", 0}, {"time", 0},   {"command", 0},
                                     {"scenario", 0}, {"tags", 0},   {"current", 0}};
    table_columns(table, columns, COUNT_OF(columns));
    table_columns(table, total_columns, TOTAL_COUNT);
    for (int i = 0; i < list->count; i++) {
        const Revision *revision = &list->items[i];
        table_integer(table, revision->number);
        if (revision->parent != 0) {
            table_integer(table, revision->parent);
        } else {
            table_blank(table);
        }
        table_text(table, time_text_utc(revision->time_s).text);
        table_text(table, text_string(&revision->command));
        table_text(table, text_string(&revision->scenario));
        add_text_or_blank(table, &revision->tags);
        table_flag(table, revision->number == present);
        for (Total total = 0; total < TOTAL_COUNT; total++) {
            total_cell(table, total, revision->totals.values[total]);
        }
    }
}

static bool list_log(Call *call, History *history, Revisions *list)
{
    const int64_t present = journal_revision(call->session);
    const char *name = call_text(call, "scenario", NULL);
    const int most =
        call_integer(call, "last", call->session->interactive ? WORKSTATION_LOG_ROWS : INT_MAX - 1);
    if (!catalogue_log(history, name, most + 1, list, call->error)) {
        return false;
    }
    if (list->count == 0 && name) {
        return fail_unknown_scenario(call, history, name);
    }
    const Revisions shown = {.items = list->items, .count = int_min(list->count, most)};
    tabulate_log(&call->result->table, &shown, present);
    call->result->table_in_message = true;
    say_tree(call->result, &shown, present);
    if (shown.count < list->count) {
        result_say(call->result, "There are older revisions; 'log last=N' lists more.");
    }
    result_integer(call->result, "revision", present);
    return true;
}

/* The arguments of catalogue_tag and catalogue_untag. */
typedef struct {
    const char *name;
    int64_t revision;
    bool is_present;
    int64_t moved;
} Tagging;

static bool write_tag(History *history, void *context, Error *error)
{
    Tagging *tagging = context;
    return (!tagging->is_present || history_visit(history, tagging->revision, 0, error)) &&
           catalogue_tag(history, tagging->name, tagging->revision, &tagging->moved, error);
}

static bool erase_tag(History *history, void *context, Error *error)
{
    const Tagging *tagging = context;
    return catalogue_untag(history, tagging->name, tagging->revision, error);
}

static bool check_tag(const char *name, Error *error)
{
    if (is_revision_number(name)) {
        return FAIL(error, "'%.80s' would be read as a revision; use a name such as 'baseline'",
                    name);
    }
    bool plain = name[0] != '\0' && strlen(name) <= MAX_TAG_BYTES;
    for (const char *at = name; plain && *at;) {
        uint32_t code = 0;
        const int length = utf8_decode(at, &code);
        plain = length > 0 && code != ' ' && !utf8_is_control(code);
        at += length;
    }
    return plain || FAIL(error, "a tag is one word of 1 to %d bytes of UTF-8, with no spaces",
                         MAX_TAG_BYTES);
}

static bool list_tags(Call *call, History *history, Revisions *list)
{
    static const Column columns[] = {
        {"tag", 0}, {"revision", 0}, {"scenario", 0}, {"time", 0}, {"command", 0}};
    Table *table = &call->result->table;
    if (!catalogue_tags(history, call->session->origin.name, list, call->error)) {
        return false;
    }
    table_columns(table, columns, COUNT_OF(columns));
    for (int i = 0; i < list->count; i++) {
        const Revision *revision = &list->items[i];
        table_text(table, text_string(&revision->tags));
        table_integer(table, revision->number);
        table_text(table, text_string(&revision->scenario));
        table_text(table, time_text_utc(revision->time_s).text);
        table_text(table, text_string(&revision->command));
    }
    if (list->count == 0) {
        result_say(call->result, "There are no tags; 'tag NAME' names the present revision.");
    }
    return true;
}

static bool tag(Call *call, History *history, Revisions *list)
{
    const int64_t present = journal_revision(call->session);
    if (!check_tag(call->arguments[0], call->error) ||
        (call->count > 1 && !call_revision(call, history, 1, list))) {
        return false;
    }
    const int64_t revision = list->count > 0 ? list->items[0].number : present;
    Tagging tagging = {call->arguments[0], revision, revision == present, 0};
    if (!journal_write(call->session, write_tag, &tagging, call->result)) {
        return false;
    }
    result_integer(call->result, "revision", revision);
    if (tagging.moved != 0 && tagging.moved != revision) {
        result_say(call->result, "Moved the tag %s from r%" PRId64 " to r%" PRId64 ".",
                   tagging.name, tagging.moved, revision);
    } else {
        result_say(call->result, "Tagged r%" PRId64 " as %s.", revision, tagging.name);
    }
    return true;
}

static bool run_untag(Call *call)
{
    History *history = journal_history(call->session, call->result);
    Tagging tagging = {.name = call->arguments[0]};
    if (!history || !find_tag(call, history, tagging.name, &tagging.revision) ||
        !journal_write(call->session, erase_tag, &tagging, call->result)) {
        return false;
    }
    result_integer(call->result, "revision", tagging.revision);
    result_say(call->result, "Removed the tag %s from r%" PRId64 ".", tagging.name,
               tagging.revision);
    return true;
}

static bool list_scenarios(Call *call, History *history, Revisions *list)
{
    static const Column columns[] = {{"name", 0},  {"revisions", 0}, {"revision", 0}, {"time", 0},
                                     {"beams", 0}, {"served", 0},    {"path", 0}};
    Table *table = &call->result->table;
    if (!catalogue_scenarios(history, list, call->error)) {
        return false;
    }
    table_columns(table, columns, COUNT_OF(columns));
    for (int i = 0; i < list->count; i++) {
        const Revision *head = &list->items[i];
        table_text(table, text_string(&head->scenario));
        table_integer(table, head->count);
        table_integer(table, head->number);
        table_text(table, time_text_utc(head->time_s).text);
        total_cell(table, TOTAL_BEAMS, head->totals.values[TOTAL_BEAMS]);
        total_cell(table, TOTAL_SERVED, head->totals.values[TOTAL_SERVED]);
        add_text_or_blank(table, &head->path);
    }
    if (list->count == 0) {
        result_say(call->result, "The history holds no work yet.");
    }
    return true;
}

static bool run_prune(Call *call)
{
    History *history = journal_history(call->session, call->result);
    const char *name = call->arguments[0];
    Pruning pruning;
    if (!history ||
        !catalogue_prune(history, name, journal_revision(call->session), &pruning, call->error)) {
        return FAIL_WITHIN(call->error, "nothing was pruned: ");
    }
    if (pruning.removed + pruning.kept == 0) {
        return fail_unknown_scenario(call, history, name);
    }
    result_integer(call->result, "removed", pruning.removed);
    result_integer(call->result, "kept", pruning.kept);
    result_say(call->result, "Removed %" PRId64 " revision%s of %s%s.", pruning.removed,
               plural(pruning.removed), name,
               history->place == HISTORY_IN_COPY ? " from memory, but not from the file" : "");
    if (pruning.kept > 0) {
        result_say(call->result, "Kept %" PRId64 ": tagged, or the present one.", pruning.kept);
    }
    return true;
}

static bool run_undo(Call *call)
{
    return with_list(call, undo);
}

static bool run_redo(Call *call)
{
    return with_list(call, redo);
}

static bool run_log(Call *call)
{
    return with_list(call, list_log);
}

static bool run_checkout(Call *call)
{
    return with_list(call, checkout);
}

static bool run_tag(Call *call)
{
    return with_list(call, call->count > 0 ? tag : list_tags);
}

static bool run_scenarios(Call *call)
{
    return with_list(call, list_scenarios);
}

static bool run_reopen(Call *call)
{
    return with_list(call, reopen);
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
        .run = run_log,
        .options = log_options,
        .summary = "show the tree of revisions, newest first",
        .details = "'@' marks the present revision and 'o' the start of a tree; tags stand in "
                   "square brackets. Each line "
                   "has the carriers served, the total rate and the worst SINR.",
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
        .run = run_tag,
        .arguments = {{"NAME", .optional = true}, {"REV", ARGUMENT_REVISION, .optional = true}},
        .summary = "name the present revision or REV; alone, list the tags",
        .details = "Each scenario has its own tags. A name that is in use moves. A tagged revision "
                   "is never pruned.",
        .example = "tag baseline; tag",
    },
    {
        .name = "untag",
        .kind = COMMAND_QUERY,
        .run = run_untag,
        .arguments = {{"NAME", .kind = ARGUMENT_REVISION}},
        .summary = "remove a tag, but not its revision",
        .example = "tag draft; untag draft",
    },
    {
        .name = "scenarios",
        .kind = COMMAND_QUERY,
        .run = run_scenarios,
        .summary = "list the scenarios in the history, the latest first",
        .details = "Each row has the revision where work on that scenario last stood.",
        .example = "beam rm 39; new trial; scenarios",
    },
    {
        .name = "reopen",
        .kind = COMMAND_ACTION,
        .run = run_reopen,
        .arguments = {{"NAME", .optional = true}},
        .summary = "return to where work on a scenario last stood",
        .details = "It comes from the history, with the edits that were never saved. With no NAME, "
                   "goes where --resume would.",
        .example = "beam rm 39; new trial; reopen thesis-40",
    },
    {
        .name = "prune",
        .kind = COMMAND_QUERY,
        .run = run_prune,
        .arguments = {{.name = "NAME"}},
        .summary = "remove a scenario's revisions from the history, for good",
        .details = "Tagged revisions and the present one are kept. No scenario file is touched. "
                   "This cannot be undone.",
        .example = "new trial; undo; prune trial",
    },
    {0},
};
