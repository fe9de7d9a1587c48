/* For tests of the history: a rig that can be started again, and a look inside its database. */
#ifndef TESTS_SUPPORT_HISTORY_RIG_H
#define TESTS_SUPPORT_HISTORY_RIG_H

#include "support/rig.h"

#include "beamplan/base/random.h"
#include "beamplan/shell/startup.h"

/* Ends the rig's session and starts another. All that the start said is left in `rig->text`. */
bool rig_restart(Rig *rig, Startup startup);

/* The same, with the history in the file "history.db" of the rig's folder. */
const char *rig_database(Rig *rig);
bool rig_start_on_disk(Rig *rig);
bool rig_resume(Rig *rig);

/* Ends the session, leaving one with no history. */
void rig_stop(Rig *rig);

/* Runs SQL in a file, which is made if need be. Returns the first value of the last row, or "";
 * it is valid until the next call. */
const char *sql_run(const char *path, const char *sql);

/* SQLite finds nothing wrong with the file, or with the references in it. */
void assert_sound(const char *path);

/* A copy of the session's scenario, for the caller to free. */
Scenario rig_scenario(const Rig *rig);

/* The beams and climate sites that the samples of format 2 and of the schema 2 both describe. */
void assert_second_sample(const Scenario *scenario);

/* Appends a command that moves a beam a little, or sets its demand. */
void add_single_beam_edit(const Scenario *scenario, Random *random, Text *out);

#endif
