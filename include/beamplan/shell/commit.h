/* The only ways in which the session's scenario changes. Each is all or nothing. On success the
 * scenario passed in is left holding an older one; the caller frees it either way. The result gains
 * `changed`, `retrimmed`, `emptied`, `served`, `revision` and the fields of traffic. */
#ifndef BEAMPLAN_SHELL_COMMIT_H
#define BEAMPLAN_SHELL_COMMIT_H

#include "beamplan/shell/call.h"

/* Repairs the plan round the call's draft, records it, and says what the edit cost. */
bool commit_edit(Call *call);

/* Records a scenario as it is, such as a finished plan, even if the user has asked to stop. */
bool commit_scenario(Call *call, Scenario *next);

/* Starts work on another scenario, named after `path`; see origin_of. */
bool commit_opened(Call *call, Scenario *next, const char *path, bool on_disk);

/* Returns to a scenario that is already a revision, and says what that changed. `settle` runs once
 * nothing else can fail, to move the journal there; if it fails, nothing has changed. */
bool commit_restored(Call *call, Scenario *next, bool (*settle)(Call *call, void *context),
                     void *context);

#endif
