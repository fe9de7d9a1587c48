/* Runs text in the command language, from the console, a script or a scenario file. */
#ifndef BEAMPLAN_SHELL_SCRIPT_H
#define BEAMPLAN_SHELL_SCRIPT_H

#include "beamplan/shell/call.h"

/* Runs every command in `text`, giving each result to the session's listener. Errors are placed in
 * `file`, whose line `first_line` the text starts at; `file` may be NULL. Stops at the first error
 * unless the session keeps going. True if all succeeded. */
bool script_run(Session *session, const char *text, const char *file, long first_line);

/* True if a command in `text` writes a file to "-", standard output. It runs nothing. */
bool script_exports_to_output(const char *text);

/* Runs one command and fills `result`, which the caller frees. The listener does not hear it. */
bool script_run_one(Session *session, const char *text, Result *result);

/* Applies the edits of a scenario file to `scenario`, with no repair. Its warnings go to `call`'s
 * result. Relative paths start from the folder of `file`. */
bool script_load(const Call *call, const char *text, const char *file, Scenario *scenario);

/* Reads the file `name` or, failing that, the bundled file of that name with or without
 * `extension`. `path` says which it was. A saved file that was cut short is refused. */
bool script_read(const Call *call, const char *name, const char *extension, Text *text,
                 char path[PATH_MAX], bool *on_disk);

#endif
