/* The commands log, scenarios and prune. */
#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"
#include "beamplan/shell/history_text.h"
#include "history_commands.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WORKSTATION_LOG_ROWS = 200 };

bool with_revisions(Call *call, RevisionCommand *run)
{
    History *history = journal_history(call->session, call->result);
    Revisions list = {0};
    const bool ok = history && run(call, history, &list);
    revisions_free(&list);
    return ok;
}

static bool choose_key(const Call *call, const Revisions *known, const char *name,
                       char key[PATH_MAX])
{
    const char *open_key = origin_key(&call->session->origin);
    const char *found = name;
    bool fileless = false;
    int files = 0;
    for (int i = 0; i < known->count; i++) {
        const char *path = text_string(&known->items[i].path);
        if (strcmp(text_string(&known->items[i].scenario), name) != 0) {
            continue;
        }
        if (strcmp(*path ? path : name, open_key) == 0) {
            snprintf(key, PATH_MAX, "%s", open_key);
            return true;
        }
        fileless |= !*path;
        files += *path != '\0';
        found = *path ? path : found;
    }
    snprintf(key, PATH_MAX, "%s", fileless ? name : found);
    return fileless || files < 2 ||
           FAIL(call->error, "%d files are called '%.128s'; give the path, which 'scenarios' lists",
                files, name);
}

bool find_scenario_key(const Call *call, History *history, const char *name, char key[PATH_MAX])
{
    if (strchr(name, '/')) {
        char path[PATH_MAX];
        const bool ok = call_path(call, name, path);
        if (ok && !realpath(path, key)) { /* the file may have gone since */
            memcpy(key, path, PATH_MAX);
        }
        return ok;
    }
    Revisions known = {0};
    const bool ok =
        catalogue_scenarios(history, &known, call->error) && choose_key(call, &known, name, key);
    revisions_free(&known);
    return ok;
}

bool fail_unknown_scenario(const Call *call, History *history, const char *name)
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

bool history_run_log(Call *call)
{
    return with_revisions(call, list_log);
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

bool history_run_scenarios(Call *call)
{
    return with_revisions(call, list_scenarios);
}

bool history_run_prune(Call *call)
{
    History *history = journal_history(call->session, call->result);
    const char *name = call->arguments[0];
    const Origin *origin = &call->session->origin;
    /* The open scenario goes by its name even with no work listed, so another file's is spared. */
    const bool is_open = strcmp(name, origin->name) == 0;
    char key[PATH_MAX];
    Pruning pruning;
    if (!history || !(is_open || find_scenario_key(call, history, name, key)) ||
        !catalogue_prune(history, is_open ? origin_key(origin) : key,
                         journal_revision(call->session), &pruning, call->error)) {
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
