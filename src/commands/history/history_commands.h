/* What the files of the history's commands share. Their table is in history.c. */
#ifndef BEAMPLAN_COMMANDS_HISTORY_HISTORY_COMMANDS_H
#define BEAMPLAN_COMMANDS_HISTORY_HISTORY_COMMANDS_H

#include "beamplan/shell/call.h"
#include "beamplan/shell/journal.h"

/* Runs a command with the session's history, and an empty list that is freed afterwards. */
typedef bool RevisionCommand(Call *call, History *history, Revisions *list);
bool with_revisions(Call *call, RevisionCommand *run);

/* The key of the scenario that the user means by a name or a path. If none is known, the key is one
 * that finds nothing. Fails if the name is shared by files, none of which is open. */
bool find_scenario_key(const Call *call, History *history, const char *name, char key[PATH_MAX]);

/* Fails, with a suggestion. */
bool fail_unknown_scenario(const Call *call, History *history, const char *name);

bool history_run_log(Call *call);
bool history_run_scenarios(Call *call);
bool history_run_prune(Call *call);
bool history_run_tag(Call *call);
bool history_run_untag(Call *call);

#endif
