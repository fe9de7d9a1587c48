#include "beamplan/shell/journal.h"

#include "beamplan/history/history_path.h"
#include "beamplan/shell/history_text.h"

#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* A call of history_record. */
typedef struct {
    Session *session;
    Entry entry;
} Recording;

int64_t journal_revision(const Session *session)
{
    return session->bookmark.revision;
}

bool journal_on_disk(const Session *session)
{
    return bookmark_on_disk(&session->bookmark);
}

static void note_trouble(Bookmark *bookmark, const Error *cause)
{
    error_set(&bookmark->trouble,
              "cannot keep the history in %.300s: %s. Work goes on in memory; keep it with 'save'",
              bookmark->path, cause->text);
}

static void tell_trouble(const Bookmark *bookmark, Result *result)
{
    const char *text = bookmark->trouble.text;
    if (text[0] && !strstr(text_string(&result->warnings), "Work goes on in memory")) {
        result_warn(result, "%s", text);
    }
}

/* After a failure. Moving into memory is no cure for a lack of it. */
static bool retreat(Bookmark *bookmark, const Error *cause)
{
    const bool was_in_file = bookmark->history.place == HISTORY_IN_FILE;
    if (strcmp(cause->text, "out of memory") == 0 || !history_retreat(&bookmark->history)) {
        return false;
    }
    if (was_in_file || !bookmark->trouble.text[0]) {
        note_trouble(bookmark, cause);
    }
    return true;
}

/* Records an entry, and stands there. */
static bool add(Bookmark *bookmark, const Entry *entry, Error *error)
{
    if (!history_record(&bookmark->history, entry, &bookmark->revision, &bookmark->opening,
                        error)) {
        return false;
    }
    bookmark->totals = entry->totals;
    return true;
}

/* Writes down the session's scenario if it is not there: at the start, or when its revision has
 * been pruned by another instance or lost with the file. */
static bool anchor(Session *session, Error *error)
{
    Bookmark *bookmark = &session->bookmark;
    Opening stored;
    if (!history_opening(&bookmark->history, bookmark->revision, &stored, error)) {
        return false;
    }
    if (stored.id != 0) {
        return true;
    }
    const bool first = bookmark->revision == 0 && bookmark->first_command.length > 0;
    const Entry entry = {.after = &session->scenario,
                         .origin = &session->origin,
                         .command = first ? bookmark->first_command.bytes : "(recovered)",
                         .time_s = time(NULL),
                         .totals = bookmark->totals,
                         .saved = !session_modified(session),
                         .tentative = true};
    if (!add(bookmark, &entry, error)) {
        return false;
    }
    bookmark->tentative = bookmark->revision;
    return true;
}

bool journal_write(Session *session, JournalWrite *write, void *context, Result *result)
{
    Error *error = &result->error;
    Bookmark *bookmark = &session->bookmark;
    if (!bookmark->history.database && !history_open_memory(&bookmark->history, error)) {
        return false;
    }
    while (!anchor(session, error) || (write && !write(&bookmark->history, context, error))) {
        if (!retreat(bookmark, error)) {
            return false;
        }
    }
    tell_trouble(bookmark, result);
    if (write) {
        bookmark->trouble.text[0] = '\0';
    }
    return true;
}

History *journal_history(Session *session, Result *result)
{
    return journal_write(session, NULL, NULL, result) ? &session->bookmark.history : NULL;
}

static bool write_entry(History *history, void *context, Error *error)
{
    (void)history;
    Recording *recording = context;
    recording->entry.parent = journal_revision(recording->session);
    return add(&recording->session->bookmark, &recording->entry, error);
}

static bool record(Session *session, const Scenario *next, const Figures *figures,
                   const char *typed, const Origin *opened, Result *result)
{
    Bookmark *bookmark = &session->bookmark;
    if (opened && session->changes == 0) {
        text_clear(&bookmark->first_command);
        text_add(&bookmark->first_command, typed);
        bookmark->totals = totals_of(next, figures);
        return true;
    }
    Recording recording = {session,
                           {.before = opened ? NULL : &session->scenario,
                            .after = next,
                            .origin = opened ? opened : &session->origin,
                            .command = typed,
                            .time_s = time(NULL),
                            .totals = totals_of(next, figures),
                            .saved = opened != NULL}};
    return journal_write(session, write_entry, &recording, result);
}

bool journal_record(Session *session, const Scenario *next, const Figures *figures,
                    const char *typed, const Origin *opened, Result *result)
{
    /* Later edits inherit the method; only the step that was itself interrupted is marked. */
    Error unused;
    const bool stopped =
        scenario_is_stopped(next) && !job_continue(&session->job, "recording", 0, &unused);
    Text command = {0};
    text_format(&command, "%s%s", typed, stopped ? " (stopped early)" : "");
    const bool ok = (!command.failed || FAIL_MEMORY(&result->error)) &&
                    record(session, next, figures, text_string(&command), opened, result);
    text_free(&command);
    return ok;
}

/* A call of history_note_saved. */
typedef struct {
    const Session *session;
    int64_t renamed;
} Saving;

static bool write_saved(History *history, void *context, Error *error)
{
    Saving *saving = context;
    return history_note_saved(history, journal_revision(saving->session), &saving->session->origin,
                              &saving->renamed, error);
}

void journal_note_saved(Session *session, Result *result)
{
    Saving saving = {session, 0};
    /* With no revision yet, it is told along with the scenario. */
    if (journal_revision(session) != 0 && journal_write(session, write_saved, &saving, result) &&
        saving.renamed > 0) {
        result_warn(result, "the scenario that was replaced had tags of the same names as this "
                            "one's; they now end in their revision, and 'tag' lists them");
    }
}

static bool write_place(History *history, void *context, Error *error)
{
    return history_visit(history, journal_revision(context), 0, error);
}

bool journal_mark_place(Session *session, Result *result)
{
    return journal_write(session, write_place, session, result);
}

void journal_close(Session *session)
{
    bookmark_close(&session->bookmark);
}

bool journal_fetch(Session *session, const Revision *revision, Arrival *arrival, Error *error)
{
    Bookmark *bookmark = &session->bookmark;
    History *history = &bookmark->history;
    arrival->revision = revision->number;
    arrival->totals = revision->totals;
    if (!history_restore(history, revision->number, &arrival->scenario, error) ||
        !history_opening(history, revision->number, &arrival->opening, error)) {
        return false;
    }
    if (arrival->opening.id == bookmark->opening) {
        return true;
    }
    if (arrival->opening.saved == revision->number) {
        return scenario_copy(&arrival->saved, &arrival->scenario, error);
    }
    Error unused; /* with nothing to compare with, the scenario counts as modified */
    scenario_init(&arrival->saved);
    history_restore(history, arrival->opening.saved, &arrival->saved, &unused);
    return true;
}

static void stand_at(Session *session, Arrival *arrival, bool reopened)
{
    Bookmark *bookmark = &session->bookmark;
    bookmark->revision = arrival->revision;
    bookmark->totals = arrival->totals;
    if (reopened) {
        bookmark->opening = arrival->opening.id;
        session->origin = arrival->opening.origin;
        scenario_swap(&session->saved, &arrival->saved);
    }
}

static bool write_visit(History *history, void *context, Error *error)
{
    const Arrival *arrival = context;
    return history_visit(history, arrival->revision, arrival->undone, error);
}

bool journal_arrive(Session *session, Arrival *arrival, Result *result)
{
    const bool reopened = arrival->opening.id != session->bookmark.opening;
    if (!journal_write(session, write_visit, arrival, result)) {
        return false;
    }
    stand_at(session, arrival, reopened);
    return true;
}

void arrival_free(Arrival *arrival)
{
    scenario_free(&arrival->scenario);
    scenario_free(&arrival->saved);
}

static void add_names(const Session *session, bool of_tags, Text *out)
{
    const History *history = &session->bookmark.history;
    Revisions list = {0};
    Error unused;
    if (history->database &&
        (of_tags ? catalogue_tags(history, origin_key(&session->origin), &list, &unused)
                 : catalogue_scenarios(history, &list, &unused))) {
        for (const Revision *item = list.items; item && item < list.items + list.count; item++) {
            text_format(out, "%s\n", text_string(of_tags ? &item->tags : &item->scenario));
        }
    }
    revisions_free(&list);
}

void journal_tag_names(const Session *session, Text *out)
{
    add_names(session, true, out);
}

void journal_scenario_names(const Session *session, Text *out)
{
    add_names(session, false, out);
}

static void open_file(Bookmark *bookmark, const JournalOptions *options, Result *notice)
{
    const char *path = options->path;
    Error cause;
    Error unused;
    bool remote = false;
    snprintf(bookmark->path, sizeof bookmark->path, "%s", path ? path : "");
    if (path && options->resume && access(path, F_OK) != 0) {
        return; /* a mistyped name should leave no file behind */
    }
    if (!(path || history_default_path(bookmark->path, &cause)) ||
        !history_open_file(&bookmark->history, path ? path : bookmark->path, &remote, &cause)) {
        note_trouble(bookmark, &cause);
        history_open_copy(&bookmark->history, bookmark->path, &unused);
    } else if (remote) {
        result_warn(notice,
                    "the history %s is on a network file system such as NFS, so it has no "
                    "write-ahead log and each edit waits for the server; --db on a local disk is "
                    "faster",
                    bookmark->path);
    }
}

static bool resume(Session *session, const Revisions *latest, Result *notice)
{
    if (latest->count == 0) {
        return FAIL(&notice->error, "there is nothing to resume in %s; start without --resume",
                    session->bookmark.path);
    }
    Arrival arrival = {0};
    const bool ok = journal_fetch(session, latest->items, &arrival, &notice->error);
    if (ok) {
        stand_at(session, &arrival, true);
        scenario_swap(&session->scenario, &arrival.scenario);
        session->changes++;
        say_revision(notice, "Resumed at", latest->items, ".");
    } else {
        error_append(&notice->error, "; start without --resume, and 'checkout' another");
    }
    arrival_free(&arrival);
    return ok;
}

bool journal_open(Session *session, const JournalOptions *options, Result *notice)
{
    Bookmark *bookmark = &session->bookmark;
    if (options->on_disk) {
        open_file(bookmark, options, notice);
    }
    Revisions latest = {0};
    Error cause;
    while (bookmark->history.database &&
           !catalogue_latest(&bookmark->history, NULL, 0, &latest, &cause)) {
        revisions_free(&latest);
        if (!retreat(bookmark, &cause)) {
            break;
        }
    }
    tell_trouble(bookmark, notice);
    bookmark->trouble.text[0] = '\0';
    const bool ok = !options->resume || resume(session, &latest, notice);
    if (!options->resume && latest.count > 0) {
        say_revision(notice, "There is work to resume:", latest.items,
                     ". Type 'reopen', or start with --resume.");
    }
    revisions_free(&latest);
    return ok;
}
