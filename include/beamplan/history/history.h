/* The tree of revisions, in a database; see beamplan-history(5). Revisions are numbered from 1, a
 * child after its parent, and no number is used twice. 0 stands for none. */
#ifndef BEAMPLAN_HISTORY_HISTORY_H
#define BEAMPLAN_HISTORY_HISTORY_H

#include "beamplan/history/database_file.h"
#include "beamplan/history/snapshot.h"
#include "beamplan/history/totals.h"

#include <limits.h>

enum { SCENARIO_NAME_SIZE = 128 };

extern const Schema history_schema;

typedef enum {
    HISTORY_IN_MEMORY,
    HISTORY_IN_COPY, /* in memory, with what the file held when it failed */
    HISTORY_IN_FILE,
} HistoryPlace;

/* Starts zeroed. */
typedef struct {
    Database *database;
    HistoryPlace place;
    int64_t highest; /* of the revisions written or restored */
    SnapshotCache cache;
} History;

/* Where a scenario came from. */
typedef struct {
    char name[SCENARIO_NAME_SIZE];
    char path[PATH_MAX]; /* where `save` writes; empty if it came from no file */
    int64_t modified_ns; /* that file's time, since 1970, when it was last opened or saved */
} Origin;

/* One opening of a scenario, which all the revisions made from it share. */
typedef struct {
    int64_t id;
    Origin origin;
    int64_t saved; /* the revision last opened or saved */
} Opening;

/* A revision to be recorded. */
typedef struct {
    int64_t parent;
    const Scenario *before; /* the parent's scenario, or NULL if `after` was just opened */
    const Scenario *after;
    const Origin *origin;
    const char *command;
    int64_t time_s; /* since 1970 */
    Totals totals;
    bool saved;     /* it is what the file holds */
    bool tentative; /* not work to resume, and discarded unless something comes of it */
} Entry;

bool history_open_file(History *history, const char *path, bool *remote, Error *error);

/* After history_open_file has failed: takes a copy, if the file can at least be read. */
bool history_open_copy(History *history, const char *path, Error *error);
bool history_open_memory(History *history, Error *error);
void history_close(History *history);

/* After a failure, moves from the file to a copy of it, or from there to an empty history.
 * False if there is nowhere left to go. */
bool history_retreat(History *history);

/* Starts a transaction that changes the history; database_end commits it. */
Database *history_begin_write(History *history);

/* Commits the revision, and makes it the place to resume from. Gives its number and its opening. */
bool history_record(History *history, const Entry *entry, int64_t *revision, int64_t *opening,
                    Error *error);

/* Makes `revision` the place to resume from. If it was reached by undoing, `undone` is where that
 * began, and the way back is remembered. */
bool history_visit(History *history, int64_t revision, int64_t undone, Error *error);

/* `scenario` is initialised or zeroed, and is left as it was on failure. */
bool history_restore(History *history, int64_t revision, Scenario *scenario, Error *error);

/* The id is 0 if there is no such revision. */
bool history_opening(History *history, int64_t revision, Opening *opening, Error *error);

/* Notes that a revision was saved, perhaps under a new name. If that was another scenario's file,
 * those of its tags that would clash gain their revision, as "base.r7"; `*renamed` counts them. */
bool history_note_saved(History *history, int64_t revision, const Origin *origin, int64_t *renamed,
                        Error *error);

typedef enum { TOWARDS_ROOT, TOWARDS_LEAVES } Heading;

/* Moves `*revision` by up to `*steps`, and leaves there the number taken. Towards the leaves it
 * follows the child last undone, or else the newest. */
bool history_walk(History *history, Heading heading, int64_t *revision, int *steps, Error *error);

#endif
