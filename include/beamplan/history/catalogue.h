/* Finding things in the history: lists of revisions, tags and scenarios, and pruning them. */
#ifndef BEAMPLAN_HISTORY_CATALOGUE_H
#define BEAMPLAN_HISTORY_CATALOGUE_H

#include "beamplan/history/history.h"

/* A scenario's key is its file's path or, if it has none, its name: files in different folders may
 * share a name. */
#define OPENING_KEY "iif(opening.path = '', opening.name, opening.path)"

static inline const char *origin_key(const Origin *origin)
{
    return *origin->path ? origin->path : origin->name;
}

typedef struct {
    int64_t number;
    int64_t parent;
    int64_t time_s;
    Totals totals;
    Text command;
    Text scenario;
    Text tags;     /* with spaces between; in a list of tags, only the one */
    Text path;     /* only in a list of scenarios */
    int64_t count; /* the same: all the revisions of that scenario */
} Revision;

/* Starts zeroed, and the caller frees it whatever happens. */
typedef struct {
    Revision *items;
    int count;
    int capacity;
} Revisions;

void revisions_free(Revisions *list);

/* Each of these appends to `list`. This one fails if there is no such revision. */
bool catalogue_revision(const History *history, int64_t number, Revisions *list, Error *error);

/* The newest `most` revisions, newest first, under one name or key or, for NULL, under all. */
bool catalogue_log(const History *history, const char *scenario, int most, Revisions *list,
                   Error *error);

/* Where work last stood, in one scenario or, for NULL, in any. Adds nothing if nowhere. If
 * `present` has only been opened, and has no edits, it is the last choice. */
bool catalogue_latest(const History *history, const char *key, int64_t present, Revisions *list,
                      Error *error);

/* The same for each scenario, the latest first. */
bool catalogue_scenarios(const History *history, Revisions *list, Error *error);

/* An item for each tag: those of one scenario first, and then the newest first. */
bool catalogue_tags(const History *history, const char *key, Revisions *list, Error *error);

/* A name tags one revision in each scenario. `*moved` is the one that it tagged before. */
bool catalogue_tag(History *history, const char *name, int64_t revision, int64_t *moved,
                   Error *error);
bool catalogue_untag(History *history, const char *name, int64_t revision, Error *error);

typedef struct {
    int64_t removed;
    int64_t kept;
} Pruning;

/* Removes the revisions of a scenario, but for the tagged ones and `present`. */
bool catalogue_prune(History *history, const char *key, int64_t present, Pruning *pruning,
                     Error *error);

/* Removes a tentative revision if nothing came of it. */
bool catalogue_discard(History *history, int64_t revision, Error *error);

#endif
