/* The session's place in its history. */
#ifndef BEAMPLAN_COMMAND_JOURNAL_H
#define BEAMPLAN_COMMAND_JOURNAL_H

#include "beamplan/command/result.h"
#include "beamplan/network/scenario.h"

typedef struct Session Session;
typedef struct Journal Journal;

typedef struct {
    bool on_disk;     /* otherwise the history lives in memory */
    const char *path; /* NULL for the default database */
    bool resume;      /* put the latest revision into the session */
} JournalOptions;

/* A database that cannot be used is a warning in `notice`, and work goes on in memory. Fails only
 * if there is nothing to resume, or no memory. */
bool journal_open(Session *session, const JournalOptions *options, Result *notice);
void journal_close(Session *session);

/* Makes `next` a revision, durably, as the child of the session's present scenario. With a `name`
 * it starts the history of another scenario, which `save` will write to `path` (may be empty). */
bool journal_record(Session *session, const Scenario *next, const char *typed, const char *name,
                    const char *path, Result *result);

int64_t journal_revision(const Session *session);

#endif
