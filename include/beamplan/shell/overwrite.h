/* What a command may write over. A history is always refused. Where something else of value would
 * be lost, the user is asked or, if there is nobody to ask, warned. */
#ifndef BEAMPLAN_SHELL_OVERWRITE_H
#define BEAMPLAN_SHELL_OVERWRITE_H

#include "beamplan/shell/session.h"

/* Refuses the open scenario's file too. An earlier export of the same kind is replaced without a
 * word, unless it has been imported. */
bool overwrite_by_export(const Session *session, const char *path, const Text *content,
                         Result *result);

/* Only the open scenario's own file is replaced without a word. */
bool overwrite_by_save(const Session *session, const char *path, Result *result);

/* Remembers a file that the network's data came from. */
void overwrite_note_import(Session *session, const char *path);

#endif
