/* The scenario of each revision, kept as a delta or a checkpoint. All of this happens inside the
 * caller's transaction, and a failure fails that. */
#ifndef BEAMPLAN_HISTORY_SNAPSHOT_H
#define BEAMPLAN_HISTORY_SNAPSHOT_H

#include "beamplan/history/attachment.h"
#include "beamplan/history/database.h"

/* The attachments last read, which the next revision probably shares. Starts zeroed. */
typedef struct {
    int64_t ids[ATTACHMENT_COUNT];
    SharedArray *arrays[ATTACHMENT_COUNT];
} SnapshotCache;

void snapshot_cache_clear(SnapshotCache *cache);

/* `before` is the scenario of revision `base`; with NULL, a checkpoint is written. */
void snapshot_write(Database *database, int64_t revision, const Scenario *scenario, int64_t base,
                    const Scenario *before);

/* `scenario` is fresh from scenario_init. */
void snapshot_read(Database *database, int64_t revision, SnapshotCache *cache, Scenario *scenario);

/* Turns a revision, whose scenario this is, into a checkpoint. */
void snapshot_make_checkpoint(Database *database, int64_t revision, const Scenario *scenario);

#endif
