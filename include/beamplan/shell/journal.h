/* Writes a session's steps into its history, and moves it about there.
 *
 * The scenario that a session starts with is not written down until something needs it, so a start
 * costs little and a mere look leaves no trace. */
#ifndef BEAMPLAN_SHELL_JOURNAL_H
#define BEAMPLAN_SHELL_JOURNAL_H

#include "beamplan/history/catalogue.h"
#include "beamplan/shell/session.h"

typedef struct {
    bool on_disk;     /* otherwise the history lives in memory */
    const char *path; /* NULL for the default database */
    bool resume;      /* put the latest revision into the session */
} JournalOptions;

/* A database that cannot be used is a warning in `notice`, and work goes on in memory. Fails only
 * if there is nothing to resume, or no memory. */
bool journal_open(Session *session, const JournalOptions *options, Result *notice);
void journal_close(Session *session);

/* Makes `next` a revision, durably, as the child of the session's present scenario. With an origin
 * in `opened` it starts the history of another scenario. `figures` is NULL if it is not planned. */
bool journal_record(Session *session, const Scenario *next, const Figures *figures,
                    const char *typed, const Origin *opened, Result *result);

/* Makes the present scenario the one to resume, whatever another instance has done meanwhile. */
bool journal_mark_place(Session *session, Result *result);

/* For `save`, once it has set the session's `saved` and `origin`. */
void journal_note_saved(Session *session, Result *result);

/* 0 while the scenario that the session started with has not been written down. */
int64_t journal_revision(const Session *session);

/* True while edits outlive the process. */
bool journal_on_disk(const Session *session);

/* For completion: appends every tag, or the name of every scenario, each followed by "\n". */
void journal_tag_names(const Session *session, Text *out);
void journal_scenario_names(const Session *session, Text *out);

/* The rest is for the history's own commands. */

/* The history, with the session's scenario in it; NULL on failure. */
History *journal_history(Session *session, Result *result);

/* Runs `write`, and again in memory if the file fails. */
typedef bool JournalWrite(History *history, void *context, Error *error);
bool journal_write(Session *session, JournalWrite *write, void *context, Result *result);

/* A revision read back, ready for the session to move there. Starts zeroed. */
typedef struct {
    int64_t revision;
    int64_t undone; /* as for history_visit */
    Totals totals;
    Scenario scenario;
    Opening opening;
    Scenario saved; /* only if the opening is not the session's */
} Arrival;

bool journal_fetch(Session *session, const Revision *revision, Arrival *arrival, Error *error);

/* Moves all but the session's scenario, which is the caller's to swap. */
bool journal_arrive(Session *session, Arrival *arrival, Result *result);
void arrival_free(Arrival *arrival);

#endif
