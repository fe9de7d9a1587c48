/* A history, and the place in it where one running program stands. */
#ifndef BEAMPLAN_HISTORY_BOOKMARK_H
#define BEAMPLAN_HISTORY_BOOKMARK_H

#include "beamplan/history/history.h"

/* Starts zeroed. */
typedef struct {
    History history;     /* one in memory is opened only when it is needed */
    char path[PATH_MAX]; /* of the file */
    int64_t revision;
    Totals totals;      /* of that revision */
    int64_t opening;    /* the same */
    Text first_command; /* what the program started with, until that is written down */
    int64_t tentative;  /* the revision that it became */
    /* A warning that is repeated until an edit has carried it, as the warnings of a command that
     * fails are dropped. */
    Error trouble;
} Bookmark;

/* True while edits outlive the process. */
bool bookmark_on_disk(const Bookmark *bookmark);

/* Discards the tentative revision if nothing came of it, and leaves the bookmark zeroed. */
void bookmark_close(Bookmark *bookmark);

#endif
